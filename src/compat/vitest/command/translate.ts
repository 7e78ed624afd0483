// `--vitest`: from vitest's flags and configuration to the options of a run.
import { escapeRegExp, fs, path, programPath, sourceOf } from '../../../base/index.js';
import {
  loadGlob,
  messageOf,
  Misuse,
  statOf,
  type TranslatedProject,
  type Translation,
} from '../../../cli/index.js';
import { chooseColour } from '../../../col/index.js';
import type { Alias } from '../../../protocol/index.js';
import { namesIn, noticesOfNotObeyed } from '../../common/command.js';
import type { SetupSettings, RegExpParts, RuntimeConfig, VitestSettings } from '../settings.js';
import { readFlags } from './flags.js';
import { ConfigReader, type VitestProject } from './projects.js';
import { jobsForAll, poolOptionsOf, runOptions } from './run-options.js';
import type { Jsx, ViteConfig } from './types.js';
import { aliasList, envFilesOf, loadEnv } from './vite.js';

/** The options that go to the worker as they are. */
const FOR_WORKER =
  namesIn(`allowOnly chaiConfig clearMocks dangerouslyIgnoreUnhandledErrors environmentOptions
  disableConsoleIntercept expect fakeTimers globals maxConcurrency mockReset passWithNoTests provide repeats restoreMocks
  snapshotFormat tags taskTitleValueFormatTruncate unstubEnvs unstubGlobals`);
const TRANSLATED =
  namesIn(`alias bail browser color config coverage css deps dir dom env environment environmentMatchGlobs
  exclude execArgv fileParallelism globalSetup hookTimeout include includeSource isolate maxWorkers mode
  name outputFile pool poolOptions projects reporter reporters resolveSnapshotPath retry root sequence
  server setupFiles silent snapshotSerializers testNamePattern testTimeout typecheck update workspace`);
/** These tune vitest's own processes, caches, terminal or other modes, and cannot change a result. */
const WITHOUT_EFFECT = namesIn(`attachmentsDir benchmark cache clearScreen configLoader diff
  expandSnapshotDiff fsModuleCache fsModuleCachePath hideSkippedTests includeTaskLocation minWorkers
  open poolMatchGlobs run sharedViteServer slowTestThreshold teardownTimeout testTransformMode uiBase
  vmMemoryLimit watch watchExclude`);
const KNOWN = [...FOR_WORKER, ...TRANSLATED, ...WITHOUT_EFFECT];
const ENVIRONMENTS = ['node', 'jsdom', 'happy-dom'] as const;

const patternOf = ({ source, flags }: RegExp): RegExpParts => [source, flags];

function notObeyedIn({ written, vite, unusedPlugins }: VitestProject): string[] {
  const { esbuild, oxc } = vite;
  return [
    ...Object.entries(written).flatMap(([key, value]) =>
      KNOWN.includes(key) || !value ? [] : key,
    ),
    ...unusedPlugins.map((name) => `the Vite plugin ${name}`),
    (written.css === true || (written.css && written.css.include)) &&
      'css (no style sheet is compiled)',
    vite.resolve?.extensions?.some((each) => !/^\.([cm]?[jt]sx?|json)$/.test(each)) &&
      'resolve.extensions',
    vite.resolve?.mainFields?.length && 'resolve.mainFields',
    written.deps?.interopDefault === false && 'deps.interopDefault',
    written.server?.deps?.external && 'server.deps.external',
    written.typecheck?.enabled && 'typecheck (no type test runs)',
    written.sequence && 'sequencer' in written.sequence && 'sequence.sequencer',
    typeof written.retry === 'object' &&
      Object.keys(written.retry).length > 1 &&
      "retry's delay and condition",
    { ...esbuild, ...oxc }.jsxInject && 'jsxInject',
  ].filter((each) => typeof each === 'string');
}

/** Tests that cannot run here must not be left out of a green run. */
function refuseUnsupported({ test }: VitestProject): void {
  const { browser, typecheck, runner, pool = 'forks', environment = '', name } = test;
  const what = [
    browser?.enabled && 'browser mode',
    typecheck?.only && 'type-check mode',
    runner !== undefined && 'a custom runner',
    !(typeof pool === 'string' && /^(vm)?(forks|threads)$/i.test(pool)) && 'a custom pool',
    !ENVIRONMENTS.some((each) => each === environment) && `the environment ${environment}`,
  ].find(Boolean);
  if (!what) return;
  const advice = name === undefined ? '' : ` Choose other projects than ${name} with --project.`;
  throw new Misuse(
    `--vitest does not support ${what}. Keep using vitest for those tests.${advice}`,
  );
}

