// The two ways in which a format is given the events of a run.
import type { LiveReport, RunnerEvent } from '../../report/index.js';
import { render, type Reporter } from '../formats.js';
import type { Output } from '../outputs.js';
import { Feed } from './feed.js';

export interface Listener {
  push(event: RunnerEvent): void;
  end(): void;
  /** Rejects as soon as the format fails, and else resolves when it has written its last text. */
  done: Promise<void>;
}

/** For any reporter that node:test would take. */
export function iterating(reporter: Reporter, write: Output['write']): Listener {
  const feed = new Feed<RunnerEvent>();
  return Object.assign(feed, { done: render(reporter, feed, write) });
}

/** For one of ours. It hears each burst of events a moment later, all in one go. */
export function calling(live: LiveReport, write: Output['write']): Listener {
  const burst: RunnerEvent[] = [];
  let state: 'open' | 'ending' | 'over' = 'open';
  let settle: { resolve: () => void; reject: (error: unknown) => void };
  const done = new Promise<void>((resolve, reject) => (settle = { resolve, reject }));
  const moment = Promise.resolve();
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
      if (state === 'open' && burst.push(event) === 1) void moment.then(catchUp);
    },
    end() {
      if (state !== 'open') return;
      state = 'ending';
      void moment.then(catchUp);
    },
    done,
  };
}
