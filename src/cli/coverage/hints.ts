// The comments that exempt code from coverage. Each means what it means in its own tool:
// - c8 and Node go by lines: "Ignoring Uncovered Lines" in c8's README, and "Collecting code
//   coverage" in the manual of node:test.
// - istanbul, and so jest, goes by syntax: "Parsing Hints" in nyc's README.
// - `v8 ignore next` is vitest's. It went by lines until vitest 4, and by syntax since, so it does
//   both here: "Ignore hints" in the README of ast-v8-to-istanbul.
import type { Syntax } from '../../base/index.js';

export interface IgnoreHint {
  start: number;
  end: number;
  /** The lines to ignore: the start or end of a range, or a count of lines after the hint's own line. */
  lines?: 'start' | 'stop' | number;
  /** The syntax to ignore: the next node, one branch of the next `if`, or the whole file. */
  syntax?: 'next' | 'if' | 'else' | 'file';
}

const HINT =
  /^\s*(istanbul|[cv]8|node:coverage)\s+(?:ignore\s+(next|if|else|file|start|stop)|(disable|enable))\b *(\d*)/;

export function hintsIn(source: string, comments: Syntax['comments']): IgnoreHint[] {
  return comments.flatMap(({ value, start, end }): IgnoreHint | [] => {
    const [, tool, ignored, switched, count] = HINT.exec(value) ?? [];
    const word = (ignored ?? switched) as
      IgnoreHint['syntax'] | 'start' | 'stop' | 'disable' | 'enable';
    if (word === undefined) return [];
    if (word === 'start' || word === 'disable') return { start, end, lines: 'start' };
    if (word === 'stop' || word === 'enable') return { start, end, lines: 'stop' };
    if (word !== 'next' || tool === 'istanbul') return { start, end, syntax: word };
    if (count) return { start, end, lines: Number(count) };
    // After code, the hint is about the line of that code.
    const followsCode = /\w/.test(source.slice(source.lastIndexOf('\n', start) + 1, start));
    const trailsCode = followsCode && /^\s*\n/.test(source.slice(end, end + 80));
    const lines = followsCode ? 0 : 1;
    return { start, end, lines, ...(tool === 'v8' && !trailsCode && { syntax: 'next' }) };
  });
}
