// The flags and the environment with which workers start.
import { fs, wasNodeGiven } from '../../base/index.js';
import { HIDDEN_FLAGS, type Plan } from '../../protocol/index.js';
import type { Options } from '../options.js';
import { hasSnapshots } from './node-versions.js';
import type { Loader } from './typescript.js';
import type { Launch } from './worker-process.js';

/** A process has one port for a debugger, and the specs run in a worker. True if one is wanted. */
export function handOverDebugger({ nodeOptions }: Options): boolean {
  const isOpen = wasNodeGiven(/(^| )--inspect/);
  if (isOpen) process.getBuiltinModule('node:inspector').close();
  // Editors attach through a preload of their own.
  const isAttached = process.env.VSCODE_INSPECTOR_OPTIONS !== undefined;
  return isOpen || isAttached || nodeOptions.some((flag) => flag.startsWith('--inspect'));
}

/**
 * A module mock must reach the packages too, esmock knows a module only by its plain URL, and only
 * the main script has `import.meta.main`.
 */
function needsOwnProcess(file: string): boolean {
  try {
    return /\bmock\s*\.\s*module\b|\besmock\b|import\.meta\.main\b/.test(
      fs.readFileSync(file, 'utf8'),
    );
  } catch {
    return true;
  }
}

/** Gives the same object for files that can share a worker. */
export function launcher(
  options: Options,
  plan: Plan,
  loaderOf: (file: string) => Loader,
  coverageFolder: string | undefined,
): (file: string) => Launch {
  const flags = [...process.execArgv, ...options.nodeOptions, HIDDEN_FLAGS.moduleMocks];
  if (options.requires.length > 0) flags.push(HIDDEN_FLAGS.moduleLoader);
  if (options.update && hasSnapshots) flags.push('--test-update-snapshots');
  const launchWith = (loader: Loader, isolate: Plan['isolate']): Launch => ({
    flags: [...flags, ...loader.flags],
    env: {
      ...(coverageFolder && { NODE_V8_COVERAGE: coverageFolder }),
      // Coverage is less exact for cached code, and each fresh copy of a module would be stored.
      ...((coverageFolder ?? isolate === 'modules') && { NODE_COMPILE_CACHE: undefined }),
      ...loader.env,
    },
    stdin: isolate === 'none' && (options.jobs ?? 1) === 1 ? 'inherit' : 'pipe',
    hasTsx: loader.hasTsx,
    isolate,
  });
  const launches = new Map<Loader, Partial<Record<Plan['isolate'], Launch>>>();
  return (file) => {
    const loader = loaderOf(file);
    const isolate = plan.isolate === 'modules' && needsOwnProcess(file) ? 'process' : plan.isolate;
    const known = launches.get(loader) ?? {};
    launches.set(loader, known);
    return (known[isolate] ??= launchWith(loader, isolate));
  };
}
