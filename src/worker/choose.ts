import { fs, memoized } from '../base/index.js';
import { isLineOfCall } from '../dsl/index.js';
import type { Test } from './internals.js';
import type { Plan } from '../protocol/index.js';

/** `-n` and `-t`, as a test of the titles of a spec's contexts and then its own. */
export function byTitle({
  names,
  contexts,
  mocha,
}: Plan): ((titles: string[]) => boolean) | undefined {
  if (names.length + contexts.length === 0) return undefined;
  const matcher = (patterns: Plan['names']): ((texts: string[]) => boolean) => {
    const expressions = patterns.map(([source, flags]) => new RegExp(source, flags));
    return (texts) =>
      patterns.length === 0 || expressions.some((one) => texts.some((text) => one.test(text)));
  };
  const [matchesName, matchesContext] = [matcher(names), matcher(contexts)];
  return (titles) => {
    const outer = titles.slice(0, -1);
    return (
      matchesName([titles.join(' '), ...(mocha?.hasGrep ? [] : titles.slice(-1))]) &&
      matchesContext(outer.length > 1 ? [outer.join(' '), ...outer] : outer)
    );
  };
}

/** Tells whether a test or suite is the innermost one around any of the lines. */
export function byLine(entry: string, lines: number[]): (test: Test) => boolean {
  const names = new Set([entry, fs.realpathSync(entry)]);
  const holds = ({ loc }: Test, line: number): boolean =>
    loc !== undefined && names.has(loc.file) && isLineOfCall(loc, line);
  const isFurtherIn = (test: Test, line: number): boolean =>
    test.subtests.some((inner) => holds(inner, line) || isFurtherIn(inner, line));

  return memoized(
    (test: Test) => lines.some((line) => holds(test, line) && !isFurtherIn(test, line)),
    new WeakMap(),
  );
}
