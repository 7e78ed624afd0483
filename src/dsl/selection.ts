import type { Place } from '../protocol/index.js';

/** A spec's contexts, outermost first, and then the spec itself. */
export type Lineage = readonly { title: string; place: Place }[];

/**
 * Set only when the command filters the run. A spec that it refuses is not defined at all, and a
 * context all of whose specs it refuses runs no hook.
 */
export let isSelected: ((spec: Lineage) => boolean) | undefined;

/** Set only under `--bail`. Once `hasFailed`, specs are skipped and no further `beforeAll` runs. */
export let bail: { hasFailed(): boolean } | undefined;

/** The command calls this before each spec file loads. */
export function select(filter: typeof isSelected, bailing: typeof bail): void {
  isSelected = filter;
  bail = bailing;
}
