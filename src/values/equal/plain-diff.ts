// A line diff for reporters that show nothing but an error's message, as Node's own do.
import type { TextPair } from '../../protocol/index.js';
import { escapeInvisible } from '../show/text.js';
import { align } from './align.js';

export function plainDiff({
  path,
  actual,
  expected,
}: Pick<TextPair, 'path' | 'actual' | 'expected'>): string {
  const linesOf = (text: string): string[] => text.replace(/\n$/, '').split('\n');
  const [got, wanted] = [linesOf(actual), linesOf(expected)];
  const rows = [`- expected + actual${path && ` at ${path}`}`];
  const put = (sign: string, lines: string[]): void => {
    rows.push(...lines.map((line) => `${sign} ${escapeInvisible(line)}`));
  };
  let done = 0;
  for (const gap of align(
    got.length,
    wanted.length,
    (left, right) => got[left] === wanted[right],
  )) {
    put(' ', got.slice(done, gap.actualFrom));
    done = gap.actualTo;
    const [added, removed] = [
      got.slice(gap.actualFrom, done),
      wanted.slice(gap.expectedFrom, gap.expectedTo),
    ];
    // Inside a gap, lines go by position, and some may be alike.
    for (let at = 0; at < Math.max(added.length, removed.length); at++) {
      const isSame = added[at] === removed[at];
      if (!isSame) put('-', removed.slice(at, at + 1));
      put(isSame ? ' ' : '+', added.slice(at, at + 1));
    }
  }
  put(' ', got.slice(done));
  return rows.join('\n');
}
