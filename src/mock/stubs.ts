import { show } from '../values/index.js';
import {
  exchanger,
  isReplaceable,
  makeChange,
  refuse,
  swapper,
  toggling,
  withValue,
} from './changes.js';

/** Sets an environment variable, or with `undefined` removes it, until the spec ends. */
export function stubEnv(name: string, value: string | undefined): void;
export function stubEnv(name: unknown, value: unknown): void {
  if (typeof name !== 'string' || !/^[^=\0]+$/.test(name))
    refuse(`stubEnv needs the name of a variable, but got ${show(name)}`);
  if (typeof value !== 'string' && value !== undefined)
    refuse(`stubEnv needs a string or undefined for ${name}, but got ${show(value)}`);
  // Not `swapper`: Node notices a new TZ only when it is assigned.
  const { env } = process;
  const write = (text: string | undefined): unknown =>
    text === undefined ? Reflect.deleteProperty(env, name) : (env[name] = text);
  makeChange('stubEnv', toggling(exchanger(() => env[name], write, value)));
}

/** Gives a global another value, or adds it, until the spec ends. */
export function stubGlobal(name: string | symbol, value: unknown): void;
export function stubGlobal(name: unknown, value: unknown): void {
  if (typeof name !== 'string' && typeof name !== 'symbol')
    refuse(`stubGlobal needs the name of a global, but got ${show(name)}`);
  if (!isReplaceable(globalThis, name)) refuse(`stubGlobal cannot replace ${String(name)}`);
  for (const global of globalObjects().filter((each) => isReplaceable(each, name)))
    makeChange('stubGlobal', toggling(swapper(global, name, withValue(global, name, value))));
}

/** Node's global object, and the window of a DOM, which may be another object. */
export function globalObjects(): object[] {
  const { document } = globalThis as { document?: { defaultView?: object | null } | null };
  return [...new Set([globalThis, document?.defaultView ?? globalThis])];
}
