import { fs, path as nodePath } from '../../base/index.js';
import { workingFolder } from '../paths.js';
import type { Place, Problem } from '../tree.js';

const LINES_BEFORE = 2;
const LINES_AFTER = 1;
const MAX_WIDTH = 160;
const MAX_FILE_SIZE = 16 * 2 ** 20;

/** The last few files read. A file that changes, as under --watch, is read again. */
const recent = new Map<string, { changedAt: number; lines: string[] }>();

/** The lines of a source file; none if it cannot be read or is too large. */
export function linesOf(file: string): string[] {
  const path = nodePath.resolve(workingFolder, file);
  try {
    const stats = fs.statSync(path);
    if (!stats.isFile() || stats.size > MAX_FILE_SIZE) return [];
    const known = recent.get(path);
    if (known?.changedAt === stats.mtimeMs) return known.lines;
    // These are the characters that end a line for V8.
    const lines = fs.readFileSync(path, 'utf8').split(/\r\n|[\n\r\u2028\u2029]/);
    if (recent.size >= 16) recent.clear();
    recent.set(path, { changedAt: stats.mtimeMs, lines });
    return lines;
  } catch {
    return [];
  }
}

/** The source around a place. Long lines are cut to the part around its column. */
export function sourceAt({ file, line, column }: Place): Problem['source'] {
  const all = linesOf(file);
  if (!all[line - 1]?.trim()) return undefined;
  const from = column > MAX_WIDTH - 20 ? column - MAX_WIDTH / 2 : 0;
  let [first, last] =
    from > 0 ? [line, line] : [Math.max(1, line - LINES_BEFORE), line + LINES_AFTER];
  while (!all[first - 1]?.trim()) first++;
  while (!all[last - 1]?.trim()) last--;
  const lead = from > 0 ? '…' : '';
  const cut = (text: string): string =>
    lead + text.slice(from, from + MAX_WIDTH) + (text.length > from + MAX_WIDTH ? '…' : '');
  return {
    firstLine: first,
    lines: all.slice(first - 1, last).map(cut),
    column: column - from + lead.length,
  };
}
