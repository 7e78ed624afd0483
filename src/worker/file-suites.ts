// A file loads only when the one before it has run, so that their top-level code never overlaps.
// Its suite is defined earlier, since node:test runs the root's `after` hooks as soon as it has
// nothing queued.
import { type Root, suiteBeingDefined, type Test } from './internals.js';

// Taken now, since a spec may mock it.
const { setImmediate } = globalThis;

const STALLED = 'The file waits for a promise that nothing is left to settle';

export async function oneFileAtATime(
  root: Root,
  files: string[],
  load: (file: string) => Promise<void>,
  afterEachFile: () => void,
): Promise<void> {
  const { describe } = process.getBuiltinModule('node:test');
  let running: AbortController | undefined;

  // When the process runs out of work node:test gives up the whole run. We give up one file.
  process.off('beforeExit', root.harness.teardown).on('beforeExit', function giveUp() {
    if (running && !running.signal.aborted) {
      running.abort(new Error(STALLED));
      setImmediate(() => undefined);
    } else {
      process.off('beforeExit', giveUp);
      root.harness.teardown(true);
    }
  });

  let previous: Promise<unknown> = Promise.resolve();
  for (const file of files) {
    const turn = previous;
    const controller = new AbortController();
    const { signal } = controller;
    root.entryFile = file;
    await new Promise<void>((defineNext) => {
      let suite: Test;
      previous = describe(file, { signal }, async () => {
        suite = suiteBeingDefined();
        await turn;
        // Lets the reporters, and a Ctrl-C, be heard between files that never wait.
        await new Promise((resolve) => setImmediate(resolve));
        running = controller;
        // So that what the file prints as it loads is known to be its own. The first is not
        // queued until it has loaded, and needs no such help.
        if (file !== files[0]) suite.reportStarted();
        await new Promise((resolve, reject) => {
          signal.addEventListener('abort', resolve);
          suite.runInAsyncScope(() => load(file)).then(resolve, reject);
        }).finally(defineNext);
      }).then(() => {
        // node:test would keep every test to the end of the run, for the collector to copy about.
        if (suite.finished) suite.subtests = [];
        afterEachFile();
      });
    });
  }
  await previous;
  running = undefined;
}
