import type { Layout } from './regions.js';

export interface Line {
  start: number;
  /** The line has run if any of these regions has. */
  regions: number[];
  isIgnored: boolean;
}

/** The comments of Node's own coverage, and those of c8 and vitest. */
const HINT =
  /^\/[*/]\s*(?:node:coverage|[cv]8) (?:ignore )?(next|disable|start|enable|stop)\b *(\d*)/;

export function linesOf(source: string, { regions, comments }: Layout): Line[] {
  const regionAt = new Uint32Array(source.length);
  for (const [index, { span }] of regions.entries()) regionAt.fill(index, ...span);

  const lines: Line[] = [];
  let [comment, ignoredUpTo] = [0, -1];
  for (const { 0: text, index: start } of source.matchAll(/[^\n]*\n|[^\n]+/g)) {
    const own = new Set<number>();
    // In `? 'many'` and `a + b;` it is the words that run or not.
    const isCode = /\w/.test(text) ? /[^\s;,?:]/ : /\S/;
    let isIgnored = lines.length <= ignoredUpTo;
    for (let at = start; at < start + text.length; at++) {
      if (at === comments[comment]?.[1]) comment++;
      const [from, to] = comments[comment] ?? [Infinity, Infinity];
      if (at < from && isCode.test(source.charAt(at))) own.add(regionAt[at] ?? 0);
      const [, hint, count] = (at === from && HINT.exec(source.slice(from, to))) || [];
      if (hint === undefined) continue;
      if (hint === 'enable' || hint === 'stop') ignoredUpTo = -1;
      else if (hint !== 'next') ignoredUpTo = Infinity;
      // After code, the hint is about that code.
      else ignoredUpTo = Math.max(ignoredUpTo, lines.length + Number(count || (own.size ? 0 : 1)));
      isIgnored = true;
    }
    // A line with no code goes with the code around it.
    lines.push({ start, regions: own.size > 0 ? [...own] : [regionAt[start] ?? 0], isIgnored });
  }
  return lines;
}
