import { UsageError } from '../errors.js';
import type { Site } from '../place.js';
import { callerPlace, describePlace, placeOf, restack, userFrames } from '../place.js';
import { amend, onForgiven } from './failures.js';

/** A chain, from `should(x)` until a matcher is called on it. */
export interface OpenChain {
  isOpen: boolean;
  readonly site: Site | undefined;
  complaint(): string;
}

/** An async check, until its outcome has reached the spec. */
export interface OpenCheck {
  readonly site: Site;
  complaint(): string;
}

/**
 * - `outside`: not a spec, so only the end of the process can be failed.
 * - `abandoned`: node:test has failed the spec already, as on a timeout.
 */
type State = 'running' | 'ended' | 'abandoned' | 'outside';

/** A stack costs as much as sixty checks, so only this many chains of a spec keep their line. */
const TRACED_CHAINS = 100;

const SWALLOWED =
  'This check failed, but its error never reached the spec: a try/catch swallowed it, or an async ' +
  'function was not awaited. If it is meant to fail, write should(() => …).raise(AssertionError).';
const LATE =
  'This check ran after its spec had ended: await the work that makes it, or use the done callback.';

const complain = (mistake: OpenChain | OpenCheck): Error =>
  restack(new UsageError(mistake.complaint()), userFrames(mistake.site ?? {}));

/** Watches for the mistakes that would let a wrong spec pass. */
export class Guards {
  readonly #chains: OpenChain[] = [];
  readonly #traced: OpenChain[] = [];
  readonly openChecks = new Set<OpenCheck>();
  readonly softFailures: Error[] = [];
  /** What checks threw, by the place of the check, until it is known to be caught on purpose. */
  readonly #thrown = new Map<string, Set<Error>>();

  constructor(
    public state: State,
    readonly strict: boolean,
  ) {}

  get tracesChains(): boolean {
    return this.#traced.length < TRACED_CHAINS;
  }

  /** Whether a failure that nobody handles is sure to be reported without node:test's help. */
  get reportsThrown(): boolean {
    return this.strict && this.state !== 'outside';
  }

  opened(chain: OpenChain): void {
    this.#chains.push(chain);
    if (chain.site !== undefined && this.tracesChains) this.#traced.push(chain);
  }

  /** Chains nearly always close in reverse order, so this keeps the list short at no cost. */
  closed(): void {
    const chains = this.#chains;
    while (chains.length > 0 && chains[chains.length - 1]?.isOpen === false) chains.pop();
  }

  /** A mark for `dropChainsSince`. */
  get depth(): number {
    return this.#chains.length;
  }

  /** Chains whose arguments threw are left open through no fault of theirs. */
  dropChainsSince(depth: number): void {
    for (const chain of this.#chains.splice(depth)) chain.isOpen = false;
  }

  threw(error: Error, frames: readonly string[]): void {
    if (!this.reportsThrown) return;
    const place = describePlace(placeOf(frames));
    const errors = this.#thrown.get(place) ?? new Set();
    this.#thrown.set(place, errors.add(error));
    onForgiven(error, () => {
      if (errors.delete(error) && errors.size === 0) this.#thrown.delete(place);
    });
  }

  /** A check that passes where one failed before is a retry that came right. */
  passed(site: Site | undefined): void {
    if (this.#thrown.size === 0) return;
    const place = describePlace(site ? placeOf(userFrames(site)) : callerPlace());
    this.#thrown.get(place)?.clear();
    this.#thrown.delete(place);
  }

  /** The errors for async checks that are still open. Whatever becomes of them is not reported. */
  takeOpenChecks(): Error[] {
    if (this.openChecks.size === 0) return [];
    const open = this.strict ? [...this.openChecks] : [];
    if (this.strict) this.openChecks.clear();
    return open.map(complain);
  }

  takeSwallowed(): Error[] {
    const note = this.state === 'ended' ? LATE : SWALLOWED;
    // Of a loop's many failures at one place, the last stands for all.
    const errors = [...this.#thrown.values()].flatMap((atPlace) => [...atPlace].slice(-1));
    this.#thrown.clear();
    return errors.map((error) => amend(error, note));
  }

  takeUnfinished(): Error[] {
    const open = this.#chains.splice(0).filter((chain) => chain.isOpen);
    if (open.length === 0 || !this.strict) return [];
    const place = ({ site }: OpenChain): string | undefined => site && userFrames(site)[0];
    // A retry loop leaves a chain open each time that an argument throws, and then finishes it.
    const lastAt = new Map(this.#traced.map((chain) => [place(chain), chain]));
    const guilty = open.filter((chain) => lastAt.get(place(chain))?.isOpen ?? true);
    const traced = guilty.filter((chain) => lastAt.get(place(chain)) === chain);
    return (traced.length > 0 ? traced : guilty.slice(0, 1)).map(complain);
  }
}
