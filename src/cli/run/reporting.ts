// Gives the events of a run to each format.
import {
  isReplayable,
  type LiveReport,
  loadSupplement,
  type RunnerEvent,
  startLive,
} from '../../report/index.js';
import { Misuse } from '../exit.js';
import { type NodeReporter, render } from '../formats.js';
import type { Format } from '../options.js';
import { isStream, type OpenFormat, openOutputs } from '../outputs.js';

export interface Reporting {
  hasFile: boolean;
  emit: (event: RunnerEvent) => void;
  /** Rejects as soon as a format fails. Otherwise resolves after `end`, once all outputs are closed. */
  done: Promise<void>;
  end: () => void;
}

/**
 * A queue that one reporter reads with `for await`. A stream would do, at the cost of several
 * promises an event.
 */
class Feed<T> implements AsyncIterableIterator<T> {
  #items: T[] = [];
  #taken = 0;
  #hasEnded = false;
  #waiting?: (result: IteratorResult<T>) => void;

  push(value: T): void {
    if (this.#hasEnded) return;
    if (this.#waiting) this.#wake({ value });
    else this.#items.push(value);
  }

  end(): void {
    this.#hasEnded = true;
    this.#wake({ done: true, value: undefined });
  }

  next(): Promise<IteratorResult<T>> {
    if (this.#taken < this.#items.length) {
      return Promise.resolve({ value: this.#items[this.#taken++] as T });
    }
    [this.#items, this.#taken] = [[], 0];
    if (this.#hasEnded) return Promise.resolve({ done: true, value: undefined });
    return new Promise((resolve) => (this.#waiting = resolve));
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #wake(result: IteratorResult<T>): void {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    waiting?.(result);
  }
}

interface Listener {
  push(event: RunnerEvent): void;
  end(): void;
  /** Rejects as soon as the format fails, and else resolves when it has written its last text. */
  done: Promise<void>;
}

/** Feeds the events to any node:test reporter, as an async iterable. */
function iterating(reporter: NodeReporter, write: OpenFormat['write']): Listener {
  const feed = new Feed<RunnerEvent>();
  return Object.assign(feed, { done: render(reporter, feed, write) });
}

/** Feeds one of our formats by direct calls. Events that arrive together are handled in one microtask. */
function calling(live: LiveReport, write: OpenFormat['write']): Listener {
  const burst: RunnerEvent[] = [];
  let state: 'open' | 'ending' | 'over' = 'open';
  let settle: { resolve: () => void; reject: (error: unknown) => void };
  const done = new Promise<void>((resolve, reject) => (settle = { resolve, reject }));
  const settled = Promise.resolve();
  const print = (text: string): void => {
    if (text !== '') write(text);
  };
  const catchUp = (): void => {
    try {
      for (const event of burst.splice(0)) print(live.take(event));
      if (state !== 'ending') return;
      state = 'over';
      print(live.end());
      settle.resolve();
    } catch (error) {
      state = 'over';
      burst.length = 0;
      settle.reject(error);
    }
  };
  return {
    push(event) {
      if (state === 'open' && burst.push(event) === 1) void settled.then(catchUp);
    },
    end() {
      if (state !== 'open') return;
      state = 'ending';
      void settled.then(catchUp);
    },
    done,
  };
}

/** Added if no format of ours prints the run, since only our formats see everything that fails a run. */
async function supplement(): Promise<Pick<OpenFormat, 'name' | 'reporter' | 'write'>> {
  const { default: reporter } = await loadSupplement();
  return { name: 'supplement', reporter, write: (text) => process.stderr.write(text) };
}

const printsWholeRun = ({ reporter, destination, specifier }: OpenFormat): boolean =>
  isStream(destination) && isReplayable(reporter) && specifier !== 'specdox/lcov';

/** Starts every format. They set `process.exitCode` if the run fails. */
export async function startReporting(formats: Format[]): Promise<Reporting> {
  const outputs = await openOutputs(formats);
  // Reporters read their destination from these flags, to decide whether to use colour.
  for (const { specifier, destination } of outputs) {
    process.execArgv.push(
      `--test-reporter=${specifier}`,
      `--test-reporter-destination=${destination}`,
    );
  }
  const all = outputs.some(printsWholeRun) ? outputs : [...outputs, await supplement()];
  const listeners = all.map(({ reporter, write }) => {
    const live = startLive(reporter);
    return live ? calling(live, write) : iterating(reporter, write);
  });
  const rendered = listeners.map(({ done }, index) =>
    done.catch((error: unknown) => {
      if (error instanceof Misuse) throw error;
      const text = (error as Error).stack ?? String(error);
      throw new Misuse(`The format ${all[index]?.name ?? ''} failed: ${text}`);
    }),
  );
  return {
    hasFile: outputs.some(({ destination }) => !isStream(destination)),
    emit(event) {
      for (const listener of listeners) listener.push(event);
    },
    end() {
      for (const listener of listeners) listener.end();
    },
    done: Promise.all(rendered).then(async () => {
      for (const output of outputs) await output.close();
    }),
  };
}
