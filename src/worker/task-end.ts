// Decides when a worker's task ends: when the event loop is empty, as for any script, or by force when a handle
// that a spec left open keeps the process alive.
import { sourceOf, syntaxOf, timers, walkSyntax } from '../base/index.js';
import { isSpecWaiting, timeLimit } from '../dsl/index.js';
import { restack } from '../failure/index.js';
import { placed } from '../loader/index.js';
import { giveUp, hookKind, type TestRoot, wasGivenUp } from '../node-test/index.js';
import { HEARTBEAT, isLoopEmpty } from '../protocol/index.js';
import { describeHandles, holdingHandles, shortPath } from './handles.js';
import { tellNow } from './pipe.js';
import { running } from './running-tests.js';

/** Milliseconds after the last spec: when to report the open handles, and when to end the process. */
const NAME_AFTER = 2000;
const END_AFTER = 10_000;

const STALLED = 'waits for a promise that nothing is left to settle';

/** The error for a file that is stuck on a promise. It points to the top-level `await`, if there is just one. */
export function stalledFileError(file: string): Error {
  const starts: number[] = [];
  walkSyntax(syntaxOf(file).program, ({ type, start }) => {
    if (type === 'AwaitExpression') starts.push(start);
    return !type.includes('Function');
  });
  const error = restack(new Error(`The file ${STALLED}`), []);
  return starts.length === 1 ? placed(error, file, sourceOf(file).slice(0, starts[0])) : error;
}

/** What `TaskEnd` knows of the host. */
export interface Work {
  /** Undefined until a test or hook is defined. */
  readonly root: TestRoot | undefined;
  readonly file: string;
  /** Whether the top-level code of every file has run to its end. */
  readonly hasLoaded: boolean;
  /** Whether the file may be a plain script, which has no last test to tell when it is over. */
  readonly mayBeScript: boolean;
  /** Whether the task ends right after the last test, without waiting for open handles. */
  readonly endsAtOnce: boolean;
  /** `--force-exit`. */
  readonly forcesExit: boolean;
  /** Called on an empty event loop. Fails a file's pending load or cleanup, and returns whether there was one. */
  stopWaiting(): boolean;
  /** Called when every test and hook so far has ended. A timer may still define more. */
  onTestsEnd(): void;
  /** No more tests will run. Unless `isForced`, the event loop is empty. */
  finish(isForced: boolean): Promise<void>;
}

export class TaskEnd {
  readonly #work: Work;
  #idleFor = 0;
  #isFinishing = false;

  constructor(work: Work) {
    this.#work = work;
    process.on('beforeExit', this.#onEmptyLoop);
    const onBeat = (): void => {
      this.#onBeat();
    };
    timers.setInterval(onBeat, HEARTBEAT).unref();
  }

  /** Whether `process.exit` would lose no results, as in the last hook, or at the end of a plain script. */
  get mayExit(): boolean {
    if (!this.#hasTests) return this.#work.mayBeScript;
    return this.#hasAllResults && (this.#work.hasLoaded || running.length > 0);
  }

  /** For a worker that goes on to another task. */
  reset(): void {
    this.#idleFor = 0;
    this.#isFinishing = false;
  }

  /** Call when the last test, or the loading, may have ended. */
  check(): void {
    // A spec may have removed every listener.
    if (!process.listeners('beforeExit').includes(this.#onEmptyLoop))
      process.on('beforeExit', this.#onEmptyLoop);
    timers.setImmediate(() => {
      if (!this.#isIdle) return;
      const { endsAtOnce, forcesExit } = this.#work;
      // `--force-exit` acts only on open handles. Without any, the process ends by itself, or can run another file.
      if (endsAtOnce || (forcesExit && this.#hasTests && holdingHandles().length > 0))
        this.#finish(true);
      else if (this.#hasTests) this.#work.onTestsEnd();
    });
  }

  get #hasTests(): boolean {
    return this.#work.root?.hasTests ?? false;
  }

  get #hasAllResults(): boolean {
    return this.#work.root?.hasAllResults ?? true;
  }

  get #isIdle(): boolean {
    return running.length === 0 && this.#hasAllResults && this.#work.hasLoaded;
  }

  readonly #onEmptyLoop = (): void => {
    if (!isLoopEmpty()) return;
    // A stuck specdox spec or hook fails itself, and then runs its teardowns.
    if (isSpecWaiting()) return;
    const stuck = this.#isFinishing ? undefined : running.findLast((test) => !wasGivenUp(test));
    if (stuck) giveUp(stuck, `The ${hookKind(stuck) ? 'hook' : 'test'} ${STALLED}`);
    if (stuck ?? this.#work.stopWaiting()) timers.setImmediate(() => undefined);
    else this.#finish(false);
  };

  #onBeat(): void {
    tellNow({ type: 'alive' });
    this.#idleFor = this.#isIdle ? this.#idleFor + HEARTBEAT : 0;
    if (this.#idleFor === 0) return;
    const { file, endsAtOnce, forcesExit } = this.#work;
    const mayEnd = this.#hasTests || !this.#work.mayBeScript;
    // After a timeout, do not report open handles: the timeout already explains them.
    if (endsAtOnce || (mayEnd && (forcesExit || timeLimit.hasGivenUp))) {
      this.#finish(true);
      return;
    }
    if (this.#idleFor !== NAME_AFTER && this.#idleFor < END_AFTER) return;
    const holders = holdingHandles();
    const what = describeHandles(holders);
    if (this.#idleFor === NAME_AFTER) {
      const text = `has no more specs to run, but is kept running by ${what}.`;
      tellNow({ type: 'waiting', text });
    } else if (mayEnd && holders.some(({ isOneShot }) => !isOneShot)) {
      const text =
        `${shortPath(file)} was ended ${END_AFTER / 1000} seconds after its last spec, since it left ${what} open. ` +
        'Close it in a teardown, or use --force-exit.';
      tellNow({ type: 'notice', entry: file, text });
      this.#finish(true);
    }
  }

  #finish(isForced: boolean): void {
    if (this.#isFinishing) return;
    this.#isFinishing = true;
    void this.#work.finish(isForced);
  }
}
