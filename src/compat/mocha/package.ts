// What `import … from 'mocha'` gives where mocha is not installed.
import { tdd } from './interfaces.js';
import * as bdd from './words.js';

export * from './words.js';
export const { suite, test, suiteSetup, suiteTeardown, setup, teardown } = tdd;

/** Under `--delay`, starts the run. */
export function run(): void {
  (globalThis as { run?: () => void }).run?.();
}

export default { ...bdd, ...tdd, run };
