// The life of a log, from opening its file to closing it, however the body or the process ends.
import { reportStray } from '../should/ledger/strays.js';
import { captureSite } from '../should/place.js';
import { show } from '../should/show.js';
import { pathOf, readOptions, refuse } from './arguments.js';
import { Book } from './book.js';
import { MOST_KEPT, oneError } from './failures.js';
import { methodsOf } from './methods.js';
import type { Outcome } from './outcome.js';
import { afterBody } from './outcome.js';
import type { Watcher } from './process-end.js';
import { unwatch, watch } from './process-end.js';
import { Sections } from './sections.js';
import type { Log, LogOptions, LogResult } from './types.js';
import { claimId, startVerdict } from './verdicts.js';

const { isAsyncFunction } = process.getBuiltinModule('node:util').types;

const ERROR_VERDICT_ID = 'error_count';

class OpenLog implements Watcher {
  readonly #site = captureSite(10);
  readonly #sections: Sections;

  constructor(private readonly book: Book) {
    this.#sections = new Sections(book);
    if (book.options.errorVerdict) claimId(book, ERROR_VERDICT_ID);
  }

  run(body: (log: Log) => unknown): unknown {
    const { book } = this;
    const log = methodsOf(book, this.#sections);
    watch(this);
    return afterBody(
      () => book.root.run(() => body(log)),
      (outcome) => this.#end(outcome),
    );
  }

  onUncaught(thrown: unknown, isFatal: boolean): void {
    const { book } = this;
    // One that is handled, as node:test's are, may have nothing to do with this log.
    if (!isFatal && book.root.entered === undefined) return;
    try {
      book.writeError(thrown, 'uncaught', book.here);
    } catch {
      // Throwing here would hide the user's error. Closing the log meets this one again.
    }
  }

  onExit(code: number): void {
    const { book } = this;
    const unwritten = this.#close(() => {
      this.#sections.cutShort();
      book.write({ tag: 'exit', attributes: { code } }, book.root);
    });
    for (const error of [...book.failures.unclaimed, ...unwritten]) {
      reportStray(book.root.ledger.owner, error);
    }
  }

  #end({ threw, value }: Outcome): unknown {
    const { book } = this;
    const errors = threw ? [value] : [];
    const unwritten = this.#close(() => {
      const mistakes = this.#sections.cutShort();
      // After a throw, what was left open is no mistake: the code that would await it never ran.
      if (!threw) errors.push(...mistakes.slice(0, MOST_KEPT));
      for (const error of errors) book.writeError(error, 'uncaught', book.root);
    });
    // An exception is thrown on as it is. The file has the verdicts that failed before it.
    const all = new Set([...errors, ...(threw ? [] : book.failures.unclaimed), ...unwritten]);
    if (all.size > 0) throw oneError([...all]);
    return value;
  }

  /** Returns what went wrong in writing the last entries, if anything did. */
  #close(writeLast: () => void): unknown[] {
    const { book } = this;
    unwatch(this);
    try {
      writeLast();
      if (book.options.errorVerdict) {
        book.root.run(() => {
          const chain = startVerdict(
            book,
            ERROR_VERDICT_ID,
            book.counts.errors,
            openLog,
            this.#site,
          );
          (chain as { equal(count: number): boolean }).equal(0);
        });
      }
      book.finish();
      return [];
    } catch (thrown) {
      return [thrown];
    } finally {
      book.close();
    }
  }
}

function open(path: unknown, options: unknown, body: unknown): unknown {
  if (typeof body !== 'function') {
    refuse(`write openLog(path, options?, (log) => { … }): its body is ${show(body)}`);
  }
  const book = new Book(pathOf(path), readOptions(options));
  return new OpenLog(book).run(body as (log: Log) => unknown);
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
    return open(path, options, body);
  } catch (thrown) {
    // Whoever gives an async body expects a promise, even if the file cannot be opened.
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors
    if (isAsyncFunction(body)) return Promise.reject(thrown);
    throw thrown;
  }
}
