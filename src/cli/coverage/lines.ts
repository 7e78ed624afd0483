import type { Layout } from './regions.js';

export interface SourceLine {
  start: number;
  /** The line has run if any of these regions has. */
  regions: number[];
  /** Set if a hint exempts the line, so that it counts as run. */
  isIgnored: boolean;
  /** Set if a line-based hint exempts the line, and with it each function and branch that begins on the line. */
  ignoresAll: boolean;
}

export function linesOf(source: string, { regions, comments, hints }: Layout): SourceLine[] {
  const regionAt = new Uint32Array(source.length);
  for (const [index, { span }] of regions.entries()) regionAt.fill(index, ...span);
  const hintAt = new Map(hints.map((hint) => [hint.start, hint]));

  const lines: SourceLine[] = [];
  let [comment, ignoredUpTo] = [0, -1];
  for (const { 0: text, index: start } of source.matchAll(/[^\n]*\n|[^\n]+/g)) {
    const own = new Set<number>();
    // On a line with words, such as `? 'many'` or `a + b;`, separators do not show whether the line has run.
    const isCode = /\w/.test(text) ? /[^\s;,?:]/ : /\S/;
    let ignoresAll = lines.length <= ignoredUpTo;
    let hasHint = false;
    for (let at = start; at < start + text.length; at++) {
      if (at === comments[comment]?.end) comment++;
      const from = comments[comment]?.start ?? Infinity;
      if (at < from && isCode.test(source.charAt(at))) own.add(regionAt[at] ?? 0);
      if (at !== from || !hintAt.has(at)) continue;
      hasHint = true;
      const hint = hintAt.get(at)?.lines;
      if (hint === undefined) continue;
      if (typeof hint === 'number') ignoredUpTo = Math.max(ignoredUpTo, lines.length + hint);
      else ignoredUpTo = hint === 'start' ? Infinity : -1;
      ignoresAll = true;
    }
    // A line with no code goes with the code around it, unless it holds a hint.
    if (own.size === 0 && !hasHint) own.add(regionAt[start] ?? 0);
    const counted = [...own].filter((index) => !regions[index]?.isIgnored);
    lines.push({
      start,
      regions: counted,
      isIgnored: ignoresAll || counted.length === 0,
      ignoresAll,
    });
  }
  return lines;
}
