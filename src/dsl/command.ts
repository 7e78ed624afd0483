// What the command's options mean for the specs of this process. Under `node --test` none is set.
import { path, shuffled } from '../base/index.js';
import { type DefinedTest, reorderTests } from '../node-test/index.js';
import type { Place } from '../protocol/index.js';

/** For specs that do not say otherwise. */
export const specDefaults = { retry: 0, repeat: 1, isShuffled: false };

interface SpecConfiguration {
  retry?: number | undefined;
  repeat?: number | undefined;
  shuffleSeed?: number | undefined;
}

/** Call it once, before the first spec file loads. */
export function configureSpecs({ retry = 0, repeat = 1, shuffleSeed }: SpecConfiguration): void {
  Object.assign(specDefaults, { retry, repeat, isShuffled: shuffleSeed !== undefined });
  if (shuffleSeed === undefined) return;
  const isFile = ({ name, parent, root }: DefinedTest): boolean =>
    parent === root && path.isAbsolute(name);
  reorderTests(
    (test) => !isFile(test),
    (tests) => shuffled(tests, shuffleSeed, ({ name }) => name),
  );
}

export const timeLimit = {
  /** `--timeout`. */
  ms: undefined as number | undefined,
  /** Whether a test or hook may have been left waiting, which would keep the process alive. */
  hasGivenUp: false,
};

/** The options that lift `--timeout` from a test or hook of node:test, which then keeps its own time. */
export const unlimited = (): { timeout?: number } =>
  timeLimit.ms === undefined ? {} : { timeout: Infinity };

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
