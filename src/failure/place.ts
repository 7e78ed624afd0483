// Places are read from the text of a stack, not from V8's call sites, because only the text has
// been through source maps.
import { isOwn, memoized, pathOf } from '../base/index.js';
import type { Place } from '../protocol/index.js';

// Bound at load, since a spec may delete `Error.captureStackTrace` to test a fallback.
const captureStackTrace = Error.captureStackTrace.bind(Error);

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
  captureStackTrace(site, above);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return site;
}

/** The stack as `format` makes it, or else as Node does, whatever formatter the program has set. */
export function stackBy(format?: typeof Error.prepareStackTrace): unknown {
  const before: unknown = Reflect.get(Error, 'prepareStackTrace');
  Reflect.set(Error, 'prepareStackTrace', format);
  const { stack } = captureSite(30, stackBy);
  Reflect.set(Error, 'prepareStackTrace', before);
  return stack;
}

/** Whether a script, named by its path or URL, is neither Node's nor one of this package's chunks. */
export function isUserCode(script = ''): boolean {
  return script !== '' && !script.startsWith('node:') && !isOwn(script);
}

/** Memoized, since each spec and hook asks for its file, and parsing a URL is slow. */
const fileOf = memoized(pathOf);

function placeInFrame(frame: string): Place | undefined {
  const location = frame.endsWith(')')
    ? frame.slice(frame.indexOf(' (') + 2, -1)
    : frame.replace(/^\s+at (async )?/, '');
  const parts = /^(.+):(\d+):(\d+)$/.exec(location);
  const name = parts?.[1];
  if (!parts || name === undefined || !isUserCode(name)) return undefined;
  return { file: fileOf(name), line: Number(parts[2]), column: Number(parts[3]) };
}

const frameLinesOf = ({ stack }: Site): string[] =>
  typeof stack === 'string' ? (stack.match(/^ +at .*$/gm) ?? []) : [];

/** The lines of a stack from the first one in the user's code; none if there is no such line. */
export function userFrames(site: Site): string[] {
  const frames = frameLinesOf(site);
  const first = frames.findIndex((frame) => placeInFrame(frame) !== undefined);
  return first < 0 ? [] : frames.slice(first);
}

export function placeOf(frames: readonly string[]): Place {
  return placeInFrame(frames[0] ?? '') ?? { file: '', line: 1, column: 1 };
}

/** The frames of the user's code that led here. */
export function callerFrames(): string[] {
  const site = captureSite(30);
  const frames = userFrames(site);
  if (frames.length > 0 || frameLinesOf(site).length > 0) return frames;
  // Bypass the program's `prepareStackTrace` only if it gives no frames, since it may apply source maps.
  return userFrames({ stack: String(stackBy()) });
}

/** Where the user called specdox. Passing the function that was `called` makes this cheaper. */
export function callerPlace(called?: (...args: never[]) => unknown): Place {
  const nearby = called && placeInFrame(frameLinesOf(captureSite(1, called))[0] ?? '');
  return nearby ?? placeOf(callerFrames());
}

export function describePlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

/** Gives `error` a stack that starts at the user's line. */
export function restack<E extends Error>(error: E, frames: readonly string[] = callerFrames()): E {
  const kept = frames.slice(0, Math.max(Error.stackTraceLimit, 1));
  // Include the error code as Node does. Without it, Node's reporters print an AssertionError oddly.
  const code = 'code' in error ? ` [${String(error.code)}]` : '';
  error.stack = [`${error.name}${code}: ${error.message}`, ...kept].join('\n');
  return error;
}

/** Adds the frames that led to `error`, if its stack was cut off before them. */
export function extendStack(error: object, frames: readonly string[]): void {
  try {
    const { stack } = error as Site;
    if (typeof stack === 'string' && frames[0] && !stack.includes(frames[0].trim()))
      Reflect.set(error, 'stack', [stack, ...frames].join('\n'));
  } catch {
    // The error has a getter or a trap that throws.
  }
}
