import { fs, path } from '../builtins.js';
import { messageOf, Misuse } from '../misuse.js';
import type { Options } from '../options.js';
import { readText } from '../read-text.js';
import { fromReport } from './from-report.js';
import { fromYaml } from './from-yaml.js';
import type { Item, Refuse } from './outline.js';
import { sourceOf } from './source.js';

/** A name such as outline.txt says nothing, but YAML opens with `---` or with a key. */
function isYaml(file: string, text: string): boolean {
  if (/\.(ya?ml|json)$/i.test(file)) return true;
  const opening = text.split('\n').find((line) => /^\s*[^\s#]/.test(line)) ?? '';
  return /^(---|%YAML.*|[^=].*:)$/.test(opening.trim());
}

const hasSpec = ({ items }: Item): boolean => items?.some(hasSpec) ?? true;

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
  const text = readText(file);
  const refuse: Refuse = (line, reason) => {
    throw new Misuse(`${file}:${line}: ${reason}`);
  };
  const outline = (isYaml(file, text) ? fromYaml : fromReport)(text, refuse);
  if (!outline.some(hasSpec)) {
    throw new Misuse(`${file} lists no spec. Write each on a line of its own, as '- is empty'.`);
  }
  const source = sourceOf(outline, output?.endsWith('.cjs') ? 'commonjs' : 'module');
  if (output === undefined) process.stdout.write(source);
  else writeNew(output, source);
}
