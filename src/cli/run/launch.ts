// How the worker for each file is started, and what it is told.
import {
  loads,
  memoized,
  path,
  sourceOf,
  syntaxOf,
  walkSyntax,
  wasNodeGiven,
} from '../../base/index.js';
import { HIDDEN_FLAGS, type Plan } from '../../protocol/index.js';
import type { SpecFile, Suite } from '../discover.js';
import type { Options } from '../options.js';
import { inFolder } from '../projects.js';
import { environmentOfSpecs, planFor } from './plan-for.js';
import { type Loader, loadersFor } from './typescript.js';
import type { Launch } from './worker-process.js';

/** Files that can share a worker have the same `PlannedLaunch` object. */
export interface PlannedLaunch extends Launch {
  /** A worker follows one plan for all its tasks. */
  plan: Plan;
  hasTsx: boolean;
  rerunFlags?: string[];
}

export interface Entry {
  file: string;
  launch: PlannedLaunch;
  /** Whether the file may depend on earlier files, and so must run in the same process. */
  sharesState: boolean;
}

/** The plan and loaders derived from a project's options. `prepare` throws if the options are invalid. */
export interface Prepared {
  plan: Plan;
  /** For each of the project's files and global setups, by absolute path. */
  loaders: Map<string, Loader>;
}

export async function prepare(project: Options, { specFiles, lines }: Suite): Promise<Prepared> {
  const files = specFiles.filter((each) => each.project === project).map(({ file }) => file);
  return inFolder(project.folder, () => {
    const loaderOf = loadersFor(files, project);
    const all = [...files, ...project.globalSetups.map((given) => path.resolve(given))];
    const loaders = new Map(all.map((file) => [file, loaderOf(file)]));
    return { plan: planFor(project, files, lines), loaders };
  });
}

/** Closes this process's inspector, so that a worker can use the port. Returns whether a debugger is wanted. */
export function handOverDebugger(projects: Options[]): boolean {
  const nodeOptions = projects.flatMap((project) => project.nodeOptions);
  const isOpen = wasNodeGiven(/(^| )--inspect/);
  if (isOpen) process.getBuiltinModule('node:inspector').close();
  // Editors attach through a preload of their own.
  const isAttached = process.env.VSCODE_INSPECTOR_OPTIONS !== undefined;
  return isOpen || isAttached || nodeOptions.some((flag) => flag.startsWith('--inspect'));
}

/**
 * Whether a file cannot run in a reused process: `mock.module` must reach packages too, esmock
 * knows a module only by its plain URL, and only the main script has `import.meta.main`.
 */
function needsOwnProcess(file: string): boolean {
  if (loads(file, /^esmock(\/|$)/)) return true;
  const source = sourceOf(file);
  if (!/\bmock\s*\.\s*module\b|import\.meta\.main\b/.test(source)) return false;
  let isFound = false;
  walkSyntax(syntaxOf(file, source).program, (node) => {
    if (node.type !== 'MemberExpression' || node.property.type !== 'Identifier') return;
    const object = node.object.type === 'MemberExpression' ? node.object.property : node.object;
    if (node.property.name === 'main') isFound ||= object.type === 'MetaProperty';
    if (node.property.name === 'module') isFound ||= 'name' in object && object.name === 'mock';
  });
  return isFound;
}

function launcher(
  project: Options,
  { plan, loaders }: Prepared,
  coverageFolder: string | undefined,
): (specFile: SpecFile) => PlannedLaunch {
  const flags = [...process.execArgv, ...project.nodeOptions, HIDDEN_FLAGS.moduleMocks];
  // node:test has snapshots from Node 22, behind a flag until 22.13. Check the version: a probe needs a process.
  const hasSnapshots = !process.version.startsWith('v20.');
  if (process.version.startsWith('v22.12.')) flags.push(HIDDEN_FLAGS.snapshots);
  if (project.requires.length > 0) flags.push(HIDDEN_FLAGS.moduleLoader);
  if (project.update && hasSnapshots) flags.push('--test-update-snapshots');
  const isAlone =
    (project.jobs ?? 1) === 1 &&
    project.projectName === undefined &&
    (!plan.runner || project.runner?.sharesState);
  const pattern = plan.names.length === 0 ? project.runner?.titlePattern : undefined;
  const forOurFiles: Partial<Plan> = {
    runner: undefined,
    ...(pattern && { names: [[pattern.source, pattern.flags]], isFullTitle: true }),
  };
  const launchesWith = memoized((loader: Loader) =>
    memoized((way: Plan['isolate'] | 'foreign'): PlannedLaunch => {
      const isolate = way === 'foreign' ? plan.isolate : way;
      return {
        cwd: project.folder,
        flags: [...flags, ...loader.flags],
        env: {
          ...environmentOfSpecs(project),
          ...(coverageFolder && { NODE_V8_COVERAGE: coverageFolder }),
          // No compile cache: it makes coverage less exact, and would store each fresh copy of a module.
          ...((coverageFolder ?? isolate === 'modules') && { NODE_COMPILE_CACHE: undefined }),
          ...loader.env,
        },
        stdin: isolate === 'none' && isAlone ? 'inherit' : 'pipe',
        rerunFlags: project.projectName === undefined ? undefined : project.rerunFlags,
        hasTsx: loader.hasTsx,
        plan: way === 'foreign' ? plan : { ...plan, ...forOurFiles, isolate },
      };
    }),
  );
  return ({ file, isForeign }) => {
    const launchFor = launchesWith(loaders.get(file) as Loader);
    if (isForeign) return launchFor('foreign');
    return launchFor(
      plan.isolate === 'modules' && needsOwnProcess(file) ? 'process' : plan.isolate,
    );
  };
}

/** Call it after the global setups, which may add to a project's environment. */
export function entriesFor(
  files: SpecFile[],
  prepared: Map<Options, Prepared>,
  coverageFolder?: string,
): Entry[] {
  const launcherOf = memoized((project: Options) =>
    launcher(project, prepared.get(project) as Prepared, coverageFolder),
  );
  return files.map((each) => ({
    file: each.file,
    launch: launcherOf(each.project)(each),
    sharesState: each.project.runner?.sharesState ?? false,
  }));
}
