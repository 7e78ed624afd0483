// Mocha's rules for `.only`, applied under `--mocha` once every file has loaded.
import { NOT_SELECTED } from '../../protocol/index.js';
import type { Suite } from './suite.js';

const holdsOnly = ({ tests, suites }: Suite): boolean =>
  tests.some(({ isOnly }) => isOnly) || suites.some((suite) => suite.isOnly || holdsOnly(suite));

export function focus(suite: Suite): void {
  if (!holdsOnly(suite)) return;
  const hasOnlyTest = suite.tests.some(({ isOnly }) => isOnly);
  for (const test of suite.tests) test.isOutOfFocus = !test.isOnly;
  for (const nested of suite.suites) {
    if (!hasOnlyTest && (nested.isOnly || holdsOnly(nested))) focus(nested);
    else nested.stop(NOT_SELECTED);
  }
}
