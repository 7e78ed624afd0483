// node:test lets a file pass that exits early with code 0, and fails one that leaves another code
// without saying why. This explains both.
import { nodeFilters } from '../base/index.js';
import { callerFrames, restack } from '../failure/index.js';
import { atExit, currentWorker } from '../protocol/index.js';
import { type Owner, reportIncident } from '../should/index.js';
import { currentEntry } from './entry.js';
import { nodeSawFailure } from './internals.js';
import { nodeForcesExit } from './node-versions.js';
import { hasLostResults } from './result-stream.js';

/** How many specs are defined and have not begun, and the owners of those that are running. */
export const specs = { waiting: 0, running: new Set<Owner>() };

/** The last spec or hook that changed `process.exitCode`, and the code that it left. */
let exitCodeSetter: { owner: Owner; code: unknown } | undefined;

export function noteExitCode(owner: Owner): void {
  // The command's workers do the same for every test.
  if (currentWorker()) return;
  exitCodeSetter = process.exitCode ? { owner, code: process.exitCode } : undefined;
}

const LOST =
  'node:test could not write all the results of this file. Its streams stop when process.nextTick ' +
  'is faked: leave nextTick out of the fake timers, or run the file with the specdox command';

function onExit(code: number): void {
  // The listener runs inside process.exit, so the stack shows whether the user's code called it.
  const frames = callerFrames();
  const isCalled = frames.length > 0;
  const [owner = { entry: currentEntry(), titles: [] }] = specs.running;
  const exitedEarly = (message: string): void => {
    reportIncident(owner, restack(new Error(message), frames), { exitedEarly: true });
  };
  const called = (when: string): string =>
    `process.exit(${code}) was called ${when}: remove the call, or mock process.exit`;

  const left = specs.running.size + (isCalled && !nodeFilters ? specs.waiting : 0);
  if (left > 0) {
    const count = left === 1 ? '1 spec' : `${left} specs`;
    if (isCalled || code === 0) exitedEarly(called(`with ${count} still to finish`));
  } else if (hasLostResults(isCalled || nodeForcesExit)) {
    if (isCalled || code === 0)
      exitedEarly(isCalled ? called('before the results had been written') : LOST);
  } else if (code !== 0 && exitCodeSetter && !isCalled && !nodeSawFailure()) {
    const message = `process.exitCode was left at ${String(exitCodeSetter.code)}, which fails the file: set it back to undefined in a teardown`;
    reportIncident(exitCodeSetter.owner, restack(new Error(message), []));
  }
}

export function watchExit(): void {
  atExit(onExit);
}
