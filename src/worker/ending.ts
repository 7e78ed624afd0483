// How a worker's task ends: when the event loop has nothing left, as any script does, or by force
// when something that a spec left open holds the process.
import { timers } from '../base/index.js';
import { isSpecWaiting, timeLimit } from '../dsl/index.js';
import { HEARTBEAT, isLoopEmpty, type Plan } from '../protocol/index.js';
import { describeHandles, holdingHandles } from './handles.js';
import { giveUp, type Root } from './internals.js';
import { looksLikeSpecs } from './load-file.js';
import { tellNow } from './pipe.js';
import { running } from './steps.js';
import { shortPath } from './working-folder.js';

// Taken now, since a spec may mock them.
const exit = process.exit.bind(process);

/** In milliseconds after the last spec: when to say what holds the process, and when to end it. */
const NAME_AFTER = 2000;
const END_AFTER = 10_000;

export const STALLED = 'waits for a promise that nothing is left to settle';

/** The part of a task that depends on how files are isolated. */
export interface Work {
  /** Whether the top-level code of every file has run to its end. */
  hasLoaded(): boolean;
  /** Called when the event loop is empty and no test can be given up. True if it goes on. */
  giveUpFile?(): boolean;
  /** No more tests will run. Unless `isForced`, the event loop is empty. */
  finish(isForced: boolean): Promise<void>;
  /** The file that a notice is about. */
  file(): string;
}

export class Ending {
  root: Root | undefined;
  readonly #plan: Plan;
  readonly #work: Work;
  #idleFor = 0;
  #isFinishing = false;

  constructor(plan: Plan, work: Work) {
    this.#plan = plan;
    this.#work = work;
    process.on('beforeExit', this.#onEmptyLoop);
    timers
      .setInterval(() => {
        this.#onBeat();
      }, HEARTBEAT)
      .unref();
  }

  /** Whether `process.exit` loses nothing, as in the last hook, or at the end of a plain script. */
  get mayExit(): boolean {
    if (!this.#hasTests) return this.#isPlainScript;
    return this.#hasAllResults && (this.#work.hasLoaded() || running.length > 0);
  }

  /** Takes over from node:test, which would give up all the tests, or from 24 on wait for ever. */
  adopt(root: Root): void {
    this.root = root;
    process.off('beforeExit', root.harness.teardown);
  }

  /** For a worker that goes on to another task. */
  reset(): void {
    [this.#idleFor, this.#isFinishing, timeLimit.hasGivenUp] = [0, false, false];
  }

  /** Call when the last test, or the loading, may have ended. */
  check(): void {
    // A spec may have removed every listener.
    if (!process.listeners('beforeExit').includes(this.#onEmptyLoop))
      process.on('beforeExit', this.#onEmptyLoop);
    timers.setImmediate(() => {
      if (!this.#isIdle || !this.#plan.forceExit) return;
      // With nothing to hold it, the process ends by itself, or can serve another file.
      if (this.#hasTests && holdingHandles().length > 0) this.#force();
    });
  }

  get #hasTests(): boolean {
    return Boolean(this.root?.subtests.length);
  }

  get #hasAllResults(): boolean {
    return this.root?.subtests.every(({ finished }) => finished) ?? true;
  }

  /** Such a file has no last test to tell when its work is over. */
  get #isPlainScript(): boolean {
    const isAlone = this.#plan.isolate !== 'none' && !this.#plan.mocha;
    return isAlone && !this.#hasTests && !looksLikeSpecs(this.#work.file());
  }

  get #isIdle(): boolean {
    return running.length === 0 && this.#hasAllResults && this.#work.hasLoaded();
  }

  readonly #onEmptyLoop = (): void => {
    if (!isLoopEmpty()) return;
    // A spec or hook of specdox's gives itself up, and then runs its teardowns.
    if (this.#isFinishing || isSpecWaiting()) return;
    const stuck = running.findLast(({ signal }) => !signal.aborted);
    if (stuck) giveUp(stuck, `The ${stuck.hookType ? 'hook' : 'test'} ${STALLED}`);
    if (stuck ?? this.#work.giveUpFile?.()) timers.setImmediate(() => undefined);
    else void this.#finish(false);
  };

  #onBeat(): void {
    tellNow({ type: 'alive' });
    this.#idleFor = this.#isIdle ? this.#idleFor + HEARTBEAT : 0;
    if (this.#idleFor === 0) return;
    const mayEnd = !this.#isPlainScript;
    // What a spec was waiting for when it timed out is no news.
    if (mayEnd && (timeLimit.hasGivenUp || this.#plan.forceExit)) {
      this.#force();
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
        `${shortPath(this.#work.file())} was ended ${END_AFTER / 1000} seconds after its last spec, since it left ${what} open. ` +
        'Close it in a teardown, or use --force-exit.';
      tellNow({ type: 'notice', entry: this.#work.file(), text });
      this.#force();
    }
  }

  async #finish(isForced: boolean): Promise<void> {
    if (this.#isFinishing) return;
    this.#isFinishing = true;
    await this.#work.finish(isForced);
  }

  #force(): void {
    void this.#finish(true).then(() => exit());
  }
}
