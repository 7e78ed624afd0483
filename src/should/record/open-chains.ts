import { type Site, userFrames } from '../../failure/index.js';

/** A chain, from `should(x)` until a matcher is called on it. */
export interface OpenChain {
  isOpen: boolean;
  readonly site: Site | undefined;
  complaint(): string;
}

/** A stack trace costs as much as thirty checks, so only this many chains of a spec capture their call site. */
const TRACED_CHAINS = 100;

/** The chains of one spec that have been started and not finished. */
export class OpenChains {
  readonly #stack: OpenChain[] = [];
  /** Only call sites are kept, not chains, so that subjects can be garbage collected. */
  readonly #sites: Site[] = [];

  /** Whether the next chain should capture its call site. */
  get wantsSites(): boolean {
    return this.#sites.length < TRACED_CHAINS;
  }

  add(chain: OpenChain): void {
    this.#stack.push(chain);
    if (chain.site && this.wantsSites) this.#sites.push(chain.site);
  }

  close(chain: OpenChain): void {
    chain.isOpen = false;
    // Chains nearly always close in reverse order, so this keeps the stack short.
    while (this.#stack.at(-1)?.isOpen === false) this.#stack.pop();
  }

  /** A mark for `dropSince`. */
  get depth(): number {
    return this.#stack.length;
  }

  /** Closes the chains opened since `depth`. A chain left open because an argument threw is not a mistake. */
  dropSince(depth: number): void {
    for (const chain of this.#stack.splice(depth)) chain.isOpen = false;
  }

  /** The unfinished chains to report: one for each line that is known, or else the first. */
  takeUnfinished(): OpenChain[] {
    const open = this.#stack.splice(0).filter((chain) => chain.isOpen);
    if (open.length === 0) return [];
    const place = (site: Site | undefined): string | undefined => site && userFrames(site)[0];
    const openSites = new Set(open.map(({ site }) => site));
    // A retry loop leaves a chain open each time that an argument throws, and then finishes it.
    const lastAt = new Map(this.#sites.map((site) => [place(site), site]));
    const unfinished = open.filter(({ site }) => openSites.has(lastAt.get(place(site)) ?? site));
    const traced = unfinished.filter(({ site }) => site && lastAt.get(place(site)) === site);
    return traced.length > 0 ? traced : unfinished.slice(0, 1);
  }
}
