// The flags and the environment with which workers start.
import { wasNodeGiven } from '../../base/index.js';
import { HIDDEN_FLAGS } from '../../protocol/index.js';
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

/** Gives the same object for files that can share a worker. */
export function launcher(
  options: Options,
  loaderOf: (file: string) => Loader,
  coverageFolder: string | undefined,
): (file: string) => Launch {
  const flags = [...process.execArgv, ...options.nodeOptions, HIDDEN_FLAGS.moduleMocks];
  if (options.requires.length > 0) flags.push(HIDDEN_FLAGS.moduleLoader);
  if (options.update && hasSnapshots) flags.push('--test-update-snapshots');
  const env = {
    // As in any spec process. It also makes node:test choose a reporter that says nothing unasked.
    NODE_TEST_CONTEXT: 'child-v8',
    // Coverage is less exact for code that comes from the compile cache.
    ...(coverageFolder && { NODE_V8_COVERAGE: coverageFolder, NODE_COMPILE_CACHE: undefined }),
  };
  const launches = new Map<Loader, Launch>();
  return (file) => {
    const loader = loaderOf(file);
    const launch = launches.get(loader) ?? {
      flags: [...flags, ...loader.flags],
      env: { ...env, ...loader.env },
      hasTsx: loader.hasTsx,
    };
    launches.set(loader, launch);
    return launch;
  };
}
