// Records what a spec file depends on, for `--changed` and `--watch`: the modules that it loads, the
// files that it reads or looks for, and the folders that it lists.
import { createRequire, fs, isOwn, path, pathOf } from '../base/index.js';
import { wrapRequireResolving } from '../node-test/light.js';
import { ANY_DATA, ANY_FILE } from '../protocol/index.js';
import { splitQuery } from './assets.js';
import { addHooks } from './hooks.js';
import { onFileUsed } from './state.js';

const { cache } = createRequire(import.meta.url);
const captureStackTrace = Error.captureStackTrace.bind(Error);
const cwd = process.cwd.bind(process);

const IN_PACKAGE = /[\\/]node_modules([\\/]|$)/;

/** Longer paths are not recorded: a spec may try a path that no system accepts. */
const LONGEST_PATH = 1024;

const READERS = ['readFile', 'open', 'createReadStream', 'openAsBlob', 'copyFile', 'readlink'];
const PROBES = ['stat', 'lstat', 'access', 'exists'];
const LISTERS = ['readdir', 'opendir'];
const WRITERS = ['writeFile', 'createWriteStream', 'rm'];

/** Paths, and URLs of imports. A folder that was listed ends with a separator. */
const used = new Set<string>();
/** Modules that a registry has loaded, which it loads again for each spec file. */
const noted = new Set<string>();
/** Files that packages have read. A package may cache them, so later spec files in this process depend on them too. */
const readByPackages = new Set<string>();
/** Paths that the spec file has written or removed. A later read of them is not an input. */
const written = new Set<string>();
let isTracking = false;
let canSeeImports = true;

const isWritten = (file: string): boolean =>
  written.has(file) || (path.dirname(file) !== file && isWritten(path.dirname(file)));

/** The repository or workspace around a folder. Files outside it are the machine's, or temporary. */
function topOf(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, '.git'))) return folder;
  const above = path.dirname(folder) === folder ? undefined : topOf(path.dirname(folder));
  return above ?? (fs.existsSync(path.join(folder, 'package.json')) ? folder : undefined);
}

/** `called` is the function whose caller is of interest. */
type Observer = (args: unknown[], called: (...args: never[]) => unknown) => void;

function callersOf(called: Parameters<Observer>[1], count: number): string {
  const [site, limit] = [{} as { stack?: unknown }, Error.stackTraceLimit];
  Reflect.set(Error, 'stackTraceLimit', count);
  captureStackTrace(site, called);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return String(site.stack);
}

/** A proxy keeps the function's name and properties. */
function observe(holder: object, names: string[], observer: Observer): void {
  for (const name of names.flatMap((each) => [each, `${each}Sync`])) {
    const original: unknown = Reflect.get(holder, name);
    if (typeof original !== 'function') continue;
    const apply = (_: unknown, self: unknown, args: unknown[]): unknown => {
      try {
        observer(args, apply);
      } catch {
        // Recording failed, as when the working folder is gone. Assume any file, and let the spec's call go on.
        used.add(ANY_FILE);
      }
      return Reflect.apply(original, self, args);
    };
    Reflect.set(holder, name, new Proxy(original, { apply }));
  }
}

function observeFiles(): void {
  const top = path.join(topOf(cwd()) ?? cwd(), path.sep);
  const inProject = (given: unknown): string | undefined => {
    const isPath = typeof given === 'string' || given instanceof URL || given instanceof Buffer;
    const file = isPath ? path.resolve(cwd(), pathOf(String(given))) : '';
    const isInside = (file + path.sep).startsWith(top) && !IN_PACKAGE.test(file);
    return isInside && file.length < LONGEST_PATH && !file.includes('\0') ? file : undefined;
  };
  const noting =
    (inputFor: (file: string, options: unknown) => string): Observer =>
    ([given, options], called) => {
      const file = inProject(given);
      if (file === undefined || isWritten(file)) return;
      const input = inputFor(file, options);
      if (readByPackages.has(input)) return;
      (callersOf(called, 1).includes('node_modules') ? readByPackages : used).add(input);
    };
  const reading = noting((file) => file);
  const listing = noting((folder, options) =>
    Reflect.get(Object(options), 'recursive') ? ANY_FILE : path.join(folder, path.sep),
  );
  const publicFs = process.getBuiltinModule('node:fs');
  for (const holder of [publicFs, publicFs.promises]) {
    observe(holder, [...READERS, ...PROBES], reading);
    observe(holder, LISTERS, listing);
    observe(
      holder,
      ['cp'],
      noting(() => ANY_FILE),
    );
    observe(holder, ['glob'], () => used.add(ANY_FILE));
    observe(holder, WRITERS, ([given]) => written.add(inProject(given) ?? ''));
  }
  observe(process, ['loadEnvFile'], ([given = '.env'], called) => {
    reading([given], called);
  });
}

/** A child process or thread may read any file unobserved, so the spec file then depends on every file. */
function noteStart(): void {
  // tsx starts a helper to compile modules, and those are recorded anyway.
  if (!/node_modules[\\/]tsx[\\/]/.test(callersOf(noteStart, 12))) used.add(ANY_FILE);
}

function observeProcesses(): void {
  const { subscribe } = process.getBuiltinModule('node:diagnostics_channel');
  subscribe('child_process', noteStart);
  subscribe('worker_threads', noteStart);
  const processes = process.getBuiltinModule('node:child_process');
  observe(processes, ['spawnSync', 'execSync', 'execFileSync'], noteStart);
}

/** Records a failed relative import too: creating the module may change a spec that catches the error. */
function resolving<Result>(
  specifier: string,
  importer: string | undefined,
  resolve: () => Result,
): Result {
  try {
    return resolve();
  } catch (error) {
    if (importer !== undefined && specifier.startsWith('.'))
      used.add(path.resolve(pathOf(importer), '..', specifier));
    throw error;
  }
}

export function trackLoads(): void {
  if (isTracking) return;
  isTracking = true;
  onFileUsed((file) => noted.add(file));
  observeFiles();
  observeProcesses();
  // Update the ES module exports of the built-ins, which a preload may have imported already.
  process.getBuiltinModule('node:module').syncBuiltinESMExports();
  wrapRequireResolving((specifier, importer, next) =>
    resolving(specifier, importer, () => next(specifier)),
  );
  canSeeImports = addHooks({
    resolve(specifier, context, next) {
      const resolved = resolving(specifier, context.parentURL, () => next(specifier, context));
      if (resolved.url.startsWith('file:')) used.add(resolved.url);
      else if (resolved.url === 'node:sqlite') readByPackages.add(ANY_DATA);
      return resolved;
    },
  });
}

/** What has been used since the last call. */
export function takeLoadedFiles(): string[] {
  for (const file of noted) readByPackages.delete(file);
  const required = Object.keys(cache);
  const all = [...used, ...noted, ...readByPackages, ...required];
  // A native addon may read any data without `fs`. oxc is exempt, since the loader records what oxc reads.
  if (required.some((file) => file.endsWith('.node') && !/[\\/]@oxc-/.test(file)))
    all.push(ANY_DATA);
  if (!canSeeImports) all.push(ANY_FILE);
  for (const each of [used, noted, written]) each.clear();
  return [...new Set(all.map((each) => splitQuery(pathOf(each))[0]))].filter(
    (file) => !IN_PACKAGE.test(file) && !isOwn(file),
  );
}
