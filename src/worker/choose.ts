// Whether a test is one that the command line asks for.
import { memoized, realPathOf } from '../base/index.js';
import { isLineOfCall } from '../dsl/index.js';
import type { Test } from '../node-test/index.js';
import type { Plan } from '../protocol/index.js';

/** A spec's contexts, outermost first, and then the spec itself. */
type TitlesAndTags = readonly { title: string; tags?: readonly string[] | undefined }[];

function anyOf(patterns: Plan['names']): (texts: string[]) => boolean {
  const expressions = patterns.map(([source, flags]) => new RegExp(source, flags));
  return (texts) =>
    patterns.length === 0 || expressions.some((one) => texts.some((text) => one.test(text)));
}

/** Tags are case-insensitive, as on Node 26. */
function hasTags(wanted: string[], lineage: TitlesAndTags): boolean {
  const own = new Set(lineage.flatMap(({ tags = [] }) => tags.map((tag) => tag.toLowerCase())));
  return wanted.every(
    (tag) => own.has(tag.replace(/^!/, '').toLowerCase()) !== tag.startsWith('!'),
  );
}

/** The filter for `-n`, `-t` and `--tag`. Undefined if none of them is given. */
export function byTitleAndTag(plan: Plan): ((lineage: TitlesAndTags) => boolean) | undefined {
  const { names, contexts, tags, isFullTitle } = plan;
  if (names.length + contexts.length + tags.length === 0) return undefined;
  const [matchesName, matchesContext] = [anyOf(names), anyOf(contexts)];
  return (lineage) => {
    const titles = lineage.map(({ title }) => title);
    const outer = titles.slice(0, -1);
    return (
      matchesName([titles.join(' '), ...(isFullTitle ? [] : titles.slice(-1))]) &&
      matchesContext(outer.length > 1 ? [outer.join(' '), ...outer] : outer) &&
      hasTags(tags, lineage)
    );
  };
}

/** Tells whether a test or suite is the innermost one around any of the lines. */
export function byLine(entry: string, lines: number[]): (test: Test) => boolean {
  const names = new Set([entry, realPathOf(entry)]);
  const holds = ({ loc }: Test, line: number): boolean =>
    loc !== undefined && names.has(loc.file) && isLineOfCall(loc, line);
  const isFurtherIn = (test: Test, line: number): boolean =>
    test.subtests.some((inner) => holds(inner, line) || isFurtherIn(inner, line));

  return memoized(
    (test: Test) => lines.some((line) => holds(test, line) && !isFurtherIn(test, line)),
    new WeakMap(),
  );
}
