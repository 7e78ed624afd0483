import { isObject } from '../../values/index.js';
import { refuse } from './arguments.js';
import { IdSet } from './disk/id-set.js';
import { LogFile } from './disk/log-file.js';
import { errorEntry } from './entries/error.js';
import { Failures } from './failures.js';
import { LogSection } from './section.js';
import type { LogOptions } from './types.js';
import { Draft } from './xml/draft.js';
import { XmlFormatter, type LogEntry } from './xml/markup.js';

/** Increase this when an element is renamed or changes its meaning. */
const FORMAT_VERSION = 1;

/** The state of one log: its file, and what is counted and remembered until it is closed. */
export class LogState {
  isOpen = true;
  readonly counts = { verdicts: 0, failures: 0, errors: 0 };
  readonly failures: Failures;
  readonly draft: Draft;
  readonly root: LogSection;
  readonly #file: LogFile;
  readonly #ids = new IdSet();
  /** The innermost section that each exception was thrown from. For thrown primitives, only the last is kept. */
  readonly #origins = new WeakMap<object, { thrown: unknown; section: LogSection }>();

  constructor(
    private readonly path: string,
    readonly options: LogOptions,
  ) {
    const { rootName: tag = 'log', indent = 2 } = options;
    this.#file = new LogFile(path);
    const attributes = { version: FORMAT_VERSION };
    this.draft = new Draft(this.#file, new XmlFormatter(indent), { tag, attributes });
    this.root = new LogSection(this.draft.root);
    this.failures = new Failures(path);
    try {
      this.draft.save();
    } catch (thrown) {
      this.close();
      throw thrown;
    }
  }

  /** The section that the running code writes in. */
  get here(): LogSection {
    this.checkOpen();
    return this.root.current;
  }

  checkOpen(): void {
    if (this.isOpen) return;
    refuse(`the log ${this.path} is closed: await whatever writes to it inside openLog's body`);
  }

  write(entry: LogEntry, section = this.here): void {
    this.checkOpen();
    this.draft.add(section.branch, entry);
    this.draft.save();
  }

  /** Remembers the section that an exception came from, to log it there if it later turns out to be uncaught. */
  noteThrow(thrown: unknown, section: LogSection): void {
    if (this.#originOf(thrown)?.isInside(section)) return;
    this.#origins.set(isObject(thrown) ? thrown : this, { thrown, section });
  }

  #originOf(thrown: unknown): LogSection | undefined {
    const origin = this.#origins.get(isObject(thrown) ? thrown : this);
    return Object.is(origin?.thrown, thrown) ? origin?.section : undefined;
  }

  writeError(thrown: unknown, outcome: 'rescued' | 'uncaught', section: LogSection): void {
    this.counts.errors++;
    const origin = outcome === 'uncaught' ? this.#originOf(thrown) : undefined;
    this.write(errorEntry(thrown, outcome, this.options.backtraceFilter), origin ?? section);
  }

  /** Returns false if the id is taken. */
  claim(id: string): boolean {
    return this.#file.attempt(() => this.#ids.add(id));
  }

  finish(): void {
    this.draft.finish(
      this.options.summary ? { tag: 'summary', attributes: this.counts } : undefined,
    );
  }

  close(): void {
    this.isOpen = false;
    this.#ids.close();
    this.draft.close();
  }
}
