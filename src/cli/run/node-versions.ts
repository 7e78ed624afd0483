/** On by default from 22.18. */
export const stripsTypes = Boolean((process.features as { typescript?: unknown }).typescript);

/** Whether node:test has snapshots of its own. */
export const hasSnapshots = Number.parseInt(process.versions.node) >= 22;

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

/** From 22.15. `--isolate modules` needs them. */
export const hasModuleHooks = 'registerHooks' in process.getBuiltinModule('node:module');
