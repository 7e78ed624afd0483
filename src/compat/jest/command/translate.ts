// `--jest`: from jest's flags and configuration to the options of a run. jest's own package reads the
// configuration, so presets, defaults and complaints are exactly those of the project's version.
import { findUp, path, programPath, util } from '../../../base/index.js';
import {
  type Config,
  messageOf,
  Misuse,
  resolveFrom,
  type TranslatedProject,
  type Translation,
} from '../../../cli/index.js';
import { noticesOfNotObeyed } from '../../common/command.js';
import { type HasteMap, Jest } from '../packages.js';
import {
  CONFIG_FILES,
  type GlobalConfig,
  type GlobalHooks,
  type JestConfig,
  type JestSettings,
} from '../settings.js';
import { coverageOptions, reporterNames } from './coverage.js';
import { crawl, testFiles } from './files.js';
import { type Flags, rerunFlags, takeFlags } from './flags.js';

function findJest(): Jest | undefined {
  let folder = '.';
  let found: string | undefined;
  for (const name of ['jest', 'jest-cli', '@jest/core']) {
    found = resolveFrom(folder, name);
    if (found) folder = path.dirname(found);
  }
  return found === undefined ? undefined : new Jest(found);
}

async function readConfigs(jest: Jest, flags: Flags) {
  const folders = (flags.projects as string[] | undefined) ?? [process.cwd()];
  try {
    return await jest.load('jest-config').readConfigs({ ...flags, _: [] }, folders);
  } catch (error) {
    const message = util.stripVTControlCharacters(messageOf(error)).trim();
    throw new Misuse(`jest cannot read its configuration.\n${message}`);
  }
}

const isFromPackage = (file: string, name: string): boolean =>
  file.includes(path.join(path.sep, name, path.sep)) || file === name;

/** Refuses the options that would run the tests in place of specdox, or choose other tests. */
function refuseOtherRunners({ runner, testRunner, runtime, filter, detectLeaks }: JestConfig) {
  const others = {
    runner: !isFromPackage(runner, 'jest-runner') && runner,
    testRunner: !isFromPackage(testRunner, 'jest-circus') && testRunner,
    runtime,
    filter,
    detectLeaks,
  };
  for (const [key, value] of Object.entries(others)) {
    if (value) throw new Misuse(`jest's ${key} (${String(value)}) is not supported under --jest.`);
  }
}

function notObeyed(globalConfig: GlobalConfig, flags: Flags): string[] {
  const { reporters = [], testSequencer, testFailureExitCode, bail } = globalConfig;
  const { collectCoverage, coverageReporters } = globalConfig;
  const others = reporterNames(reporters)
    .filter((name) => !['default', 'summary', 'github-actions', 'agent'].includes(name))
    .map((name) => /.*node_modules.((@.+?[/\\])?[^/\\]+)/.exec(name)?.[1] ?? path.basename(name));
  const reports = reporterNames(collectCoverage ? coverageReporters : []).filter(
    (name) => !/^(text|lcov)/.test(name),
  );
  return [
    others.length > 0 && `reporters (${others.join(', ')})`,
    reports.length > 0 && `coverageReporters (${reports.join(', ')})`,
    !isFromPackage(testSequencer, 'test-sequencer') && 'testSequencer',
    testFailureExitCode !== 1 && 'testFailureExitCode',
    bail > 1 && `bail after ${bail} failures`,
    ...(['testResultsProcessor', 'detectOpenHandles', 'notify'] as const).map(
      (key) => globalConfig[key] && key,
    ),
    ...['logHeapUsage', 'noStackTrace', 'useStderr', 'workerIdleMemoryLimit'].map(
      (key) => flags[key] && `--${key}`,
    ),
  ].filter((text) => typeof text === 'string');
}

/** How many processes to use. Undefined means one for each core, where jest would leave one free. */
async function jobsOf(jest: Jest, globalConfig: GlobalConfig, configs: JestConfig[], flags: Flags) {
  const { maxWorkers, detectOpenHandles } = globalConfig;
  if (flags.runInBand ?? detectOpenHandles) return 1;
  const cores = process.getBuiltinModule('node:os').availableParallelism();
  if (flags.maxWorkers ?? maxWorkers !== cores - 1) return maxWorkers;
  // With ts-jest each process first builds a program of TypeScript, so one more costs more than it gains.
  if (configs.some(({ transform }) => transform.some(([, file]) => isFromPackage(file, 'ts-jest'))))
    return maxWorkers;
  if (maxWorkers > 1) return undefined;
  // One worker may be what the tests need, as for a database, so look whether it was written.
  const written = await jest.load('jest-config').readInitialOptions?.(flags.config as string);
  return written && written.config.maxWorkers === undefined ? undefined : 1;
}

/** The flags of jest that become our `--changed`, `--failed`, `--watch` and `--update`. */
function ownFlags(flags: Flags): string[] {
  const { changedSince, lastCommit, onlyChanged, onlyFailures, watchAll, updateSnapshot } = flags;
  const since = changedSince ?? (lastCommit && 'HEAD~1');
  return [
    since ? `--changed=${String(since)}` : onlyChanged && '--changed',
    onlyFailures && '--failed',
    watchAll && '--watch',
    updateSnapshot && '--update',
  ].filter((flag) => typeof flag === 'string');
}

