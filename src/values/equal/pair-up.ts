// Pairs the members of two unordered collections. A Pattern may accept several members, so taking
// the first that fits can starve a later one: this is bipartite matching, by augmenting paths.
// It yields each pair that it wants tried, so that nested Sets need no recursion.
import { isPattern } from '../pattern.js';
import { CUT_SHORT, type Fingerprints, HAS_PATTERN } from './fingerprints.js';
import type { Unordered } from './rules.js';

export interface Unpaired {
  missing: unknown[];
  unexpected: unknown[];
}

type Questions<Result> = Generator<[actual: unknown, expected: unknown], Result, boolean>;
export type PairingSearch = Questions<Unpaired>;

interface Candidate {
  actual: unknown;
  takenBy?: Want;
}

/** The actual members that may suit some expected ones. All before `firstFree` are taken. */
interface Pool {
  candidates: Candidate[];
  firstFree: number;
}

/** An expected member, and the actual one that it is paired with for now. */
interface Want {
  expected: unknown;
  pool: Pool;
  holds?: Candidate;
}

const SMALL_POOL = 8;
const LEVELS = [2, 8, 32, 128];

function poolsOf(
  candidates: Candidate[],
  prints: Fingerprints,
  levels: number,
): (expected: unknown) => Pool {
  const pools = new Map<number, Pool>();
  const poolFor = (value: unknown): Pool => {
    const fingerprint = prints.of(value, levels);
    let pool = pools.get(fingerprint);
    if (!pool) pools.set(fingerprint, (pool = { candidates: [], firstFree: 0 }));
    return pool;
  };
  for (const candidate of candidates) poolFor(candidate.actual).candidates.push(candidate);
  return poolFor;
}

/** Gives each expected member a smaller pool, looking only as deep as it takes to tell the candidates apart. */
function narrow(wants: Want[], candidates: Candidate[], prints: Fingerprints): void {
  let crowded = wants.filter(({ expected }) => !isPattern(expected));
  for (const levels of LEVELS) {
    crowded = crowded.filter(({ pool }) => pool.candidates.length > SMALL_POOL);
    if (crowded.length === 0) return;
    const flags = crowded.map(({ expected }) => prints.of(expected, levels));
    const exactly = poolsOf(candidates, prints, levels);
    let loosely: typeof exactly | undefined;
    crowded = crowded.filter((want, index) => {
      const found = flags[index] ?? 0;
      const poolFor =
        found & HAS_PATTERN
          ? (loosely ??= poolsOf(candidates, prints.withoutPatterns(), levels))
          : exactly;
      const pool = poolFor(want.expected);
      if (pool.candidates.length < want.pool.candidates.length) want.pool = pool;
      return found & CUT_SHORT;
    });
  }
}

function take(want: Want, candidate: Candidate): void {
  want.holds = candidate;
  candidate.takenBy = want;
}

function* freeCandidateFor({ expected, pool }: Want): Questions<Candidate | undefined> {
  while (pool.candidates[pool.firstFree]?.takenBy) pool.firstFree++;
  for (let index = pool.firstFree, candidate; (candidate = pool.candidates[index]); index++) {
    if (!candidate.takenBy && (yield [candidate.actual, expected])) return candidate;
  }
  return undefined;
}

/** Finds `first` a candidate, moving other expected members to other candidates if it must. */
function* satisfy(first: Want, immovable: Set<Want>): Questions<boolean> {
  const displacedBy = new Map<Want, Want | undefined>([[first, undefined]]);
  for (const want of displacedBy.keys()) {
    let freed = yield* freeCandidateFor(want);
    if (freed) {
      for (let mover: Want | undefined = want; mover && freed; mover = displacedBy.get(mover)) {
        const given: Candidate | undefined = mover.holds;
        take(mover, freed);
        freed = given;
      }
      return true;
    }
    for (const { actual, takenBy } of want.pool.candidates) {
      if (!takenBy || displacedBy.has(takenBy) || immovable.has(takenBy)) continue;
      if (yield [actual, want.expected]) displacedBy.set(takenBy, want);
    }
  }
  for (const want of displacedBy.keys()) immovable.add(want);
  return false;
}

export function* pairUp(
  rest: Unordered,
  prints: Fingerprints,
  stopAtFirstMiss: boolean,
): PairingSearch {
  const candidates = rest.actuals.map((actual): Candidate => ({ actual }));
  const everything = { candidates, firstFree: 0 };
  const wants = rest.expecteds.map((expected): Want => ({ expected, pool: everything }));

  // Most often both are in the same order, and nothing need be hashed.
  for (const [index, want] of wants.entries()) {
    const candidate = candidates[index];
    if (!candidate || !(yield [candidate.actual, want.expected])) break;
    take(want, candidate);
  }

  const open = wants.filter(({ holds }) => !holds);
  if (open.length > 0) narrow(wants, candidates, prints);
  const immovable = new Set<Want>();
  for (const want of open) if (!(yield* satisfy(want, immovable)) && stopAtFirstMiss) break;
  return {
    missing: open.filter(({ holds }) => !holds).map(({ expected }) => expected),
    unexpected: candidates.filter(({ takenBy }) => !takenBy).map(({ actual }) => actual),
  };
}
