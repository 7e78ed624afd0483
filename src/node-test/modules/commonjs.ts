// The parts of Node's CommonJS loader that every require hook uses. The public hooks do not see
// `require` before Node 22.15, and break it on several later releases.
import { privateMembers } from '../private-parts.js';

export interface CommonJsModule {
  exports: unknown;
  filename?: string | null;
  loaded: boolean;
}

type Resolve = (specifier: string, parent?: CommonJsModule | null, ...rest: unknown[]) => string;
type Load = (module: CommonJsModule, file: string) => unknown;

type Import = (specifier: string) => Promise<Record<string, unknown>>;

interface Compiler {
  _compile: (this: CommonJsModule, code: string, name: string, format?: string) => unknown;
}

const { Module, createRequire } = process.getBuiltinModule('node:module');
const { cache, extensions } = createRequire(import.meta.url) as unknown as {
  cache: Record<string, CommonJsModule>;
  extensions: Record<'.js', Load>;
};

const loader = privateMembers<{
  _load(file: string, parent: null, isMain: true): unknown;
  _resolveFilename: Resolve;
}>('Module', {
  _load: ['function', 'to run a compiled CommonJS file as the main script'],
  _resolveFilename: ['function', 'to resolve aliases and TypeScript for require'],
})(Module);

const asCompiler = privateMembers<Compiler>('Module.prototype', {
  _compile: ['function', 'to run code with its source map, and with a working import()'],
});
const { _compile: compile } = asCompiler(Module.prototype);

/** Node keeps a script's source map only for as long as its module lives. */
const scripts: CommonJsModule[] = [];

/** Runs a function body that no require hook sees, and gives what it returns. */
export function evaluateScript(code: string, name: string): unknown {
  const module = new Module(name);
  if (code.includes('sourceMappingURL')) scripts.push(module);
  return compile.call(module, code, name, 'commonjs');
}

/** Gives the `import()` that code in `file` would have. */
export const importerAt = (file: string): Import =>
  evaluateScript('return (specifier) => import(specifier);', file) as Import;

/** Runs `code` as the body of a module that is being required, and gives what it returns. */
export const compileIn = (
  module: CommonJsModule,
  code: string,
  file: string,
  format: 'module' | 'commonjs',
): unknown => asCompiler(module)._compile.call(module, code, file, format);

export function requireAsMain(file: string): unknown {
  // Node 24.8 caches an empty module for each import, and only a new module becomes the main one.
  if (cache[file]?.loaded === false) Reflect.deleteProperty(cache, file);
  return loader._load(file, null, true);
}

/** Makes `require` give `exports` for a specifier that resolves to `id`. */
export function provideModule(id: string, exports: unknown): void {
  cache[id] = Object.assign(new Module(id), { exports, filename: id, loaded: true });
}

export function wrapRequireResolving(
  resolve: (specifier: string, importer: string | undefined, next: Resolve) => string,
): void {
  const next = loader._resolveFilename;
  loader._resolveFilename = (specifier, parent, ...rest) =>
    resolve(specifier, parent?.filename ?? undefined, (each) =>
      next.call(Module, each, parent, ...rest),
    );
}

/** Wraps the `.js` handler, which Node also uses for every extension that has no handler of its own. */
export function wrapRequireLoading(
  load: (module: CommonJsModule, file: string, next: () => unknown) => unknown,
): void {
  const next = extensions['.js'];
  extensions['.js'] = (module, file) => load(module, file, () => next(module, file));
}
