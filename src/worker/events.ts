// Converts node:test's events to a JSON-safe form, and sends them to the command.
import { types, util } from '../base/index.js';
import type { Packed, StrayError } from '../protocol/index.js';
import { tell } from './pipe.js';

const { serialize } = process.getBuiltinModule('node:v8');

/** How deep an error's properties that are errors themselves, such as `cause`, are followed. */
const MAX_DEPTH = 8;
const ALWAYS = ['name', 'message', 'stack'];

function serialized(value: unknown): string {
  try {
    return serialize(value).toString('base64');
  } catch {
    return serialize(util.inspect(value, { customInspect: false })).toString('base64');
  }
}

function pack(thrown: unknown, depth = 0): Packed {
  const isError =
    types.isNativeError(thrown) || (!types.isProxy(thrown) && thrown instanceof Error);
  if (!isError || depth > MAX_DEPTH) return serialized(thrown);
  const listed = Object.keys(thrown);
  const keys = new Set([...ALWAYS, ...Object.getOwnPropertyNames(thrown)]);
  const properties = [...keys].flatMap((key): [string, Packed, boolean][] => {
    try {
      return [[key, pack(Reflect.get(thrown, key), depth + 1), listed.includes(key)]];
    } catch {
      return [];
    }
  });
  return { properties };
}

interface EventData {
  details?: { error?: unknown; passed?: boolean };
  todo?: unknown;
  message?: unknown;
  stray?: StrayError;
  /** The second argument of `t.log`. */
  data?: unknown;
}

let failures = 0;

/** The number of failed tests, failed suites and stray uncaught errors since the last call. */
export function takeFailures(): number {
  const count = failures;
  failures = 0;
  return count;
}

/** Takes the data of a `test:complete` event, which node:test emits as soon as a test ends. */
export const isFailure = ({ details, todo }: EventData): boolean =>
  details?.passed === false && todo === undefined;

export function relay(type: `test:${string}`, data: EventData): void {
  const { details, message } = data;
  if (data.stray ?? (type === 'test:fail' && data.todo === undefined)) failures++;
  if (details?.error) data.details = { ...details, error: pack(details.error) };
  if (type === 'test:diagnostic' && typeof message !== 'string')
    data.message = util.inspect(message);
  if (data.data !== undefined) data.data = util.inspect(data.data);
  tell({ type, data });
}
