// Places are read from the text of a stack, not from V8's call sites, because only the text has
// been through source maps.
import type { Place } from './boundary/messages.js';

const { fileURLToPath } = process.getBuiltinModule('node:url');

const OWN_URL = new URL('.', import.meta.url).href;
const OWN_PATH = fileURLToPath(OWN_URL);

/** A captured stack. V8 formats it when `stack` is first read, which is most of its cost. */
export interface Site {
  stack?: string | undefined;
}

export function captureSite(
  depth: number,
  above: (...args: never[]) => unknown = captureSite,
): Site {
  const site: Site = {};
  const limit = Error.stackTraceLimit;
  // Reflect, because assignment throws under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', depth);
  Error.captureStackTrace(site, above);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return site;
}

function placeInFrame(frame: string): Place | undefined {
  const location = frame.endsWith(')')
    ? frame.slice(frame.indexOf(' (') + 2, -1)
    : frame.replace(/^\s+at (async )?/, '');
  const [, file, line, column] = /^(.+):(\d+):(\d+)$/.exec(location) ?? [];
  if (file === undefined || [OWN_URL, OWN_PATH, 'node:'].some((own) => file.startsWith(own))) {
    return undefined;
  }
  return {
    file: file.startsWith('file://') ? fileURLToPath(file) : file,
    line: Number(line),
    column: Number(column),
  };
}

/** The lines of a stack from the first one in the user's code; none if there is no such line. */
export function userFrames({ stack }: Site): string[] {
  const frames = typeof stack === 'string' ? (stack.match(/^ +at .*$/gm) ?? []) : [];
  const first = frames.findIndex((frame) => placeInFrame(frame) !== undefined);
  return first < 0 ? [] : frames.slice(first);
}

export function placeOf(frames: readonly string[]): Place {
  return placeInFrame(frames[0] ?? '') ?? { file: '', line: 1, column: 1 };
}

/** The frames of the user's code that led here. */
export function callerFrames(): string[] {
  return userFrames(captureSite(30));
}

/** Where the user called specdox. Naming the function that they called makes this cheaper. */
export function callerPlace(called?: (...args: never[]) => unknown): Place {
  const nearby = called === undefined ? [] : userFrames(captureSite(1, called));
  return placeOf(nearby.length > 0 ? nearby : callerFrames());
}

export function describePlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

/** Gives `error` a stack that starts at the user's line. */
export function restack<E extends Error>(error: E, frames: readonly string[] = callerFrames()): E {
  const kept = frames.slice(0, Math.max(Error.stackTraceLimit, 1));
  // As Node writes it; its reporters print an AssertionError oddly without the code.
  const code = 'code' in error ? ` [${String(error.code)}]` : '';
  error.stack = [`${error.name}${code}: ${error.message}`, ...kept].join('\n');
  return error;
}
