// node:test sends its results through streams, which stall for ever under a fake `process.nextTick` and lose
// output to a stubbed `stdout.write`. So results are buffered, and released in a separate turn of the event loop,
// where no spec's code runs and the real functions can be put back.
import type { Readable } from 'node:stream';
import { timers } from '../../base/index.js';
import { replace } from './process.js';
import { nodeRoot } from './tests.js';

let ticks = 0;
let draining: Promise<void> | undefined;

/** Installs the real `nextTick` until the streams have stopped calling it. */
function drain(): Promise<void> {
  const run = async (): Promise<void> => {
    const putBack = replace(process, 'nextTick', (...args: Parameters<typeof process.nextTick>) => {
      ticks++;
      timers.nextTick(...args);
    });
    // A tick may settle a promise that schedules the next, so one quiet round proves nothing.
    for (let quietRounds = 0; quietRounds < 2;) {
      const before = ticks;
      await new Promise(timers.nextTick);
      quietRounds = ticks === before ? quietRounds + 1 : 0;
    }
    putBack();
    draining = undefined;
  };
  return (draining ??= run());
}

const held: unknown[] = [];
/** The stream that writes the report to stdout. */
let report: Readable | undefined;
let hasEnded = false;
let isStarting = false;
let hasFailed = false;

function keepFromStubs(source: Readable): void {
  const { stdout } = process;
  const { write } = Object.getPrototypeOf(stdout) as { write: unknown };
  let putBack: (() => void) | undefined;
  report = source;
  // Make writes synchronous: on a full pipe, the streams would resume under the fakes, or miss a forced exit. No
  // public API does this. On a Node without `setBlocking`, `hasLostResults` detects any loss.
  (stdout as { _handle?: { setBlocking?: (on: boolean) => void } })._handle?.setBlocking?.(true);
  source.prependListener('data', () => (putBack = replace(stdout, 'write', write)));
  source.on('data', () => putBack?.());
}

/** Call it once, just before the first spec or context is defined. */
export function protectResults(): void {
  isStarting = true;
  // A file may install its fakes as it loads, and node:test connects its streams just after that.
  timers.queueMicrotask(() => void drain());
  const onPipe = (source: Readable): void => {
    if (source.constructor.name !== 'Duplex') return;
    process.stdout.off('pipe', onPipe);
    if (isStarting) keepFromStubs(source);
  };
  process.stdout.on('pipe', onPipe);

  const { reporter } = nodeRoot();
  const push = reporter.push.bind(reporter);
  let turn: NodeJS.Immediate | undefined;
  const release = (): void => {
    timers.clearImmediate(turn);
    turn = undefined;
    void drain();
    for (const event of held.splice(0)) push(event);
  };
  reporter.push = (event: { type: string; data: { todo?: unknown } } | null) => {
    held.push(event);
    hasFailed ||= event?.type === 'test:fail' && event.data.todo === undefined;
    hasEnded = event === null;
    if (hasEnded) release();
    else turn ??= timers.setImmediate(release);
    return true;
  };
}

/** A promise that node:test's streams have started. The first spec or hook awaits it, since it may install fakes. */
export function streamsStarting(): Promise<void> | undefined {
  return isStarting ? drain().then(() => void (isStarting = false)) : undefined;
}

/** At exit: whether node:test has results that it will never write. */
export const hasLostResults = (wasForced: boolean): boolean =>
  held.length > 0 || (!wasForced && hasEnded && report?.readableEnded === false);

/** Whether node:test has reported a failure, for which it sets the exit code itself. */
export const hasToldOfFailure = (): boolean => hasFailed;
