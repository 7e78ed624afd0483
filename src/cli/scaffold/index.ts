import { fs, path, util } from '../../base/index.js';
import { messageOf, Misuse, tellUser } from '../exit.js';
import type { Options } from '../options.js';
import { readText } from '../read-text.js';
import { fromText } from './from-text.js';
import { fromYaml } from './from-yaml.js';
import { MAX_LINES, MAX_MEGABYTES, OutlineError, TOO_LONG } from './outline.js';
import type { Outline, OutlineItem } from './outline.js';
import { specFileFor } from './source.js';

function readWithinLimits(file: string): string {
  const checkSize = (size: number): void => {
    if (size <= MAX_MEGABYTES * 2 ** 20) return;
    throw new Misuse(`${file} is too large: an outline may have at most ${MAX_MEGABYTES} MB.`);
  };
  if (fs.existsSync(file)) checkSize(fs.statSync(file).size);
  const text = readText(file);
  // A pipe does not tell its size beforehand.
  checkSize(text.length);
  const lines = text.trimEnd().split('\n', MAX_LINES + 1).length;
  if (lines > MAX_LINES) throw new OutlineError(lines, TOO_LONG);
  return text;
}

function outlineIn(file: string): Outline {
  const text = readWithinLimits(file);
  if (/\.(ya?ml|json)$/i.test(file)) return fromYaml(text);
  // A name such as outline.txt does not show the format, so guess: YAML opens with `---` or with a key.
  const opening = text.split('\n').find((line) => /^\s*[^\s#]/.test(line)) ?? '';
  const hasHeadings = /\.(md|markdown)$/i.test(file) || /^##+ /m.test(text);
  try {
    const mayBeYaml = /^(---|%YAML.*|[^=].*:)$/.test(opening.trim()) && !hasHeadings;
    const outline = mayBeYaml ? fromYaml(text) : undefined;
    if (outline?.warnings.length === 0) return outline;
  } catch (error) {
    // The text only looked like YAML, so read it as plain text.
    if (!(error instanceof OutlineError) || error.message === TOO_LONG) throw error;
  }
  return fromText(util.stripVTControlCharacters(text));
}

const hasSpec = ({ items }: OutlineItem): boolean => items?.some(hasSpec) ?? true;

function writeNew(file: string, source: string): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, source, { flag: 'wx' });
  } catch (error) {
    if (fs.existsSync(file)) throw new Misuse(`${file} exists already, and was left as it is.`);
    throw new Misuse(`Cannot write ${file}: ${messageOf(error)}`);
  }
}

export function scaffold({ paths: [file, extra], output }: Options): void {
  if (file === undefined || extra !== undefined) {
    throw new Misuse('scaffold takes one outline: specdox scaffold OUTLINE [-o FILE]');
  }
  let outline: Outline;
  try {
    outline = outlineIn(file);
  } catch (error) {
    throw error instanceof OutlineError
      ? new Misuse(`${file}:${error.line}: ${error.message}`)
      : error;
  }
  if (!outline.items.some(hasSpec)) {
    throw new Misuse(`${file} lists no spec. Write each on a line of its own, as '- is empty'.`);
  }
  const source = specFileFor(outline, output?.endsWith('.cjs') ? 'commonjs' : 'module');
  if (output === undefined) process.stdout.write(source);
  else writeNew(output, source);
  for (const { line, text } of outline.warnings) tellUser(`${file}:${line}: ${text}`);
}
