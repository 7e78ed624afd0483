// Pairs the members of two unordered collections. A Pattern may accept several members, so taking
// the first that fits can starve a later one: this is bipartite matching, by augmenting paths.
// It yields each pair that it wants tried, so that nested Sets need no recursion.
import { Pattern } from '../pattern.js';
import { CUT_SHORT, Fingerprints, HAS_PATTERN } from './fingerprints.js';
import type { Unordered } from './rules.js';

export interface Leftovers {
  missing: unknown[];
  unexpected: unknown[];
}

type Trials<Result> = Generator<[actual: unknown, expected: unknown], Result, boolean>;
export type Search = Trials<Leftovers>;

interface Offer {
  actual: unknown;
  takenBy?: Want;
}

/** The offers that may suit some wants. None before `firstFree` is free. */
interface Pool {
  offers: Offer[];
  firstFree: number;
}

interface Want {
  expected: unknown;
  pool: Pool;
  holds?: Offer;
}

const SMALL_POOL = 8;
const LEVELS = [2, 8, 32, 128];

function poolsOf(
  offers: Offer[],
  prints: Fingerprints,
  levels: number,
): (expected: unknown) => Pool {
  const pools = new Map<number, Pool>();
  const poolFor = (value: unknown): Pool => {
    const fingerprint = prints.of(value, levels);
    let pool = pools.get(fingerprint);
    if (!pool) pools.set(fingerprint, (pool = { offers: [], firstFree: 0 }));
    return pool;
  };
  for (const offer of offers) poolFor(offer.actual).offers.push(offer);
  return poolFor;
}

/** Gives each want a smaller pool, looking only as deep as it takes to tell the offers apart. */
function narrow(wants: Want[], offers: Offer[], prints: Fingerprints): void {
  let crowded = wants.filter(({ expected }) => !(expected instanceof Pattern));
  for (const levels of LEVELS) {
    crowded = crowded.filter(({ pool }) => pool.offers.length > SMALL_POOL);
    if (crowded.length === 0) return;
    const flags = crowded.map(({ expected }) => prints.of(expected, levels));
    const exactly = poolsOf(offers, prints, levels);
    let loosely: typeof exactly | undefined;
    crowded = crowded.filter((want, index) => {
      const found = flags[index] ?? 0;
      const poolFor =
        found & HAS_PATTERN
          ? (loosely ??= poolsOf(offers, new Fingerprints(new Set(prints.patternPlaces)), levels))
          : exactly;
      const pool = poolFor(want.expected);
      if (pool.offers.length < want.pool.offers.length) want.pool = pool;
      return found & CUT_SHORT;
    });
  }
}

function take(want: Want, offer: Offer): void {
  want.holds = offer;
  offer.takenBy = want;
}

function* freeOfferFor({ expected, pool }: Want): Trials<Offer | undefined> {
  while (pool.offers[pool.firstFree]?.takenBy) pool.firstFree++;
  for (let index = pool.firstFree, offer; (offer = pool.offers[index]); index++) {
    if (!offer.takenBy && (yield [offer.actual, expected])) return offer;
  }
  return undefined;
}

/** Finds `first` an offer, moving other wants to other offers if it must. */
function* satisfy(first: Want, immovable: Set<Want>): Trials<boolean> {
  const displacedBy = new Map<Want, Want | undefined>([[first, undefined]]);
  for (const want of displacedBy.keys()) {
    let freed = yield* freeOfferFor(want);
    if (freed) {
      for (let mover: Want | undefined = want; mover && freed; mover = displacedBy.get(mover)) {
        const given: Offer | undefined = mover.holds;
        take(mover, freed);
        freed = given;
      }
      return true;
    }
    for (const { actual, takenBy } of want.pool.offers) {
      if (!takenBy || displacedBy.has(takenBy) || immovable.has(takenBy)) continue;
      if (yield [actual, want.expected]) displacedBy.set(takenBy, want);
    }
  }
  for (const want of displacedBy.keys()) immovable.add(want);
  return false;
}

export function* pairUp(rest: Unordered, prints: Fingerprints, stopAtFirstMiss: boolean): Search {
  const offers = rest.actuals.map((actual): Offer => ({ actual }));
  const everything = { offers, firstFree: 0 };
  const wants = rest.expecteds.map((expected): Want => ({ expected, pool: everything }));

  // Most often both are in the same order, and nothing need be hashed.
  for (const [index, want] of wants.entries()) {
    const offer = offers[index];
    if (!offer || !(yield [offer.actual, want.expected])) break;
    take(want, offer);
  }

  const open = wants.filter(({ holds }) => !holds);
  if (open.length > 0) narrow(wants, offers, prints);
  const immovable = new Set<Want>();
  for (const want of open) if (!(yield* satisfy(want, immovable)) && stopAtFirstMiss) break;
  return {
    missing: open.filter(({ holds }) => !holds).map(({ expected }) => expected),
    unexpected: offers.filter(({ takenBy }) => !takenBy).map(({ actual }) => actual),
  };
}
