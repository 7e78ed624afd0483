// What a process needs in order to load a file: specdox's loader, the project's tsx, or nothing.
import { findUp, memoized, path, sourceOf, statOf, url } from '../../base/index.js';
import type { Loading } from '../../protocol/index.js';
import { Misuse } from '../exit.js';
import type { Options } from '../options.js';
import { shortPath } from '../paths.js';
import { resolveFrom } from '../project-modules.js';
import { supportFiles } from '../spec-files.js';
import { loaderFlag } from './worker-process.js';

/** Files with the same needs get the same object. */
export interface Loader {
  hasTsx: boolean;
  flags: string[];
  env: Record<string, string>;
}

const NO_FLAGS: Loader = { hasTsx: false, flags: [], env: {} };

const isTyped = (file: string): boolean => /\.([cm]?ts|[jt]sx)$/.test(file);

function checkDefine([name, code]: [string, string]): void {
  if (/^(process|process\.env|import\.meta|import\.meta\.env)$/.test(name))
    throw new Misuse(`define cannot replace ${name} as a whole. Define each of its members.`);
  try {
    process.getBuiltinModule('node:vm').compileFunction(`return (${code}\n);`);
    if (/^[\p{ID_Start}$_][\p{ID_Continue}$.]*$/u.test(name)) return;
  } catch {
    // A syntax error gets the message below.
  }
  throw new Misuse(
    `define takes a name and an expression, such as API='"/v1"', not ${name}=${code}.`,
  );
}

/** Call it in the project's folder. */
export function loadingFor(options: Options): Loading {
  const { loader: chosen = 'auto', requires, aliases, defines, runner } = options;
  const loader = chosen === 'auto' && requires.includes('tsx') ? 'tsx' : chosen;
  const [unused] = [...aliases.map(() => 'alias'), ...defines.map(() => 'define')];
  if (loader !== 'auto' && unused !== undefined) {
    const cause = chosen === loader ? `--loader ${loader}` : '-r tsx';
    throw new Misuse(`${unused} needs the loader of specdox. Leave out ${cause}.`);
  }
  defines.forEach(checkDefine);
  // The last value for a prefix wins, and a longer prefix is tried before a shorter one.
  const own = Array.from(new Map(aliases), ([find, target]) => ({
    find,
    replacement: /^\.\.?([/\\]|$)/.test(target) ? path.join(process.cwd(), target) : target,
  })).sort((a, b) => b.find.length - a.find.length);
  const alias = [...own, ...(runner?.loading?.alias ?? [])];
  return { ...runner?.loading, loader, alias, define: Object.fromEntries(defines) };
}

/**
 * tsx uses one tsconfig.json, and applies it only to the files that it includes. A tsconfig in test/ seldom
 * includes the sources, so prefer the package's, unless the nearest one sets `paths` or `baseUrl`.
 */
function tsconfigForTsx(folder: string): string | undefined {
  const nearest = findUp('tsconfig.json', folder);
  if (nearest === undefined || /"(paths|baseUrl)"/.test(sourceOf(nearest))) return nearest;
  const manifest = findUp('package.json', path.dirname(nearest));
  const ofPackage = manifest && path.join(manifest, '../tsconfig.json');
  return ofPackage && statOf(ofPackage) ? ofPackage : nearest;
}

/** In a workspace, each package may have a tsx and a tsconfig.json of its own. */
function tsxLoaders(): (file: string) => Loader {
  const tsconfigHere = findUp('tsconfig.json', '.');
  const loaderFor = memoized((key: string): Loader => {
    const [tsx = '', tsconfig] = key.split('\0');
    const flags = ['--enable-source-maps', `--import=${url.pathToFileURL(tsx).href}`];
    return { hasTsx: true, flags, env: tsconfig ? { TSX_TSCONFIG_PATH: tsconfig } : {} };
  });
  const loaderIn = memoized((folder: string) => {
    const tsx = resolveFrom(folder, 'tsx') ?? resolveFrom('.', 'tsx');
    if (tsx === undefined) return NO_FLAGS;
    const tsconfig = tsconfigForTsx(folder);
    // By default, tsx uses TSX_TSCONFIG_PATH or the tsconfig of the working folder.
    const isFoundAnyway = process.env.TSX_TSCONFIG_PATH || tsconfig === tsconfigHere;
    return loaderFor(`${tsx}\0${isFoundAnyway ? '' : (tsconfig ?? '')}`);
  });
  return (file) => loaderIn(path.dirname(file));
}

/** Gives the loader for each of a project's files, and for its global setups. */
export function loadersFor(files: string[], options: Options): (file: string) => Loader {
  const { loader, ...settings } = loadingFor(options);
  if (loader === 'node') return () => NO_FLAGS;
  if (loader === 'tsx') {
    const loaderOf = tsxLoaders();
    const unserved = files.filter((file) => !loaderOf(file).hasTsx);
    const named = unserved.length === files.length ? unserved[0] : unserved.find(isTyped);
    if (named === undefined) return loaderOf;
    throw new Misuse(
      `There is no tsx for ${shortPath(named)}. Install it (npm install --save-dev tsx), or leave out --loader tsx.`,
    );
  }
  // A worker starts the loader itself. The flag is for a global setup, and for the threads and forks
  // of TypeScript specs, which inherit it.
  const hasSettings = settings.alias.length + options.defines.length > 0;
  const preloading = { ...NO_FLAGS, flags: [loaderFlag(hasSettings ? settings : undefined)] };
  const { runner } = options;
  const isForeign = runner?.settings !== undefined && !runner.runsAllFiles;
  const hasTypes = !isForeign && [...files, ...supportFiles(options)].some(isTyped);
  const specFiles = new Set(files);
  return (file) => (hasTypes || !specFiles.has(file) ? preloading : NO_FLAGS);
}
