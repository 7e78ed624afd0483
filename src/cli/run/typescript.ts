// How each file's TypeScript is loaded: through tsx, by Node's type stripping, or not at all.
import { findUp, memoized, path, sourceOf, url, wasNodeGiven } from '../../base/index.js';
import { Misuse } from '../misuse.js';
import type { Options } from '../options.js';
import { resolveFrom } from '../project-modules.js';
import { shortPath, supportFiles } from '../spec-files.js';
import { statOf } from '../walk.js';
import { stripsTypes } from './node-versions.js';

/** What a process needs in order to load a file. Files with the same needs get the same object. */
export interface Loader {
  hasTsx: boolean;
  flags: string[];
  env: Record<string, string>;
}

const NODE_ALONE: Loader = { hasTsx: false, flags: [], env: {} };
const INSTALL = 'Install tsx (npm install --save-dev tsx)';

const isTyped = (file: string): boolean => /\.([cm]?ts|[jt]sx)$/.test(file);

/**
 * tsx takes one tsconfig.json, and compiles only the files that it includes with its options. One in
 * test/ seldom includes the sources, so the package's own is better, unless the inner one has paths.
 */
export function tsconfigFor(folder: string): string | undefined {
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
    if (tsx === undefined) return NODE_ALONE;
    const tsconfig = tsconfigFor(folder);
    // Left alone, tsx takes the one that the user named, or the one for the working folder.
    const isFoundAnyway = process.env.TSX_TSCONFIG_PATH || tsconfig === tsconfigHere;
    return loaderFor(`${tsx}\0${isFoundAnyway ? '' : (tsconfig ?? '')}`);
  });
  return (file) => loaderIn(path.dirname(file));
}

function mayHaveOtherLoader({ requires, nodeOptions }: Options): boolean {
  const loader = /--import|--require|loader|-(strip|transform)-types/;
  return (
    requires.some((name) => !name.startsWith('specdox/') && !isTyped(name)) ||
    loader.test(nodeOptions.join(' ')) ||
    wasNodeGiven(loader)
  );
}

/**
 * Gives the loader for each of the files, and for the global setup. A package that has tsx gets it
 * on every Node, since nothing short of compiling its sources tells whether stripping would do: they
 * may hold an enum, an import of `./a.js` for `a.ts`, or of a type without `import type`.
 */
export function loadersFor(files: string[], options: Options): (file: string) => Loader {
  const typed = [...files, ...supportFiles(options)].filter(isTyped);
  const asksForTsx = options.requires.includes('tsx');
  // A mocha project that has a loader of its own has it for a reason.
  const { mochaSettings } = options;
  const hasLoader =
    mochaSettings && (mochaSettings.require.length > 0 || mayHaveOtherLoader(options));
  if ((typed.length === 0 || hasLoader) && !asksForTsx) return () => NODE_ALONE;
  const asksForNode = options.nodeOptions.some((flag) =>
    /^--(experimental-)?(strip|transform)-types$/.test(flag),
  );
  const loaderOf = asksForNode && !asksForTsx ? () => NODE_ALONE : tsxLoaders();

  const unserved = typed.find(
    (file) => !loaderOf(file).hasTsx && (!stripsTypes || file.endsWith('x')),
  );
  if (unserved === undefined || mayHaveOtherLoader(options)) return loaderOf;
  const alternative = unserved.endsWith('x') ? '' : ', or use Node 22.18 or later';
  throw new Misuse(
    `Node ${process.versions.node} cannot run ${shortPath(unserved)} by itself. ${INSTALL}${alternative}.`,
  );
}
