import type { Plan } from '../../protocol/index.js';
import { isFile, isLeftOut, isOwn, type RunnerEvent, wasRelayed } from '../../report/index.js';
import { path } from '../builtins.js';

/** The runner has a test for each process, and a host a suite for each file. */
function standsForFile(data: RunnerEvent['data']): boolean {
  const { name, nesting, file = '', line, column } = data;
  if (nesting > 0) return false;
  if (line === 1 && column === 1) return file === path.resolve(name) && !wasRelayed(data);
  return isOwn(file) && isFile(name);
}

/**
 * Keeps events from the reporters until there is something to report, so that a run which
 * selects nothing never prints a summary with "0 failures".
 */
export class FirstSpec {
  /** Whether a spec was selected, or something failed. */
  wasFound = false;
  #held: RunnerEvent[] | undefined = [];
  readonly #chosenMarker: string | undefined;
  readonly #emit: (event: RunnerEvent) => void;

  constructor({ chosenMarker }: Plan, emit: (event: RunnerEvent) => void) {
    this.#chosenMarker = chosenMarker;
    this.#emit = emit;
  }

  get isHolding(): boolean {
    return this.#held !== undefined;
  }

  take(event: RunnerEvent): void {
    this.wasFound ||= this.#isFinding(event);
    if (this.wasFound || this.#isUrgent(event)) this.release();
    if (this.#held) this.#held.push(event);
    else this.#emit(event);
  }

  release(): void {
    const held = this.#held;
    this.#held = undefined;
    held?.forEach((event) => {
      this.#emit(event);
    });
  }

  /** What a slow spec prints must not wait for its result. */
  #isUrgent({ type }: RunnerEvent): boolean {
    return type.startsWith('test:std') && (!this.#chosenMarker || isFile(this.#chosenMarker));
  }

  #isFinding({ type, data }: RunnerEvent): boolean {
    if (type === 'test:fail') return true;
    // Whether a filter chose a test shows only in its result.
    if (type !== (this.#chosenMarker ? 'test:pass' : 'test:enqueue')) return false;
    return !standsForFile(data) && data.details?.type !== 'suite' && !isLeftOut(data);
  }
}
