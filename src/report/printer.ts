import { type Col, createCol, wantsColour } from '../col/index.js';
import { type Destination, roomIn, streamOf } from './output/destination.js';
import { escapeLine } from './text/escape.js';
import type { Report } from './tree.js';
import type { Visitor } from './walk.js';

/** What a callback returns is printed. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a callback may just count
type Text = string | undefined | void;

/** The callbacks of a reporter. Each may return text to print. */
export interface ReporterCallbacks extends Visitor<Text> {
  /** The run begins. */
  start?(): Text;
  /** The run is over, and this is its whole tree. */
  end?(report: Report): Text;
}

export interface ReporterTools {
  /** Colours only if this reporter's destination is a terminal that wants it. */
  col: Col;
  /** Makes a user's text one line that a terminal or a CI service will only show. */
  escape: (text: string) => string;
}

/** Callbacks, or a function that makes fresh ones for each run. */
export type ReporterDefinition = ReporterCallbacks | ((tools: ReporterTools) => ReporterCallbacks);

const VISITS = ['file', 'context', 'spec', 'incident', 'output', 'note'] as const;
const CALLBACKS: readonly string[] = ['start', ...VISITS, 'end'];

/** A built-in format may also ask how many more bytes its destination takes. */
export type FormatDefinition =
  ReporterCallbacks | ((tools: ReporterTools, room: () => number) => ReporterCallbacks);

export function checkCallbacks(callbacks: unknown): asserts callbacks is ReporterCallbacks {
  const known = `The callbacks are ${CALLBACKS.join(', ')}.`;
  if (typeof callbacks !== 'object' || callbacks === null || 'then' in callbacks) {
    throw new TypeError(
      `defReporter takes an object of callbacks, or a function that returns one. ${known}`,
    );
  }
  for (const [name, value] of Object.entries(callbacks)) {
    if (!CALLBACKS.includes(name)) throw new TypeError(`A reporter has no ${name}. ${known}`);
    if (typeof value !== 'function' && value !== undefined) {
      throw new TypeError(`A reporter's ${name} must be a function`);
    }
  }
}

/** Calls a reporter's callbacks for one run, and gathers the text that they return. */
export class Printer {
  readonly visitor: Visitor = {};
  /** How many specs have been reported so far. */
  specs = 0;
  readonly #callbacks: ReporterCallbacks;
  #text = '';

  constructor(definition: FormatDefinition, destination: Destination | undefined) {
    const stream = streamOf(destination);
    const col = createCol({ enabled: stream !== undefined && wantsColour(stream) });
    this.#callbacks =
      typeof definition === 'function'
        ? definition({ col, escape: escapeLine }, () => roomIn(destination))
        : definition;
    checkCallbacks(this.#callbacks);
    for (const name of VISITS) {
      this.visitor[name] = (...args: unknown[]) => {
        if (name === 'spec') this.specs++;
        this.#call(name, args);
      };
    }
    this.#call('start', []);
  }

  end(report: Report): void {
    this.#call('end', [report]);
  }

  /** Returns the text gathered since the last call. */
  take(): string {
    const text = this.#text;
    this.#text = '';
    return text;
  }

  #call(name: keyof ReporterCallbacks, args: unknown[]): void {
    const callbacks = this.#callbacks as Record<string, (...args: unknown[]) => unknown>;
    const text = callbacks[name]?.(...args);
    if (typeof text === 'string') this.#text += text;
    else if (text instanceof Promise) {
      throw new TypeError(`A reporter's ${name} must return its text, not a promise`);
    } else if (typeof text === 'object' && text !== null) {
      // An object such as col(…).red, which is not yet a string.
      this.#text += (text as { toString(): string }).toString();
    }
  }
}