/** Sorts the entries of `define`. As in vitest, a JSON value becomes a global that a test can change. */
function sortDefines(define: ViteConfig['define'] = {}) {
  const sorted = {
    globals: {} as Record<string, unknown>,
    env: {} as Record<string, string>,
    code: {} as Record<string, string>,
  };
  for (const [name, given] of Object.entries(define)) {
    if (['import.meta.vitest', 'process.env', 'process', 'global'].includes(name)) continue;
    const code =
      typeof given === 'string'
        ? given
        : ((JSON.stringify(given) as string | undefined) ?? 'undefined');
    const variable = /^(?:import\.meta|process)\.env\.(.+)/.exec(name)?.[1];
    try {
      const value: unknown = JSON.parse(code);
      if (variable) sorted.env[variable] = String(value);
      else if (name.includes('.')) sorted.code[name] = code;
      else sorted.globals[name] = value;
    } catch {
      sorted.code[name] = code;
    }
  }
  return sorted;
}

function jsxFor({ esbuild, oxc }: ViteConfig): Jsx {
  const { jsx, jsxImportSource, jsxFactory, jsxFragment } = { ...esbuild };
  const runtime = jsx === 'automatic' ? jsx : (jsx ?? jsxFactory) ? 'classic' : undefined;
  return {
    runtime,
    importSource: jsxImportSource,
    pragma: jsxFactory,
    pragmaFrag: jsxFragment,
    ...{ ...oxc }.jsx,
  };
}

/** As in Vite, a target that starts with a slash may start from the root. */
function aliasesOf({ root, test, vite }: VitestProject): Alias[] {
  return [test.alias, vite.resolve?.alias]
    .flatMap((each) => aliasList(each))
    .map(({ find, replacement }) => {
      const [first = ''] = /^\/[^/]*/.exec(replacement) ?? [];
      const isFromRoot = replacement.startsWith('.') || (first !== '' && !fs.existsSync(first));
      return {
        find: typeof find === 'string' ? find : patternOf(find),
        replacement: isFromRoot ? path.join(root, replacement) : replacement,
      };
    });
}

function inlinedBy({ test, vite }: VitestProject): RegExpParts[] {
  const lists = [test.server?.deps?.inline, test.deps?.inline, vite.ssr?.noExternal];
  return lists
    .flatMap((list) => list ?? [])
    .map((each) => {
      if (each === true) return ['', ''];
      return typeof each === 'string'
        ? [`/node_modules/${escapeRegExp(each)}`, '']
        : patternOf(each);
    });
}

/** A file of the project, with or without its ending, or a package. */
function modulesFor(root: string, key: string, given: string | string[] = []): string[] {
  return [given].flat().map((name) => {
    const endings = ['', '.ts', '.js', '.mts', '.mjs', '.tsx', '/index.ts', '/index.js'];
    const files = endings.map((ending) => path.resolve(root, name + ending));
    const file = files.find((each) => statOf(each)?.isFile());
    if (!file && /^[./]/.test(name))
      throw new Misuse(`vitest's ${key} names ${name}, which does not exist.`);
    return file ?? name;
  });
}

async function testFilesOf({ root, test }: VitestProject): Promise<string[]> {
  const { globSync } = await loadGlob();
  const cwd = path.resolve(root, test.dir ?? '.');
  const search = (globs: string[] = []): string[] =>
    globSync(globs, { cwd, dot: true, ignore: test.exclude ?? [], expandDirectories: false }).map(
      (file) => path.resolve(cwd, file),
    );
  // vitest finds in-source tests by this text, even in a comment.
  const withTests = search(test.includeSource).filter((file) =>
    sourceOf(file).includes('import.meta.vitest'),
  );
  return [...new Set([...search(test.include), ...withTests])].sort();
}

/** A word on the command line chooses the files whose path holds it. */
function isChosen(file: string, words: string[], root: string): boolean {
  const name = path.relative(root, file).toLowerCase();
  return words.some((word) => {
    const fromRoot = path.relative(root, word) + (word.endsWith('/') ? path.sep : '');
    return [word, fromRoot].some((part) => name.includes(part.toLowerCase()));
  });
}

async function settingsByFile(project: VitestProject): Promise<VitestSettings['files']> {
  const { root, test } = project;
  const { environmentMatchGlobs: globs = [], resolveSnapshotPath } = test;
  if (globs.length === 0 && !resolveSnapshotPath) return {};
  const { picomatch } = await loadGlob();
  const byFile: VitestSettings['files'] = {};
  for (const file of await testFilesOf(project)) {
    const match = globs.find(([glob]) => picomatch(path.resolve(root, glob), { dot: true })(file));
    const snapshot = resolveSnapshotPath?.(file, '.snap', { config: { ...test, root } });
    byFile[file] = { environment: match?.[1], snapshot };
  }
  return byFile;
}

function namePatternOf(given: string | RegExp | undefined): RegExpParts | undefined {
  try {
    return given ? patternOf(new RegExp(given)) : undefined;
  } catch (error) {
    throw new Misuse(`--testNamePattern: ${messageOf(error)}`);
  }
}

