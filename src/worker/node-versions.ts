import { nodeMajor, url } from '../base/index.js';

const modules = process.getBuiltinModule('node:module');

/**
 * Before Node 22.15, a `.cts` file whose source tsx hands to the ES module loader gets a `require`
 * that cannot load ES modules, such as specdox. With no source it goes to the CommonJS loader.
 */
export function loadAsCommonJs(files: string[]): void {
  if ('registerHooks' in modules || files.length === 0) return;
  const urls = JSON.stringify(files.map((file) => url.pathToFileURL(file).href));
  const hook = `const urls = new Set(${urls});
    export const load = (url, context, next) =>
      urls.has(url) ? { format: 'commonjs', shortCircuit: true } : next(url, context);`;
  modules.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

/** Whether each import is told on the diagnostics channel `module.import`. */
export const tracesImports = nodeMajor >= 22;

export interface Resolved {
  url: string;
  format?: string | null;
  shortCircuit?: true;
}

export interface Loaded {
  format?: string | null;
  source?: string | ArrayBufferView | null;
  responseURL?: string | undefined;
  shortCircuit?: true;
}

type Hook<Context, Result> = (
  name: string,
  context: Context,
  next: (name: string, context: Context) => Result,
) => Result;

interface Hooks {
  resolve?: Hook<{ parentURL?: string; conditions: Iterable<string> }, Resolved>;
  load?: Hook<{ format?: string | null; conditions: Iterable<string> }, Loaded>;
}

/** From Node 22.15. */
export const { registerHooks } = modules as { registerHooks?: (hooks: Hooks) => void };

export const textOf = (source: NonNullable<Loaded['source']>): string =>
  typeof source === 'string' ? source : new TextDecoder().decode(source as Uint8Array);

const { stripTypeScriptTypes: strip } = modules as {
  stripTypeScriptTypes?: (source: string) => string;
};

/** Does now what Node would do later, and for each copy of the module anew. */
export function stripTypes(loaded: Loaded): Loaded {
  const { format, source } = loaded;
  const isStripping = (process.features as { typescript?: unknown }).typescript === 'strip';
  if (format !== 'module-typescript' || !source || !strip || !isStripping) return loaded;
  try {
    return { ...loaded, format: 'module', source: strip(textOf(source)) };
  } catch {
    // Node's own attempt names the file.
    return loaded;
  }
}
