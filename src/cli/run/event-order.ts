// Formats are given the stream of events that `node --test` would give them: one process after
// another, in the order of the files, and then the summing-up.
import type { EventData, RunnerEvent } from '../../report/index.js';

export type Emit = (event: RunnerEvent) => void;

/** The events of one process, which wait while those of an earlier one are still coming. */
export interface Lane {
  waiting: RunnerEvent[];
  isOver: boolean;
}

const CANCELLED: unknown[] = ['cancelledByParent', 'testAborted', 'testTimeoutFailure'];

/** The data has no prototype, which is how a reporter recognises the runner's own events. */
export const runnerEvent = (type: string, data: object): RunnerEvent => ({
  type,
  data: Object.assign(Object.create(null) as RunnerEvent['data'], { nesting: 0 }, data),
});

function counterOf({ type, data }: RunnerEvent) {
  if (data.skip !== undefined) return 'skipped';
  if (data.todo !== undefined) return 'todo';
  if (type === 'test:pass') return 'passed';
  return CANCELLED.includes(data.details?.error?.failureType) ? 'cancelled' : 'failed';
}

export class EventOrder {
  readonly #emit: Emit;
  readonly #lanes: Lane[] = [];
  readonly #startedAt = performance.now();
  readonly #counts = {
    ...{ tests: 0, failed: 0, passed: 0, cancelled: 0, skipped: 0, todo: 0 },
    ...{ topLevel: 0, suites: 0 },
  };
  #isSuccess = true;

  constructor(emit: Emit) {
    this.#emit = emit;
  }

  /** Adds a lane at the end, or right behind the unfinished lane `after`. */
  add(after?: Lane): Lane {
    const lane: Lane = { waiting: [], isOver: false };
    this.#lanes.splice(after ? this.#lanes.indexOf(after) + 1 : Infinity, 0, lane);
    return lane;
  }

  push(lane: Lane, event: RunnerEvent): void {
    if (lane === this.#lanes[0]) this.#pass(event);
    else lane.waiting.push(event);
  }

  end(lane: Lane): void {
    lane.isOver = true;
    while (this.#lanes[0]?.isOver) {
      this.#lanes.shift();
      for (const event of this.#lanes.at(0)?.waiting.splice(0) ?? []) this.#pass(event);
    }
  }

  /** Emits the last events of a run, with the `coverage` events in the position that Node gives them. */
  sumUp(coverage: RunnerEvent[], ours: Pick<EventData, 'specdox' | 'hasBailed'>): void {
    const counts = this.#counts;
    const { tests, suites, passed: pass, failed: fail, cancelled, skipped, todo } = counts;
    const duration_ms = performance.now() - this.#startedAt;
    const counters = { tests, suites, pass, fail, cancelled, skipped, todo, duration_ms };
    [
      runnerEvent('test:plan', { count: counts.topLevel }),
      ...Object.entries(counters).map((pair) =>
        runnerEvent('test:diagnostic', { message: pair.join(' '), level: 'info' }),
      ),
      ...coverage,
      runnerEvent('test:summary', { success: this.#isSuccess, counts, duration_ms, ...ours }),
    ].forEach(this.#emit);
  }

  #pass(event: RunnerEvent): void {
    const { type, data } = event;
    if (type === 'test:pass' || type === 'test:fail') {
      const counter = counterOf(event);
      if (data.nesting === 0) data.testNumber = ++this.#counts.topLevel;
      if (counter === 'failed' || counter === 'cancelled') this.#isSuccess = false;
      if (data.details?.type === 'suite') this.#counts.suites++;
      else for (const each of ['tests', counter] as const) this.#counts[each]++;
    }
    this.#emit(event);
  }
}
