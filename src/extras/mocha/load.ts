// Loads a module as mocha does: by `require`, so that hooks such as @babel/register see it, and by
// `import` where that cannot be done.
import { importFromProject } from '../../protocol/index.js';
import { type Plugin, readPlugin } from './plugins.js';
import { serveImport } from './serve-package.js';
import { loadErrors } from './uncaught.js';

const { createRequire } = process.getBuiltinModule('node:module');
const { extname, isAbsolute, resolve } = process.getBuiltinModule('node:path');
const { pathToFileURL } = process.getBuiltinModule('node:url');

const require = createRequire(resolve('[specdox]'));

function importModule(name: string): Promise<unknown> {
  serveImport();
  return importFromProject(isAbsolute(name) ? pathToFileURL(name).href : name);
}

const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code);

/** Any other error came from running the module, which must not be done twice. */
const isFromLoader = (error: unknown): boolean =>
  error instanceof SyntaxError || /^ERR_(?!ASSERTION)|^MODULE_NOT_FOUND$/.test(codeOf(error));

const SAYS_LESS = /^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_DIR_IMPORT|INTERNAL_ASSERTION)$/;

/** `name` is an absolute path, or what only `import` can find. The exports come in a box, since they may have `then`. */
export async function loadModule(name: string): Promise<{ exported: unknown }> {
  if (name.endsWith('.mjs') || !isAbsolute(name)) return { exported: await importModule(name) };
  try {
    return { exported: require(name) as unknown };
  } catch (error) {
    loadErrors.add(error);
    if (!isFromLoader(error)) throw error;
    try {
      return { exported: await importModule(name) };
    } catch (second) {
      const hasHook = Object.hasOwn(require.extensions, extname(name)) && !/\.js$/.test(name);
      const isEsm = /^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test(codeOf(error));
      throw !isEsm && (hasHook || SAYS_LESS.test(codeOf(second))) ? error : second;
    }
  }
}

export async function loadPlugin(file: string): Promise<Plugin> {
  return readPlugin((await loadModule(file)).exported, { file, line: 1, column: 1 });
}
