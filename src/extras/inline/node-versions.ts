// From Node 22, `node --test` can load every file into its own process. It does not tell a file
// whether it was named or imported, so the runner's search is made again.

/** Node 22 spells it --experimental-test-isolation. */
export const sharesProcess =
  process.execArgv.includes('--test') &&
  /-test-isolation[= ]none\b/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));

const DEFAULT_PATTERN = '**/{test,test/**/*,test-*,*[._-]test}.{js,mjs,cjs,ts,mts,cts}';

type Glob = (patterns: string[], options: { exclude: (name: string) => boolean }) => string[];

// Read now, since a file may change them as it loads.
const given = process.argv.slice(1);
const cwd = sharesProcess ? process.cwd() : '';

export function filesInSharedProcess(): string[] {
  const fs = process.getBuiltinModule('node:fs');
  const resolve = (file: string): string =>
    process.getBuiltinModule('node:path').resolve(cwd, file);
  const isFolder = (path: string): boolean =>
    fs.existsSync(resolve(path)) && fs.statSync(resolve(path)).isDirectory();
  const patterns = (given.length > 0 ? given : ['.']).map((pattern) =>
    isFolder(pattern) ? `${pattern}/${DEFAULT_PATTERN}` : pattern,
  );
  const options = { cwd, exclude: (name: string) => name === 'node_modules' };
  const { globSync } = fs as unknown as { globSync: Glob };
  return globSync(patterns, options).map(resolve);
}
