// Sees which globals and environment variables a package reads as it loads.
import { withoutWarnings } from '../../base/index.js';

const { defineProperty, getOwnPropertyDescriptor, getPrototypeOf, setPrototypeOf } = Reflect;

/** A global's name, `env.NAME` for a variable, or `ALL_VARIABLES`. */
export type Read = string;

export const ALL_VARIABLES = 'env.';

type Listener = (read: Read, value: unknown) => void;

/** The language's built-in globals are not watched, except `Date`, which specs often replace. */
const UNWATCHED = new Set(
  process.getBuiltinModule('node:vm').runInNewContext('Reflect.ownKeys(this)') as string[],
).add('process');
UNWATCHED.delete('Date');

/** Reads a global safely: reading Node's own `localStorage` prints a warning, or throws on some releases. */
function globalNow(name: string): unknown {
  try {
    return withoutWarnings((): unknown => Reflect.get(globalThis, name));
  } catch (error) {
    return error;
  }
}

export function valueNow(read: Read): unknown {
  if (!read.startsWith('env.')) return globalNow(read);
  return read === ALL_VARIABLES ? JSON.stringify(process.env) : process.env[read.slice(4)];
}

function observeEnvironment(onRead: Listener): () => void {
  const { env } = process;
  const note = (name: string | symbol): void => {
    if (typeof name === 'string') onRead(`env.${name}`, env[name]);
  };
  const observed = new Proxy(env, {
    get: (_, name): unknown => (note(name), Reflect.get(env, name)),
    has: (_, name) => (note(name), name in env),
    getOwnPropertyDescriptor: (_, name) => (note(name), getOwnPropertyDescriptor(env, name)),
    ownKeys: () => (onRead(ALL_VARIABLES, JSON.stringify(env)), Reflect.ownKeys(env)),
    set: (_, name, value) => Reflect.set(env, name, value),
  });
  process.env = observed;
  return () => {
    if (process.env === observed) process.env = env;
  };
}

/** Observes reads of missing globals, such as `window`, with a proxy in the prototype chain of `globalThis`. */
function observeMissingGlobals(onRead: Listener): () => void {
  const inner = getPrototypeOf(globalThis) as object;
  const outer = getPrototypeOf(inner) as object;
  const note = (name: string | symbol): void => {
    if (typeof name === 'string' && !(name in outer)) onRead(name, undefined);
  };
  const observed = new Proxy(Object.create(outer) as object, {
    get: (_, name, receiver): unknown => (note(name), Reflect.get(outer, name, receiver)),
    has: (_, name) => (note(name), name in outer),
  });
  setPrototypeOf(inner, observed);
  return () => setPrototypeOf(inner, outer);
}

function observeGlobal(name: string, onRead: Listener): () => void {
  const original = getOwnPropertyDescriptor(globalThis, name);
  const get = (): unknown => {
    const value: unknown = original?.get ? original.get.call(globalThis) : original?.value;
    onRead(name, value);
    return value;
  };
  const stop = (): void => {
    if (original && getOwnPropertyDescriptor(globalThis, name)?.get === get)
      defineProperty(globalThis, name, original);
  };
  const set = (value: unknown): void => {
    stop();
    Reflect.set(globalThis, name, value);
  };
  defineProperty(globalThis, name, { get, set });
  return stop;
}

/** Starts observing. Returns a function that stops it and restores the globals. */
export function observeReads(onRead: Listener): () => void {
  const names = Object.getOwnPropertyNames(globalThis).filter((name) => !UNWATCHED.has(name));
  const stops = [
    ...names.map((name) => observeGlobal(name, onRead)),
    observeMissingGlobals(onRead),
    observeEnvironment(onRead),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}
