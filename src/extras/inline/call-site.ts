// The place of a call to `tested` is needed at once, before the core has loaded, and with the name of
// the running script, which failure/place.ts does not give.
import { pathOf } from '../../base/light.js';
import type { Place } from '../../protocol/index.js';

export type Called = (...args: never[]) => unknown;

export interface CallSite {
  /** The script that is running, as the loader names it: a path, or a URL that may have a query. */
  script: string;
  /** The file behind `script`. */
  file: string;
  /** The line as it was written, which a source map may put in another file. */
  place: Place;
}

/** Reads the stack with these settings of `Error`, whatever the program has set. */
function stackAbove(called: Called, settings: Partial<ErrorConstructor>): unknown {
  const before = Object.keys(settings).map((key) => [key, Reflect.get(Error, key)] as const);
  // Reflect, because assignment throws under --frozen-intrinsics.
  for (const [key, value] of Object.entries(settings)) Reflect.set(Error, key, value);
  try {
    const holder: { stack?: unknown } = {};
    Error.captureStackTrace(holder, called);
    return holder.stack;
  } finally {
    for (const [key, value] of before) Reflect.set(Error, key, value);
  }
}

/** Where `called` was called. Frames without a file, as in `list.map(untested)`, are passed over. */
export function callSiteOf(called: Called): CallSite {
  const stackTraceLimit = 3;
  const text = String(stackAbove(called, { stackTraceLimit }));
  const [, written = '', line = 1, column = 1] =
    /^ +at (?:.*? \()?(.+):(\d+):(\d+)\)?$/m.exec(text) ?? [];
  const running = stackAbove(called, {
    stackTraceLimit,
    prepareStackTrace: (_, frames) => frames.map((frame) => frame.getFileName()).find(Boolean),
  });
  const script = typeof running === 'string' && running !== text ? running : written;
  const place = { file: pathOf(written), line: Number(line), column: Number(column) };
  return { script, file: pathOf(script), place };
}