function chosenProjects(configs: JestConfig[], flags: Flags): JestConfig[] {
  const [selected, ignored] = [flags.selectProjects, flags.ignoreProjects] as (
    string[] | undefined
  )[];
  const names = configs.map(({ displayName }) => displayName?.name ?? '');
  const unknown = selected?.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Misuse(`No project is named ${unknown}. The names are: ${names.join(', ')}.`);
  return configs.filter((_, at) => {
    const name = names[at] ?? '';
    return (selected?.includes(name) ?? true) && !ignored?.includes(name);
  });
}

async function translateProject(jest: Jest, settings: JestSettings, flags: Flags) {
  const { config, globalConfig } = settings;
  refuseOtherRunners(config);
  const given = typeof flags.config === 'string' && !flags.config.startsWith('{') && flags.config;
  const supportFiles = [
    given ? path.resolve(given) : findUp(CONFIG_FILES),
    findUp(CONFIG_FILES, config.rootDir),
    config.globalSetup,
    config.globalTeardown,
    ...config.setupFiles,
    ...config.setupFilesAfterEnv,
  ];
  const look = async (): Promise<HasteMap> => {
    const hasteMap = await crawl(jest, config);
    settings.moduleMap = hasteMap.moduleMap.toJSON();
    return hasteMap;
  };
  // Crawl now, since a run of `file:line` needs the module map but never calls `findFiles`. The
  // first call uses this result, and each further round of `--watch` crawls again.
  const unused = [await look()];
  return {
    config: { isolate: 'modules', ...(config.silent && { silent: true }) },
    settings,
    isolatesItself: true,
    titlePattern: globalConfig.testNamePattern
      ? new RegExp(globalConfig.testNamePattern, 'i')
      : undefined,
    isFiltered: Boolean(globalConfig.testNamePattern),
    allowsNoFiles: globalConfig.passWithNoTests,
    supportFiles: [...new Set(supportFiles.filter((file) => typeof file === 'string'))],
    findFiles: async (paths) =>
      testFiles(jest, config, unused.pop() ?? (await look()), { paths, flags }),
  } satisfies TranslatedProject;
}

function uniqueNames(configs: JestConfig[]): string[] {
  const names = configs.map(
    ({ displayName, rootDir }) => displayName?.name ?? path.basename(rootDir),
  );
  return names.map((name, at) => (names.indexOf(name) === at ? name : `${name} ${at + 1}`));
}

export async function translate(
  argv: string[],
  isAskedFor: boolean,
): Promise<Translation | undefined> {
  const jest = findJest();
  if (!isAskedFor && !(jest && jest.major >= 27)) return undefined;
  if (!jest) throw new Misuse("--jest needs the project's own jest: npm install --save-dev jest");
  if (jest.major < 27) throw new Misuse(`--jest needs jest 27 or later, not ${jest.major}.`);

  const { flags, rest } = takeFlags(argv);
  // As jest's command does, before any configuration is read.
  process.env.NODE_ENV ??= 'test';
  const { globalConfig, configs: all } = await readConfigs(jest, flags);
  const configs = chosenProjects(all, flags);
  const { core } = jest;
  const projects = await Promise.all(
    configs.map((config) => translateProject(jest, { core, config, globalConfig }, flags)),
  );

  const colour = flags.colors ?? flags.color;
  // The colours of jest's messages can be part of a snapshot, so the flag must reach the tests too.
  if (colour !== undefined) process.env.FORCE_COLOR = colour ? '1' : '0';

  const { bail, silent, randomize, seed = 0 } = globalConfig;
  const jobs = await jobsOf(jest, globalConfig, configs, flags);
  const hooks: GlobalHooks = { core, globalConfig, configs };
  const hasHooks = [globalConfig, ...configs].some((one) => one.globalSetup ?? one.globalTeardown);
  const config: Config = {
    isolate: 'modules',
    ...(jobs && { jobs }),
    ...(bail === 1 && { bail: true }),
    ...(silent && { silent: true }),
    ...(randomize && { shuffle: Math.abs(seed) }),
    ...(globalConfig.collectCoverage && (await coverageOptions(jest, globalConfig, configs))),
    ...(hasHooks && { globalSetup: programPath('jest-global-setup') }),
  };
  const run = {
    argv: [...ownFlags(flags), ...rest],
    rerunFlags: rerunFlags(flags),
    notices: noticesOfNotObeyed('jest', notObeyed(globalConfig, flags)),
    env: { ...(hasHooks && { SPECDOX_JEST_HOOKS: JSON.stringify(hooks) }) },
  };
  const [first] = projects;
  if (!first) throw new Misuse('--ignoreProjects leaves no project to run.');
  if (all.length === 1) return { ...first, ...run, config: { ...config, ...first.config } };
  const names = uniqueNames(configs);
  const named = projects.map((project, at) => ({ ...project, name: names[at] ?? '' }));
  return { ...first, ...run, config, projects: named };
}
