// The life of a log, from opening its file to closing it, however the body or the process ends.
import { types } from '../../base/index.js';
import { afterBody, type Completion } from '../../dsl/index.js';
import { captureSite } from '../../failure/index.js';
import { isExiting } from '../../protocol/index.js';
import { show } from '../../values/index.js';
import { pathOf, readOptions, refuse } from './arguments.js';
import { LogState } from './log-state.js';
import { MOST_KEPT, oneError } from './failures.js';
import { methodsOf } from './methods.js';
import { Sections } from './sections.js';
import type { Log, LogOptions, LogResult } from './types.js';
import { claimId, startVerdict } from './verdicts.js';

const ERROR_VERDICT_ID = 'error_count';

/** The logs to close if the process ends. While there is none, the process has no listener of ours. */
const openLogs = new Set<OpenLog>();

function onUncaught(thrown: unknown): void {
  const isHandled =
    process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback();
  for (const log of openLogs) log.onUncaught(thrown, !isHandled);
}

function onExit(code: number): void {
  if (isExiting()) for (const log of openLogs) log.onExit(code);
}

class OpenLog {
  readonly #site = captureSite(10);
  readonly #sections: Sections;

  constructor(private readonly state: LogState) {
    this.#sections = new Sections(state);
    if (state.options.errorVerdict) claimId(state, ERROR_VERDICT_ID);
  }

  run(body: (log: Log) => unknown): unknown {
    const { state } = this;
    const log = methodsOf(state, this.#sections);
    if (openLogs.size === 0) process.on('exit', onExit).on('uncaughtExceptionMonitor', onUncaught);
    openLogs.add(this);
    return afterBody(
      () => state.root.run(() => body(log)),
      (completion) => this.#end(completion),
    );
  }

  onUncaught(thrown: unknown, isFatal: boolean): void {
    const { state } = this;
    // An error that node:test or another listener handles may have nothing to do with this log.
    if (!isFatal && state.root.entered === undefined) return;
    try {
      state.writeError(thrown, 'uncaught', state.here);
    } catch {
      // Throwing here would hide the user's error. Closing the log throws the write error again.
    }
  }

  onExit(code: number): void {
    const { state } = this;
    const unwritten = this.#close(() => {
      this.#sections.cutShort();
      state.write({ tag: 'exit', attributes: { code } }, state.root);
    });
    for (const error of [...state.failures.unclaimed, ...unwritten]) {
      state.root.verdicts.caller.failRun(error);
    }
  }

  #end({ threw, value }: Completion): unknown {
    const { state } = this;
    const errors = threw ? [value] : [];
    const unwritten = this.#close(() => {
      const mistakes = this.#sections.cutShort();
      // If the body threw, unfinished sections are not mistakes: the code that would await them never ran.
      if (!threw) errors.push(...mistakes.slice(0, MOST_KEPT));
      for (const error of errors) state.writeError(error, 'uncaught', state.root);
    });
    // If the body threw, rethrow without the unclaimed verdict failures. The file still records those.
    const all = new Set([...errors, ...(threw ? [] : state.failures.unclaimed), ...unwritten]);
    if (all.size > 0) throw oneError([...all]);
    return value;
  }

  /** Returns what went wrong in writing the last entries, if anything did. */
  #close(writeLast: () => void): unknown[] {
    const { state } = this;
    openLogs.delete(this);
    if (openLogs.size === 0)
      process.off('exit', onExit).off('uncaughtExceptionMonitor', onUncaught);
    try {
      writeLast();
      if (state.options.errorVerdict) {
        state.root.run(() => {
          const { errors } = state.counts;
          const chain = startVerdict(state, ERROR_VERDICT_ID, errors, openLog, this.#site);
          (chain as { equal(count: number): boolean }).equal(0);
        });
      }
      state.finish();
      return [];
    } catch (thrown) {
      return [thrown];
    } finally {
      state.close();
    }
  }
}

/**
 * Writes an XML log at `path` while `body` runs, and gives what the body gives: a promise of it, if
 * the body is async. However the body ends, the file is closed whole.
 *
 * @example
 * await openLog('log.xml', { summary: true }, async (log) => {
 *   await log.section('Checkout', DURATION, async () => {
 *     log.verdict('total', await cart.total()).equal(42);
 *   });
 * });
 */
export function openLog<Result>(path: string | URL, body: (log: Log) => Result): LogResult<Result>;
export function openLog<Result>(
  path: string | URL,
  options: LogOptions | undefined,
  body: (log: Log) => Result,
): LogResult<Result>;
export function openLog(path: unknown, ...rest: unknown[]): unknown {
  const [options, body] = rest.length < 2 ? [undefined, rest[0]] : rest;
  try {
    if (typeof body !== 'function')
      refuse(`write openLog(path, options?, (log) => { … }): its body is ${show(body)}`);
    const state = new LogState(pathOf(path), readOptions(options));
    return new OpenLog(state).run(body as (log: Log) => unknown);
  } catch (thrown) {
    // Whoever gives an async body expects a promise, even if the file cannot be opened.
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors
    if (types.isAsyncFunction(body)) return Promise.reject(thrown);
    throw thrown;
  }
}
