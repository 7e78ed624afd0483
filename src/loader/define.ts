// Implements `define` with globals, so that no file has to be compiled for it. A compiler would
// also remove the branches that the values make dead, and coverage would miss them.
import { settings } from './state.js';
import { setVariable } from './assets.js';

const META = 'import.meta.';

const evaluator = (code: string) =>
  process.getBuiltinModule('node:vm').compileFunction(`return (${code}\n);`) as () => unknown;

/** The expression is evaluated at each use, as if it had been written there. */
function defineAt(holder: object, [key = '', ...rest]: string[], code: string): void {
  if (rest.length > 0) {
    if (Reflect.get(holder, key) === undefined) Reflect.set(holder, key, {});
    defineAt(Reflect.get(holder, key) as object, rest, code);
    return;
  }
  const set = (value: unknown): void => {
    Object.defineProperty(holder, key, { value, writable: true });
  };
  Object.defineProperty(holder, key, { get: evaluator(code), set, configurable: true });
}

export function defineGlobals(): void {
  for (const [name, code] of Object.entries(settings.define)) {
    const variable = /^(?:process|import\.meta)\.env\.(.+)/.exec(name)?.[1];
    if (variable !== undefined) setVariable(variable, evaluator(code)());
    else if (!name.startsWith(META))
      defineAt(globalThis, name.replace(/^(window|globalThis)\./, '').split('.'), code);
  }
}

const metaNames = (): string[] =>
  Object.keys(settings.define).filter((name) => /^import\.meta\.(?!env\.)/.test(name));

export const usesDefinedMeta = (source: string): boolean =>
  metaNames().some((name) => source.includes(name));

export function defineInMeta<Meta extends object>(meta: Meta): Meta {
  for (const name of metaNames())
    defineAt(meta, name.slice(META.length).split('.'), settings.define[name] ?? '');
  return meta;
}
