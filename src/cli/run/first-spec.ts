import type { RunnerEvent } from '../../report/index.js';
import type { Reporting } from './reporting.js';

/**
 * Keeps events from the reporters until there is something to report, so that a run which
 * selects nothing never prints a summary with "0 failures".
 */
export class FirstSpec {
  /** Whether a spec was selected, or something failed. */
  wasFound = false;
  #held: RunnerEvent[] | undefined = [];
  readonly #hasChosen: (() => boolean) | undefined;
  readonly #reporting: Reporting;

  /** With a filter, `hasChosen` tells whether it has let any test run. */
  constructor(hasChosen: (() => boolean) | undefined, reporting: Reporting) {
    this.#hasChosen = hasChosen;
    this.#reporting = reporting;
  }

  get isHolding(): boolean {
    return this.#held !== undefined;
  }

  take(event: RunnerEvent): void {
    const hasFailed =
      event.type === 'test:fail' ||
      event.data.specdox?.some(({ type }) => type === 'incident') === true;
    this.wasFound ||= hasFailed || (this.#hasChosen?.() ?? isSpecResult(event));
    // Release on output too, so that what a slow spec prints is shown before its result.
    if (this.wasFound || (!this.#hasChosen && event.type.startsWith('test:std'))) this.release();
    if (this.#held) this.#held.push(event);
    else this.#reporting.emit(event);
  }

  release(): void {
    const held = this.#held;
    this.#held = undefined;
    held?.forEach(this.#reporting.emit);
  }
}

/** Only a worker's events have `entryFile`, so this excludes the command's own test for each file. */
const isSpecResult = ({ type, data }: RunnerEvent): boolean =>
  type === 'test:pass' && data.entryFile !== undefined && data.details?.type !== 'suite';
