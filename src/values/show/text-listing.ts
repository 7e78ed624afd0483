// A long text in numbered lines, with the place marked that a check is about.
import { around } from '../equal/text-contrast.js';
import { countedMore, escapeInvisible } from './text.js';

const MAX_LINES = 20;
const WIDTH = 120;
const MAX_SEARCHED = 2_000_000;
const MAX_WANTED = 1000;
const RUN = 3;

/**
 * Where `wanted` would start in `text` if a few characters were different, or -1. Each run of three
 * characters that the two share votes for one start.
 */
export function indexOfNearMiss(text: string, wanted: string): number {
  const runAt = (source: string, at: number): string => source.slice(at, at + RUN).toLowerCase();
  const runs = Math.min(wanted.length, MAX_WANTED) - RUN + 1;
  const offsets = new Map<string, number>();
  for (let at = runs - 1; at >= 0; at--) offsets.set(runAt(wanted, at), at);
  const votes = new Uint16Array(Math.min(text.length, MAX_SEARCHED));
  let [best, most] = [-1, Math.min(offsets.size / 4, 10)];
  for (let at = 0; at < votes.length; at++) {
    const offset = offsets.get(runAt(text, at));
    if (offset === undefined) continue;
    const start = Math.max(0, at - offset);
    const count = (votes[start] = (votes[start] ?? 0) + 1);
    if (count > most) [best, most] = [start, count];
  }
  return best;
}

/** Marks the lines from `index` to `index + length`; none if `index` is -1. */
export function listLines(text: string, index: number, length: number): string {
  const lines = text.replace(/\n$/, '').split('\n');
  const lineAt = (at: number): number => text.slice(0, at).split('\n').length - 1;
  const [first, last] =
    index < 0 ? [-1, -1] : [lineAt(index), lineAt(index + Math.max(length - 1, 0))];
  const column = index > 0 ? index - text.lastIndexOf('\n', index - 1) - 1 : 0;
  const from = Math.max(0, Math.min(first - MAX_LINES / 2, lines.length - MAX_LINES));
  const shown = lines.slice(from, from + MAX_LINES);
  const width = String(from + shown.length).length;
  const rows = shown.map((line, offset) => {
    const at = from + offset;
    const [centre, before] =
      at === first && line.length > WIDTH ? [column, Math.min(column, WIDTH / 4)] : [0, 0];
    const part = around(line, centre, before, WIDTH - before, escapeInvisible);
    return `${first <= at && at <= last ? '>' : ' '} ${String(at + 1).padStart(width)} | ${part}`;
  });
  const omitted = (count: number): string[] =>
    count > 0 ? [`  ... ${countedMore(count, 'line')}`] : [];
  return [...omitted(from), ...rows, ...omitted(lines.length - from - shown.length)].join('\n');
}
