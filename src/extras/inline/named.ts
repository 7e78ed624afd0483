// Whether a file was given to the test runner, and not merely imported or started as a program.
import { fs, path, realPathOf } from '../../base/light.js';
import { currentEntry, hostedEntry } from '../../dsl/light.js';
import { wasStartedByRunner } from './runner.js';

/** Whether `node --test` loads every file into its own process. Node 22 calls that experimental. */
const sharesProcess =
  process.execArgv.includes('--test') &&
  /-test-isolation[= ]none\b/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));

const DEFAULT_PATTERN = '**/{test,test/**/*,test-*,*[._-]test}.{js,mjs,cjs,ts,mts,cts}';

type Glob = (patterns: string[], options: { exclude: (name: string) => boolean }) => string[];

// Read at load, since a spec file may change `argv` or the working folder.
const given = process.argv.slice(1);
const cwd = sharesProcess ? process.cwd() : '';

/** Repeats the runner's search for files, since Node does not tell a file whether it was named or imported. */
function filesInSharedProcess(): string[] {
  const resolve = (file: string): string => path.resolve(cwd, file);
  const isFolder = (name: string): boolean =>
    fs.existsSync(resolve(name)) && fs.statSync(resolve(name)).isDirectory();
  const patterns = (given.length > 0 ? given : ['.']).map((pattern) =>
    isFolder(pattern) ? `${pattern}/${DEFAULT_PATTERN}` : pattern,
  );
  const options = { cwd, exclude: (name: string) => name === 'node_modules' };
  const { globSync } = fs as unknown as { globSync: Glob };
  return globSync(patterns, options).map(resolve);
}

/** False in production, where `tested` then does nothing more. */
export const mayBeTestRun = process.env.NODE_TEST_CONTEXT !== undefined || sharesProcess;

// Read at load, since the program may change `argv` before it calls `tested`.
const mainFile = currentEntry();
let filesOfProcess: Set<string> | undefined;

export function isNamed(file: string): boolean {
  const real = realPathOf(file);
  if (hostedEntry.getStore() !== undefined) return real === realPathOf(currentEntry());
  // A worker thread has its own argv but inherits the spec's environment, so it could pass for a spec file.
  if (!process.getBuiltinModule('node:worker_threads').isMainThread) return false;
  if (!sharesProcess && real !== realPathOf(mainFile)) return false;
  filesOfProcess ??= new Set(
    sharesProcess ? filesInSharedProcess().map(realPathOf) : wasStartedByRunner() ? [real] : [],
  );
  return filesOfProcess.has(real);
}
