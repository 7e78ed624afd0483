// Loads a module as mocha does: by `require`, so that hooks such as @babel/register see it, and by
// `import` where that cannot be done.
import { createRequire, path, url } from '../../base/index.js';
import { importFromProject } from '../../loader/index.js';
import { type Plugin, readPlugin } from './plugins.js';
import { loadErrors } from './uncaught.js';

const require = createRequire(path.resolve('[specdox]'));

function importModule(name: string): Promise<unknown> {
  return importFromProject(path.isAbsolute(name) ? url.pathToFileURL(name).href : name);
}

const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code);

/** Whether `require` failed to load the module. Other errors come from running it, which must not happen twice. */
const isFromLoader = (error: unknown): boolean =>
  error instanceof SyntaxError || /^ERR_(?!ASSERTION)|^MODULE_NOT_FOUND$/.test(codeOf(error));

/** After these errors of `import`, the earlier error of `require` is more helpful. */
const SAYS_LESS = /^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_DIR_IMPORT|INTERNAL_ASSERTION)$/;

/**
 * `name` is an absolute path, or a specifier that only `import` can resolve. The exports are
 * wrapped, so that an export named `then` is not awaited.
 */
export async function loadModule(name: string): Promise<{ exported: unknown }> {
  if (name.endsWith('.mjs') || !path.isAbsolute(name))
    return { exported: await importModule(name) };
  try {
    return { exported: require(name) as unknown };
  } catch (error) {
    loadErrors.add(error);
    if (!isFromLoader(error)) throw error;
    try {
      return { exported: await importModule(name) };
    } catch (second) {
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- it is what the hooks use
      const isCompiled = !name.endsWith('.js') && path.extname(name) in require.extensions;
      const isEsm = /^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test(codeOf(error));
      throw !isEsm && (isCompiled || SAYS_LESS.test(codeOf(second))) ? error : second;
    }
  }
}

export async function loadPlugin(file: string): Promise<Plugin> {
  return readPlugin((await loadModule(file)).exported, { file, line: 1, column: 1 });
}
