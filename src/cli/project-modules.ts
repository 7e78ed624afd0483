import { path, url } from './builtins.js';
import { statOf } from './walk.js';

export function isInstalled(name: string, folder = '.'): boolean {
  const { createRequire } = process.getBuiltinModule('node:module');
  try {
    createRequire(path.resolve(folder, '[specdox]')).resolve(name);
    return true;
  } catch (error) {
    // Any other error is about how the package can be required, and it will be imported.
    return (error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND';
  }
}

/** What to import for a module that the user named: a file, with or without `./`, or a package. */
export function specifierFor(given: string): string | undefined {
  if (/^(file|data|node):/.test(given)) return given;
  if (!/^\.|\.[cm]?[jt]s$/.test(given) && !path.isAbsolute(given) && isInstalled(given))
    return given;
  const endings = ['', '.js', '.mjs', '.cjs', '.ts', '/index.js'];
  const file = endings.map((ending) => given + ending).find((name) => statOf(name)?.isFile());
  if (file !== undefined) return url.pathToFileURL(file).href;
  return isInstalled(given) ? given : undefined;
}
