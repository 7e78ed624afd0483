import { announce } from '../protocol/index.js';
import type { RunnerEvent } from './events/event.js';
import { LiveReport } from './live.js';
import { claimDestination, type Destination } from './output/destination.js';
import { Printer, checkCallbacks } from './printer.js';
import type { FormatDefinition, ReporterDefinition } from './printer.js';
import type { Report } from './tree.js';
import { walk } from './walk.js';

/** What `--test-reporter` loads, and what the stream of `run()` can be composed with. */
export type Reporter = (events: AsyncIterable<unknown>) => AsyncGenerator<string, void>;

/** A `Symbol.for`, since the command and a user's reporter may load different copies of specdox. */
const DEFINITION = Symbol.for('specdox.reporter');

const starters = new WeakMap<object, () => LiveReport>();

/**
 * Makes a node:test reporter from callbacks on the result tree. Export it as a module's default.
 *
 * ```js
 * export default defReporter({
 *   spec: ({ status, title }) => `${status} ${title}\n`,
 *   end: ({ totals }) => `${totals.failures} failed\n`,
 * });
 * ```
 */
export function defReporter(definition: ReporterDefinition): Reporter {
  return defFormat(undefined, definition);
}

/** `defReporter` for a built-in format, whose name finds its `--test-reporter` flag. */
export function defFormat(name: string | undefined, definition: FormatDefinition): Reporter {
  if (typeof definition !== 'function') checkCallbacks(definition);
  // Do not announce from a spec process that only imports a format: the real reporter would lose its messages.
  if (process.env.NODE_TEST_CONTEXT === undefined) announce();
  const stack = name === undefined ? new Error().stack : undefined;
  const start = (): LiveReport => new LiveReport(definition, claimDestination(name, stack));

  async function* reporter(events: AsyncIterable<unknown>): AsyncGenerator<string, void> {
    const live = start();
    for await (const event of events) {
      const text = live.take(event as RunnerEvent);
      if (text !== '') yield text;
    }
    const rest = live.end();
    if (rest !== '') yield rest;
  }
  starters.set(reporter, start);
  return Object.defineProperty(reporter, DEFINITION, { value: definition });
}

/**
 * Starts a reporter that this copy of specdox made, for a caller that will feed it by plain calls.
 * As a generator it would cost several promises an event.
 */
export const startLive = (reporter: object): LiveReport | undefined => starters.get(reporter)?.();

/** Whether `defReporter` made this reporter. Only such a reporter can be passed to `replay`. */
export const isReplayable = (reporter: unknown): reporter is Reporter =>
  typeof reporter === 'function' && DEFINITION in reporter;

/** The text that `reporter` would have printed for the run that gave `report`. */
export function replay(reporter: Reporter, report: Report, destination: Destination): string {
  const definition = Reflect.get(reporter, DEFINITION) as FormatDefinition;
  const printer = new Printer(definition, destination);
  walk(report.files, printer.visitor);
  printer.end(report);
  return printer.take();
}
