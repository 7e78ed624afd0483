// Lines up two sequences, so that one insertion is not a difference at every later index. This is
// Myers' search for the fewest edits, given up early since only a few would be listed anyway.

/** A stretch where the two differ: `from` is inclusive and `to` is not. */
interface Gap {
  actualFrom: number;
  actualTo: number;
  expectedFrom: number;
  expectedTo: number;
}

type Same = (actualIndex: number, expectedIndex: number) => boolean;

/** How far a series of edits gets, and the gap of its last edit. */
interface Trail {
  actual: number;
  expected: number;
  gap?: Gap;
  before?: Trail | undefined;
}

const MAX_EDITS = 40;

function trimmed(actualTo: number, expectedTo: number, same: Same): Gap {
  let from = 0;
  let shared = Math.min(actualTo, expectedTo);
  while (from < shared && same(from, from)) from++;
  for (; from < shared && same(actualTo - 1, expectedTo - 1); shared--) {
    actualTo--;
    expectedTo--;
  }
  return { actualFrom: from, actualTo, expectedFrom: from, expectedTo };
}

/** Skips one element on one side, and then all the following elements that match. */
function extend(trail: Trail, side: 'actual' | 'expected', whole: Gap, same: Same): Trail {
  let actual = trail.actual + Number(side === 'actual');
  let expected = trail.expected + Number(side === 'expected');
  const adjoins = trail.gap?.actualTo === trail.actual;
  const start = (adjoins && trail.gap) || {
    actualFrom: trail.actual,
    expectedFrom: trail.expected,
  };
  const gap = { ...start, actualTo: actual, expectedTo: expected };
  while (actual < whole.actualTo && expected < whole.expectedTo && same(actual, expected)) {
    actual++;
    expected++;
  }
  return { actual, expected, gap, before: adjoins ? trail.before : trail };
}

function fewestEdits(whole: Gap, same: Same): Gap[] | undefined {
  let trails: Trail[] = [{ actual: whole.actualFrom, expected: whole.expectedFrom }];
  for (let edits = 1; edits <= MAX_EDITS; edits++) {
    const previous = trails;
    trails = Array.from({ length: edits + 1 }, (_, diagonal) => {
      const [left, right] = [previous[diagonal - 1], previous[diagonal]];
      return left && (!right || left.actual >= right.actual)
        ? extend(left, 'actual', whole, same)
        : extend(right as Trail, 'expected', whole, same);
    });
    const gaps: Gap[] = [];
    let trail = trails.find(
      (end) => end.actual === whole.actualTo && end.expected === whole.expectedTo,
    );
    for (; trail?.gap; trail = trail.before) gaps.unshift(trail.gap);
    if (gaps.length > 0) return gaps;
  }
  return undefined;
}

export const sizeOf = (gap: Gap): number =>
  Math.max(gap.actualTo - gap.actualFrom, gap.expectedTo - gap.expectedFrom);

/** The stretches in which the sequences differ. Inside a gap, compare the elements by position. */
export function align(actualLength: number, expectedLength: number, same: Same): Gap[] {
  if (actualLength === expectedLength && actualLength <= 2) {
    return [{ actualFrom: 0, actualTo: actualLength, expectedFrom: 0, expectedTo: expectedLength }];
  }
  const whole = trimmed(actualLength, expectedLength, same);
  const { actualFrom: from } = whole;
  const shared = Math.min(whole.actualTo, whole.expectedTo);
  const gaps = shared > from && sizeOf(whole) > 1 ? fewestEdits(whole, same) : undefined;
  if (!gaps) return [whole];

  const edits = gaps.reduce((sum, gap) => sum + sizeOf(gap), 0);
  let byPosition = Math.abs(actualLength - expectedLength);
  for (let index = from; index < shared && byPosition <= edits; index++) {
    if (!same(index, index)) byPosition++;
  }
  return byPosition <= edits ? [whole] : gaps;
}
