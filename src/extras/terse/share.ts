// `S`: code shared by name.
import { entryIn, isThenable, nearest } from '../../base/index.js';
import { Caller, checkBody, currentEntry, refuse } from '../../dsl/index.js';
import { callerPlace, describePlace } from '../../failure/index.js';
import type { Place } from '../../protocol/index.js';
import { show } from '../../values/index.js';
import { running } from './test.js';
import type { Sharing } from './types.js';

interface SharedCode {
  body: (state: object) => unknown;
  place: Place;
  /** Whether a helper module defined it. A helper loads once for a whole process, so every file sees its shares. */
  isInHelper: boolean;
}

/** By name, and then by the file that defined it. */
const shares = new Map<string, Map<string, SharedCode>>();
const beingRun: SharedCode[] = [];

function checkName(name: unknown): asserts name is string {
  if (typeof name !== 'string') refuse(`S needs a name first, but got ${show(name)}`);
}

/** The shares of that name which the caller can run. A share in the caller's file hides the others. */
function visible(name: string): SharedCode[] {
  const own = shares.get(name)?.get(callerPlace().file);
  const all = [...(shares.get(name)?.values() ?? [])];
  return own
    ? [own]
    : all.filter(({ isInHelper, place }) => isInHelper || place.file === currentEntry());
}

function define(name: unknown, body: unknown): void {
  checkName(name);
  checkBody(`'${name}'`, body);
  const place = callerPlace();
  const byFile = entryIn(shares, name, () => new Map());
  const earlier = byFile.get(place.file)?.place;
  // The same line may define a share again, as in a loop of tests.
  if (earlier && describePlace(earlier) !== describePlace(place)) {
    refuse(`'${name}' is already shared, on line ${earlier.line}: give this one another name`);
  }
  const isInHelper = place.file !== currentEntry();
  byFile.set(place.file, { body, place, isInHelper });
}

function find(name: string): SharedCode {
  const [share, rival] = visible(name);
  if (share && rival) {
    refuse(`'${name}' is shared by both ${share.place.file} and ${rival.place.file}: rename one`);
  }
  if (share) return share;
  const near = nearest(
    name,
    [...shares.keys()].filter((other) => visible(other).length > 0),
  );
  const advice =
    near === undefined ? `: write S('${name}', body) first` : `. Did you mean '${near}'?`;
  refuse(`nothing is shared as '${name}'${advice}`);
}

function run(name: unknown, call: string): unknown {
  checkName(name);
  const share = find(name);
  const test = running.getStore();
  if (!test)
    refuse(`${call} was called outside any test, where there is no state: move it into a D`);
  if (beingRun.includes(share)) refuse(`the code shared as '${name}' runs itself`);
  beingRun.push(share);
  try {
    const result = share.body.call(test.state, test.state);
    const complaint = `${call} was still running when the test ended: write await ${call}`;
    return isThenable(result) ? new Caller().mustAwait(result, complaint) : result;
  } finally {
    beingRun.pop();
  }
}

function shareOrRun(name: unknown, ...rest: unknown[]): unknown {
  if (rest.length === 0) return run(name, `S(${show(name)})`);
  define(name, rest[0]);
  return undefined;
}

/** `S(name, body)` shares code, and `S(name)` runs it on the state of the running test. */
export const S = Object.assign(shareOrRun, {
  now(name: unknown, body: unknown): unknown {
    define(name, body);
    return run(name, `S.now(${show(name)}, …)`);
  },
  has(name: unknown): boolean {
    checkName(name);
    return visible(name).length > 0;
  },
}) as Sharing;
