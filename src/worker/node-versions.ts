const modules = process.getBuiltinModule('node:module');
const { pathToFileURL } = process.getBuiltinModule('node:url');

/**
 * Before Node 22.15, a `.cts` file whose source tsx hands to the ES module loader gets a `require`
 * that cannot load ES modules, such as specdox. With no source it goes to the CommonJS loader.
 */
export function loadAsCommonJs(files: string[]): void {
  if ('registerHooks' in modules || files.length === 0) return;
  const urls = JSON.stringify(files.map((file) => pathToFileURL(file).href));
  const hook = `const urls = new Set(${urls});
    export const load = (url, context, next) =>
      urls.has(url) ? { format: 'commonjs', shortCircuit: true } : next(url, context);`;
  modules.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

export interface Resolved {
  url: string;
  format?: string | null;
  shortCircuit?: true;
}

export interface Loaded {
  format?: string | null;
  source?: string | ArrayBufferView | null;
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
