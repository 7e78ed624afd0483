// What the main entry loads when it is used as a reporter.
import type { Transform, TransformCallback } from 'node:stream';
import { startLive } from './define.js';
import type { RunnerEvent } from './events/event.js';
import reporter from './formats/specdox.js';
import type { LiveReport } from './live.js';

export { reporter };

function pass(make: () => string | undefined, done: TransformCallback): void {
  let text;
  try {
    text = make();
  } catch (error) {
    done(error as Error);
    return;
  }
  done(null, text === '' ? undefined : text);
}

/** Makes `stream` turn the events that are written to it into the report. */
export function reportThrough(stream: Transform): void {
  // Start the reporter lazily, at the first event or the flush, as its generator form does.
  let live: LiveReport | undefined;
  const started = (): LiveReport | undefined => (live ??= startLive(reporter));
  stream._transform = (event: RunnerEvent, _, done) => {
    pass(() => started()?.take(event), done);
  };
  stream._flush = (done) => {
    pass(() => started()?.end(), done);
  };
}
