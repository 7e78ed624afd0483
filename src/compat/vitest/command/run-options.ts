// The options of vitest that hold for a whole run, as ours: processes, reports and coverage.
import { path } from '../../../base/index.js';
import type { Config } from '../../../cli/index.js';
import { namesIn } from '../../common/command.js';
import type { VitestProject } from './projects.js';
import type { Coverage, TestOptions } from './types.js';

const { availableParallelism } = process.getBuiltinModule('node:os');

/** vitest's reporters need vitest's runner, so each stands for the format that is nearest to it. */
const FORMATS: Record<string, string | undefined> = {
  dot: 'dots',
  html: 'html',
  json: 'json',
  junit: 'junit',
  tap: 'tap',
  'tap-flat': 'tap',
};
/** Our usual report does what these do. */
const USUAL = namesIn('default basic verbose tree minimal agent github-actions hanging-process');
const USUAL_FILES: Record<string, string> = {
  json: '.vitest/json/output.json',
  junit: '.vitest/junit/output.xml',
};

/** Each of these adds the options that it cannot obey to `notObeyed`. */
type Translate<T> = (project: VitestProject, major: number, notObeyed: string[]) => T;

function listOf(reporters: TestOptions['reporters'] = []): [name: string, file?: string][] {
  return [reporters].flat().map((each) => {
    const [name, options] = [each].flat() as [unknown, Record<string, string>?];
    return [typeof name === 'string' ? name : 'object', options?.outputFile ?? options?.file];
  });
}

const formatsFor: Translate<string[]> = ({ root, written }, major, notObeyed) => {
  const { reporter, reporters, outputFile } = written;
  const formats = listOf(reporter ?? reporters).flatMap(([name, own]) => {
    const format = FORMATS[name];
    if (format === undefined) {
      if (!USUAL.includes(name)) notObeyed.push(`the reporter ${name}`);
      return [];
    }
    if (name === 'json')
      notObeyed.push("the layout of vitest's JSON (the report has that of specdox)");
    const usual = name === 'html' ? 'html/index.html' : major >= 5 ? USUAL_FILES[name] : undefined;
    const file = own ?? (typeof outputFile === 'object' ? outputFile[name] : outputFile) ?? usual;
    return file && format !== 'dots' ? `${format}=${path.resolve(root, file)}` : format;
  });
  // Only one format can have the standard output.
  const printed = formats.find((format) => !format.includes('='));
  return formats.filter((format) => format === printed || format.includes('='));
};

function gatesFor({ 100: isFull, ...gates }: Record<string, unknown>): object {
  delete gates.autoUpdate;
  for (const [glob, gate] of Object.entries(gates))
    if (typeof gate === 'object' && glob !== 'perFile') gates[glob] = gatesFor({ ...gate });
  return { ...gates, ...(isFull === true && { lines: 100, branches: 100, functions: 100 }) };
}

const coverageFor: Translate<Config> = ({ root, test, written }, _, notObeyed) => {
  const {
    all,
    extension = [],
    exclude = [],
    thresholds = {},
    reportsDirectory = 'coverage',
  }: Coverage = test.coverage ?? {};
  const include =
    test.coverage?.include ?? (all ? [extension].flat().map((ending) => `**/*${ending}`) : []);
  const fromRoot = (glob: string): string =>
    path.posix.join(path.relative('.', root), glob).replace(/\/$/, '');
  const format: string[] = [];
  for (const [name, file = 'lcov.info'] of listOf(written.coverage?.reporter)) {
    if (name.startsWith('lcov')) format.push(`lcov=${path.resolve(root, reportsDirectory, file)}`);
    else if (!name.startsWith('text')) notObeyed.push(`the coverage reporter ${name}`);
  }
  if (thresholds.autoUpdate) notObeyed.push('coverage.thresholds.autoUpdate');
  const gates = gatesFor(thresholds);
  return {
    coverage: true,
    coverageInclude: include.filter((glob) => !glob.startsWith('!')).map(fromRoot),
    coverageExclude: [...exclude, ...include.flatMap((glob) => /^!(.*)/.exec(glob)?.[1] ?? [])].map(
      fromRoot,
    ),
    format,
    ...(Object.keys(gates).length > 0 && { coverageMin: gates as Config['coverageMin'] }),
  };
};

type PoolOptions = NonNullable<NonNullable<TestOptions['poolOptions']>[string]>;

export function poolOptionsOf({ pool, poolOptions = {} }: TestOptions, major: number): PoolOptions {
  return poolOptions[typeof pool === 'string' ? pool : major > 1 ? 'forks' : 'threads'] ?? {};
}

/** How many processes a project allows, if it has a limit. */
function jobsFor({ test }: VitestProject, major: number): number | undefined {
  const { singleFork, singleThread, maxForks, maxThreads } = poolOptionsOf(test, major);
  if (test.fileParallelism === false || singleFork || singleThread) return 1;
  const most = (maxForks ?? maxThreads ?? test.maxWorkers) as TestOptions['maxWorkers'];
  if (typeof most !== 'string') return most;
  const share = most.endsWith('%') ? availableParallelism() / 100 : 1;
  return Math.max(1, Math.round(Number.parseFloat(most) * share));
}

/** Without a limit, one core stays free, as under vitest. */
export function jobsForAll(projects: VitestProject[], major: number): number {
  const limits = projects.flatMap((project) => jobsFor(project, major) ?? []);
  return limits.length > 0 ? Math.min(...limits) : Math.max(1, availableParallelism() - 1);
}

export const runOptions: Translate<Config> = (project, major, notObeyed) => {
  const { bail, coverage, sequence = {}, silent, update } = project.test;
  const { shuffle, seed } = sequence;
  const { format = [], ...measuring } = coverage?.enabled
    ? coverageFor(project, major, notObeyed)
    : {};
  if (Number(bail) > 1)
    notObeyed.push(`bail: ${bail} (the run goes on, since --bail counts only to 1)`);
  return {
    ...measuring,
    format: [...formatsFor(project, major, notObeyed), ...(format as string[])],
    ...(Number(bail) === 1 && { bail: true }),
    ...((update === true || update === 'all') && { update: true }),
    ...(silent && { silent: silent === true || 'passed' }),
    ...((typeof shuffle === 'object' ? (shuffle.files ?? false) || shuffle.tests : shuffle) && {
      shuffle: seed === undefined || seed % 2 ** 32,
    }),
  };
};
