import { type Site, userFrames } from '../../failure/index.js';

/** A chain, from `should(x)` until a matcher is called on it. */
export interface OpenChain {
  isOpen: boolean;
  readonly site: Site | undefined;
  complaint(): string;
}

/** A stack costs as much as thirty checks, so only this many chains of a spec keep their line. */
const TRACED_CHAINS = 100;

/** The chains of one spec that have been started and not finished. */
export class OpenChains {
  /** Whether the next chain should bring its line. */
  wantsSites = true;
  /** The top of the stack. It is apart from the rest since it is nearly always the only one. */
  #newest: OpenChain | undefined = undefined;
  readonly #older: OpenChain[] = [];
  /** Not the chains themselves, which would keep their subjects from being collected. */
  readonly #sites: Site[] = [];

  add(chain: OpenChain): void {
    if (this.#newest !== undefined || this.wantsSites) this.#makeWayFor(chain);
    this.#newest = chain;
  }

  #makeWayFor({ site }: OpenChain): void {
    if (this.#newest) this.#older.push(this.#newest);
    if (site && this.wantsSites) this.wantsSites = this.#sites.push(site) < TRACED_CHAINS;
  }

  close(chain: OpenChain): void {
    chain.isOpen = false;
    if (chain === this.#newest && this.#older.length === 0) this.#newest = undefined;
    else this.#popClosed();
  }

  /** Chains nearly always close in reverse order, so this keeps the stack short. */
  #popClosed(): void {
    while (this.#newest?.isOpen === false) this.#newest = this.#older.pop();
  }

  /** A mark for `dropSince`. */
  get depth(): number {
    return this.#older.length + (this.#newest ? 1 : 0);
  }

  /** Chains whose arguments threw are left open through no fault of theirs. */
  dropSince(depth: number): void {
    for (const chain of this.#takeSince(depth)) chain.isOpen = false;
  }

  #takeSince(depth: number): OpenChain[] {
    if (this.#newest) this.#older.push(this.#newest);
    const taken = this.#older.splice(depth);
    this.#newest = this.#older.pop();
    return taken;
  }

  /** Those worth a complaint: one for each line that is known, or else the first. */
  takeUnfinished(): OpenChain[] {
    if (this.#newest === undefined) return [];
    const open = this.#takeSince(0).filter((chain) => chain.isOpen);
    const place = (site: Site | undefined): string | undefined => site && userFrames(site)[0];
    const openSites = new Set(open.map(({ site }) => site));
    // A retry loop leaves a chain open each time that an argument throws, and then finishes it.
    const lastAt = new Map(this.#sites.map((site) => [place(site), site]));
    const guilty = open.filter(({ site }) => openSites.has(lastAt.get(place(site)) ?? site));
    const traced = guilty.filter(({ site }) => site && lastAt.get(place(site)) === site);
    return traced.length > 0 ? traced : guilty.slice(0, 1);
  }
}
