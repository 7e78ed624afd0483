const major = Number.parseInt(process.versions.node);

/** On by default from 22.18. */
export const stripsTypes = Boolean((process.features as { typescript?: unknown }).typescript);

/** Node 20's `run()` has no coverage option: the runner's process must start with this flag. */
export const coverageFlag = major < 22 ? '--experimental-test-coverage' : undefined;

/** From 22 `run()` takes these. The command leaves out test code itself, the same on every Node. */
export const coverageOptions = { coverage: true, coverageExcludeGlobs: [] };

/** From 22. Keeps what V8 compiles, for this process and those that it starts, until the next run. */
export function cacheCompiledCode(): void {
  const { enableCompileCache } = process.getBuiltinModule('node:module') as {
    enableCompileCache?: () => { directory?: string };
  };
  const directory = enableCompileCache?.().directory;
  if (directory !== undefined) {
    process.env.NODE_COMPILE_CACHE ??= directory;
  }
}
