import { findUp, path, statOf, url } from '../base/index.js';

function resolved(folder: string, specifier: string): string | undefined {
  const { createRequire, isBuiltin } = process.getBuiltinModule('node:module');
  const file = createRequire(path.resolve(folder, '[specdox]')).resolve(specifier);
  // Only require looks in NODE_PATH, where pnpm's launchers list the dependencies of dependencies.
  if (!process.env.NODE_PATH || specifier.startsWith('#') || isBuiltin(specifier)) return file;
  const [name = ''] = /^(@[^/]+\/)?[^/]+/.exec(specifier) ?? [];
  const isInNodePath = process.env.NODE_PATH.split(path.delimiter).some((each) =>
    statOf(path.join(each, name)),
  );
  return isInNodePath && !findUp(`node_modules/${name}`, folder) ? undefined : file;
}

/** The file that a script in `folder` would get for a package, if `require` can name it. */
export function resolveFrom(folder: string, specifier: string): string | undefined {
  try {
    return resolved(folder, specifier);
  } catch {
    return undefined;
  }
}

/** Whether a script in `folder` can import the package. */
export function isInstalled(specifier: string, folder = '.'): boolean {
  try {
    return resolved(folder, specifier) !== undefined;
  } catch (error) {
    // Any other error means that the package exists but cannot be required. It may still be imported.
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
