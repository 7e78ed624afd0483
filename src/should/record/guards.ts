import { entryIn, UsageError } from '../../base/index.js';
import {
  callerPlace,
  describePlace,
  placeOf,
  restack,
  type Site,
  userFrames,
} from '../../failure/index.js';
import { amend, onForgiven } from './failures.js';
import { type OpenChain, OpenChains } from './open-chains.js';

/** An async check, until its outcome has reached the spec. */
export interface OpenCheck {
  readonly site: Site;
  complaint(): string;
}

/**
 * - `outside`: not a spec, so only the end of the process can be failed.
 * - `abandoned`: node:test has failed the spec already, as on a timeout.
 */
type GuardState = 'running' | 'ended' | 'abandoned' | 'outside';

const SWALLOWED =
  'This check failed, but its error never reached the spec: a try/catch swallowed it, or an async ' +
  'function was not awaited. If it is meant to fail, write should(() => …).raise(AssertionError).';
const LATE =
  'This check ran after its spec had ended: await the work that makes it, or use the done callback.';

const errorFor = (mistake: OpenChain | OpenCheck): Error =>
  restack(new UsageError(mistake.complaint()), userFrames(mistake.site ?? {}));

const guardsByError = new WeakMap<object, Guards>();
/** Each failure's message as it was thrown, since Testing Library's `waitFor` rewrites it. */
const messages = new WeakMap<Error, string>();
const taken = new WeakSet<Error>();

/** The guards that saw a check throw `thrown`, if any did. */
export const guardsOf = (thrown: unknown): Guards | undefined =>
  guardsByError.get(thrown as object);

/** Watches for the mistakes that would let a wrong spec pass. */
export class Guards {
  readonly chains = new OpenChains();
  readonly openChecks = new Set<OpenCheck>();
  readonly softFailures: Error[] = [];
  /** The errors that checks threw, by the place of the check. One is removed when known to be caught on purpose. */
  readonly #thrown = new Map<string, Set<Error>>();

  /** The failures of each check that a polling loop made, and whose last one the loop rethrew. */
  readonly #polled = new Set<Set<Error>>();
  /** Whether a retry has replaced this try of the spec, so that its mistakes no longer matter. */
  wasRetried = false;

  constructor(
    public state: GuardState,
    readonly strict: boolean,
  ) {}

  /** Whether a failure that nobody handles is sure to be reported without node:test's help. */
  get reportsThrown(): boolean {
    return this.strict && this.state !== 'outside';
  }

  get firstThrown(): Error | undefined {
    return [...this.#thrown.values()].flatMap((errors) => [...errors])[0];
  }

  /** Whether `thrown` has been reported as swallowed or late, or is going to be. */
  accountsFor(thrown: unknown): boolean {
    const isHeld = [...this.#thrown.values()].some((errors) => errors.has(thrown as Error));
    return isHeld || taken.has(thrown as Error);
  }

  threw(error: Error, frames: readonly string[]): void {
    if (!this.reportsThrown) return;
    const place = describePlace(placeOf(frames));
    const errors = entryIn(this.#thrown, place, () => new Set()).add(error);
    guardsByError.set(error, this);
    messages.set(error, error.message);
    onForgiven(error, () => {
      // A polling loop rethrows only its last failure. The earlier ones with that message are not swallowed.
      if (errors.has(error) && errors.size > 1 && [...errors].at(-1) === error) {
        this.#polled.add(errors);
        for (const one of errors) if (messages.get(one) === messages.get(error)) errors.delete(one);
      }
      errors.delete(error);
      if (errors.size === 0 && this.#thrown.get(place) === errors) this.#thrown.delete(place);
    });
  }

  /** Forgets earlier failures at this place: a check that passes after failing there is a successful retry. */
  passed(site: Site | undefined): void {
    if (this.#thrown.size === 0) return;
    const place = describePlace(site ? placeOf(userFrames(site)) : callerPlace());
    this.#thrown.get(place)?.clear();
    this.#thrown.delete(place);
  }

  /** The errors for async checks that are still open. How those checks end is then not reported. */
  takeOpenChecks(): Error[] {
    if (!this.strict) return [];
    const open = [...this.openChecks];
    this.openChecks.clear();
    return open.map(errorFor);
  }

  /** If the spec `hasFailed` in a polling loop, the loop's earlier failures are left out. */
  takeSwallowed(hasFailed = false): Error[] {
    const note = this.state === 'ended' ? LATE : SWALLOWED;
    const places = [...this.#thrown.values()];
    for (const atPlace of places) for (const error of atPlace) taken.add(error);
    // A check that failed many times in a loop is reported once.
    const errors = places
      .filter((atPlace) => !hasFailed || !this.#polled.has(atPlace))
      .flatMap((atPlace) => [...atPlace].slice(-1));
    this.#thrown.clear();
    return errors.map((error) => amend(error, note));
  }

  takeUnfinished(): Error[] {
    const unfinished = this.chains.takeUnfinished();
    return this.strict ? unfinished.map(errorFor) : [];
  }
}