async function translateProject(
  project: VitestProject,
  from: ConfigReader,
): Promise<TranslatedProject> {
  const { root, mode, vite, test } = project;
  const { home, major } = from;
  if (test.dom) test.environment = 'happy-dom';
  const defines = sortDefines(vite.define);
  const { name } = test;
  const config = {
    ...Object.fromEntries(Object.entries(test).filter(([key]) => FOR_WORKER.includes(key))),
    root,
    name,
    environment: test.environment,
    testTimeout: test.testTimeout ?? 5000,
    hookTimeout: test.hookTimeout ?? 10_000,
    sequence: { hooks: major > 1 ? 'stack' : 'parallel', ...test.sequence },
    setupFiles: modulesFor(root, 'setupFiles', test.setupFiles),
    snapshotSerializers: modulesFor(root, 'snapshotSerializers', test.snapshotSerializers),
    defines: defines.globals,
  } as RuntimeConfig;
  const conditions = [vite.resolve?.conditions ?? [], vite.ssr?.resolve?.conditions ?? []].flat();
  const hasPlainClassNames =
    typeof test.css === 'object' && test.css.modules?.classNameStrategy === 'non-scoped';
  const loading = { root, inline: inlinedBy(project), conditions, hasPlainClassNames };
  const settings: VitestSettings = {
    home,
    major,
    config,
    namePattern: namePatternOf(test.testNamePattern),
    ...loading,
    files: await settingsByFile(project),
  };
  const globalSetup: SetupSettings = {
    ...loading,
    name,
    files: modulesFor(root, 'globalSetup', test.globalSetup),
  };
  const pool = poolOptionsOf(test, major);
  const envFolder = vite.envDir === false ? undefined : path.resolve(root, vite.envDir ?? '.');
  const env = {
    MODE: process.env.MODE ?? mode,
    BASE_URL: '/',
    DEV: process.env.DEV ?? (process.env.NODE_ENV === 'production' ? '' : '1'),
    PROD: process.env.PROD ?? (process.env.NODE_ENV === 'production' ? '1' : ''),
    ...(envFolder && loadEnv(mode, envFolder, vite.envPrefix)),
    ...defines.env,
    ...Object.fromEntries(
      Object.entries(test.env ?? {}).map(([key, value]) => [key, String(value)]),
    ),
    ...(globalSetup.files.length > 0 && { SPECDOX_VITEST_SETUP: JSON.stringify(globalSetup) }),
  };
  return {
    config: {
      isolate: (pool.isolate ?? test.isolate) === false ? 'none' : 'modules',
      retry: typeof test.retry === 'object' ? test.retry.count : test.retry,
      nodeOption: [...(test.execArgv ?? []), ...(pool.execArgv ?? [])],
      define: defines.code,
      environment: ENVIRONMENTS.find((each) => each === test.environment),
      globalSetup: globalSetup.files.length > 0 ? programPath('vitest-global-setup') : undefined,
    },
    settings,
    loading: { alias: aliasesOf(project), jsx: jsxFor(vite) },
    env,
    allowsNoFiles: test.passWithNoTests,
    titlePattern: settings.namePattern && new RegExp(...settings.namePattern),
    isFiltered: settings.namePattern !== undefined,
    async findFiles(paths) {
      refuseUnsupported(project);
      const files = await testFilesOf(project);
      return paths.length > 0 ? files.filter((file) => isChosen(file, paths, root)) : files;
    },
    supportFiles: [
      ...from.files,
      ...envFilesOf(mode, envFolder ?? root),
      ...config.setupFiles,
      ...config.snapshotSerializers,
      ...globalSetup.files,
    ].filter((file) => fs.existsSync(file)),
  };
}

export async function translate(given: string[]): Promise<Translation> {
  const { options, argv, rerunFlags } = readFlags(given);
  const refused = Object.entries(options).find(([key, value]) => value && !KNOWN.includes(key));
  if (refused) throw new Misuse(`--${refused[0]} is not supported under --vitest.`);
  if (options.color !== undefined) chooseColour(options.color);
  // A configuration may read these variables.
  Object.assign(process.env, { TEST: 'true', VITEST: 'true', VITEST_MODE: 'RUN' });
  process.env.NODE_ENV ??= 'test';

  const configuration = new ConfigReader(options);
  const { main, projects } = await configuration.load();
  const { major } = configuration;
  if (argv.some((word) => word.startsWith('--coverage-')))
    main.test.coverage = { ...main.test.coverage, enabled: true };
  const all = [main, ...(projects ?? [])];
  const notObeyed = all.flatMap(notObeyedIn);
  const whole = await translateProject(main, configuration);
  Object.assign(whole.config, runOptions(main, major, notObeyed), { jobs: jobsForAll(all, major) });
  const translated = projects?.map(async (project) => ({
    ...(await translateProject(project, configuration)),
    name: project.test.name as string,
  }));
  return {
    ...whole,
    argv,
    rerunFlags,
    ...(translated && { projects: await Promise.all(translated) }),
    notices: noticesOfNotObeyed('vitest', notObeyed),
  };
}
