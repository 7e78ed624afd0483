import type { Place } from '../should/boundary/index.js';

/** A spec's contexts, outermost first, and then the spec itself. */
export type Lineage = readonly { title: string; place: Place }[];

/**
 * Set only when the command filters the run. A spec that it refuses is not defined at all, and a
 * context all of whose specs it refuses runs no hook.
 */
export const isSelected: ((spec: Lineage) => boolean) | undefined = undefined;

/** Set only under `--bail`. Once `hasFailed`, specs are skipped and no further `beforeAll` runs. */
export const bail: { hasFailed(): boolean; noteFailure(): void } | undefined = undefined;
