// What the command's options mean for the specs of this process. Under `node --test` none is set.
import { shuffled } from '../base/index.js';
import { reorderTests } from '../node-test/index.js';
import type { Place, Plan } from '../protocol/index.js';

/** The defaults for specs that do not set these options. */
export const specDefaults = { retry: 0, repeat: 1, isShuffled: false, isListing: false };

/** Call it once, before the first spec file loads. */
export function configureSpecs(plan: Plan): void {
  const { retry = 0, repeat = 1, shuffleSeed, list: isListing, isolate } = plan;
  Object.assign(specDefaults, { retry, repeat, isShuffled: shuffleSeed !== undefined, isListing });
  if (shuffleSeed === undefined) return;
  reorderTests(
    // Files that share a process are suites at the top level, and the command has ordered those.
    ({ parent }) => isolate !== 'none' || Boolean(parent?.parent),
    (tests) => shuffled(tests, shuffleSeed, ({ name }) => name),
  );
}

export const timeLimit = {
  /** `--timeout`. */
  ms: undefined as number | undefined,
  /** Whether a test or hook may have been left waiting, which would keep the process alive. */
  hasGivenUp: false,
};

/** The node:test options that exempt a test or hook from `--timeout`, for one that times itself. */
export const unlimited = (): { timeout?: number } =>
  timeLimit.ms === undefined ? {} : { timeout: Infinity };

/** A spec's contexts, outermost first, and then the spec itself. */
export type Lineage = readonly {
  title: string;
  place: Place;
  tags?: readonly string[] | undefined;
}[];

/**
 * Set only when the command filters the run. A spec that the filter rejects is not defined at all. If it rejects
 * all the specs of a context, the context's hooks do not run.
 */
export let isSelected: ((spec: Lineage) => boolean) | undefined;

/** Set only under `--bail`. Once `hasFailed`, specs are skipped and no further `beforeAll` runs. */
export let bail: { hasFailed(): boolean } | undefined;

/** The command calls this before each spec file loads. */
export function select(filter: typeof isSelected, bailing: typeof bail): void {
  isSelected = filter;
  bail = bailing;
}
