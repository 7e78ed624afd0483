import { hasTestsFor, type Runner } from '../cli/index.js';
import { jest } from './jest/runner.js';
import { mocha } from './mocha/command/runner.js';
import { vitest } from './vitest/runner.js';

/** To depend on a runner does not imply it. The project must also have tests for it. */
const impliedByTests = (runner: Runner, modules: RegExp): Runner => ({
  ...runner,
  translate: async (argv, isAskedFor) =>
    isAskedFor || (await hasTestsFor(modules, argv))
      ? runner.translate(argv, isAskedFor)
      : undefined,
});

/** Where a project uses several, the first that claims its tests runs them. */
export const RUNNERS: Runner[] = [
  mocha,
  impliedByTests(vitest, /^vitest$/),
  impliedByTests(jest, /^@jest\/globals$/),
];
