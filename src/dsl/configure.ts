import { shuffled } from '../base/index.js';
import { reorderTests, type Test } from './internals.js';

/** What the command's options mean for specs that do not say otherwise. */
export const specDefaults = { retry: 0, isShuffled: false };

interface SpecConfiguration {
  retry?: number | undefined;
  shuffleSeed?: number | undefined;
}

/** Call it once, before the first spec file loads. */
export function configureSpecs({ retry = 0, shuffleSeed }: SpecConfiguration): void {
  specDefaults.retry = retry;
  specDefaults.isShuffled = shuffleSeed !== undefined;
  if (shuffleSeed !== undefined) shuffle(shuffleSeed);
}

/**
 * A test's rank depends on the seed and its title alone. So two specs keep their order when a
 * filter leaves others out, and on any machine.
 */
function shuffle(seed: number): void {
  const path = process.getBuiltinModule('node:path');
  // The command wraps a file in a suite that is named by its path, and orders those itself.
  const isFile = ({ name, parent, root }: Test): boolean =>
    parent === root && path.isAbsolute(name);
  reorderTests(
    (test) => !isFile(test),
    (tests) => shuffled(tests, seed, ({ name }) => name),
  );
}
