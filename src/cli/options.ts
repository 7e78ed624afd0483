// Joins the configuration, Node's test flags and the command line into the options of one command.
import { path } from '../base/index.js';
import { readCommandLine } from './config/command-line.js';
import {
  flagsInNodeOptions,
  isNodeFilter,
  refuseFlagsInConfigFile,
  refuseInSharedProcess,
  splitFlags,
  translate,
  withNodeOptionsTranslated,
} from './config/node-flags.js';
import {
  appliesTo,
  type Command,
  definitionOf,
  flagOf,
  type OptionKey,
  KEYS,
  type Setting,
  type Values,
} from './config/table.js';
import { loadConfiguration } from './config/load.js';
import { type ConfigSource, relocated, validate } from './config/validate.js';
import { type Format, type Isolation, onOff } from './config/values.js';
import { Misuse } from './exit.js';
import type { TranslatedProject } from './runner.js';

export type { Format };

/** The options of a run, or of one of its projects. */
export interface Options extends Values {
  command: Command;
  /** The working folder of the specs. The relative paths in these options start from it. */
  folder: string;
  /** As given on the command line. */
  paths: string[];
  /** What a whole run searches: the configuration's `files`, or the working folder. */
  defaultPaths: string[];
  /** Whether `--exclude` was given on the command line. */
  hasOwnExcludes: boolean;
  isolate: Isolation;
  /** The absolute path of the configuration: a specdox.config file, or package.json. */
  configFile?: string;
  /** Variables for the spec processes, beside the command's own. */
  env: NodeJS.ProcessEnv;
  /** Present if the project is written for another runner. */
  runner?: TranslatedProject & { name: string; titleFlag?: string };
  /** The flags for the command that reruns a failure, besides its file and line. */
  rerunFlags: string[];
  /** Present in the options of a run that has several projects. */
  projects?: Options[];
  /** Present in the options of each project of such a run. */
  projectName?: string;
  /** Notices to show in the report. */
  notices: string[];
}

/** Whether the options leave specs out, so that a file may pass though some of its specs have not run. */
export function isFiltered({ names, contexts, tags, runner, nodeOptions }: Options): boolean {
  const filters = [...names, ...contexts, ...tags, ...nodeOptions.filter(isNodeFilter)];
  return filters.length > 0 || runner?.isFiltered === true;
}

/** Where options come from, beside the command line. */
export interface Sources {
  /** Without this key, the nearest configuration is loaded. */
  config?: ConfigSource | undefined;
  runner?: Options['runner'];
  /** For one of several projects: the run's options and configuration. */
  root?: { options: Options; config: ConfigSource | undefined };
}

/** Each layer wins over the one before it. */
function valuesOf(layers: Setting[][]): Values {
  const values: Record<string, unknown> = {};
  for (const key of KEYS) {
    const { list, adds, takes } = definitionOf(key);
    let kept: unknown[] = [];
    for (const layer of layers) {
      const given = layer.filter((setting) => setting.key === key);
      if (given.length > 0 && !adds) kept = [];
      for (const { value } of given) {
        if (value === undefined) kept = takes === onOff ? [false] : [];
        else kept.push(value);
      }
    }
    if (list !== undefined) values[list] = kept;
    else if (kept.length > 0) values[key] = kept.at(-1);
  }
  return values as Values;
}

const isCoverageSetting = ({ key, value }: Setting): boolean =>
  key.startsWith('coverage') || (key === 'format' && (value as { name?: string }).name === 'lcov');

const isOff = (settings: Setting[], key: OptionKey): boolean =>
  settings.some((setting) => setting.key === key && setting.value === undefined);

const isOn = (settings: Setting[], key: string): boolean =>
  settings.some((setting) => setting.key === key && setting.value);

/** The configuration's settings, without those that conflict with the command line. */
function compatible(configured: Setting[], given: Setting[], paths: string[]): Setting[] {
  const holdsPath = (excluded: string): boolean =>
    paths.some((each) => !path.relative(excluded, each.replace(/(:\d+)+$/, '')).startsWith('..'));
  return configured.filter((setting) => {
    if (setting.value === undefined) return true;
    if (setting.key === 'format' && isOn(given, 'list')) return false;
    if (setting.key === 'exclude')
      return !holdsPath((setting.value as string).replace(/\/\*\*$/, ''));
    return !(isCoverageSetting(setting) && isOff(given, 'coverage'));
  });
}

function refuseConflicts(
  { shard, timings, watch, isolate, nodeOptions }: Options,
  given: Setting[],
): void {
  if (isolate !== 'process') refuseInSharedProcess(nodeOptions);
  refuseFlagsInConfigFile([...process.execArgv, ...nodeOptions]);
  if (isolate === 'none' && isOn(given, 'fresh')) {
    throw new Misuse('--fresh needs --isolate modules: with --no-isolate nothing is loaded twice.');
  }
  if (timings !== undefined && !shard && given.some(({ key }) => key === 'timings'))
    throw new Misuse('--timings needs --shard, whose parts it balances.');
  const forRuns = ['watch', 'coverage', 'update', 'repeat'].find((key) => isOn(given, key));
  if (forRuns && isOn(given, 'list'))
    throw new Misuse(`--list runs no spec, so it cannot be combined with --${forRuns}.`);
  if (shard && watch) throw new Misuse('--watch cannot be combined with --shard.');
}

const isPassedOn = ({ key }: Setting): boolean => definitionOf(key).scope === undefined;
const isPrinted = ({ file }: Format): boolean => file === undefined;

const flagsGivenToNode = (): Setting[][] => [
  translate(flagsInNodeOptions(), ' in NODE_OPTIONS'),
  translate(splitFlags(process.execArgv).flags),
];

/** The flag for a setting that affects how files load, which a rerun command must repeat. */
function flagForLoading({ key, value }: Setting): string[] {
  if (value === undefined || !/^(loader|alias|define|environment)/.test(key)) return [];
  const text = Array.isArray(value)
    ? value.join('=')
    : typeof value === 'string'
      ? value
      : JSON.stringify(value);
  return [`--${flagOf(key)}=${text}`];
}

/** Reads the options for the working folder. */
export async function readOptions(argv: string[], sources: Sources = {}): Promise<Options> {
  const { runner, root } = sources;
  const { command, paths, settings: typed } = readCommandLine(argv);
  const { help, version, config: named, excludes } = valuesOf([typed]);
  const isQuestion = help ?? version;
  const config =
    'config' in sources || isQuestion ? sources.config : await loadConfiguration(named);
  const folder = process.cwd();
  const label = `The options of ${runner?.name ?? ''}`;
  const theirs = validate(runner && { value: runner.config, file: path.resolve('-'), label });
  const own = validate(config);
  const inherited = validate(root?.config).settings.filter(isPassedOn);

  const configured = [theirs.settings, inherited, own.settings]
    .map((settings) => settings.filter(({ key }) => appliesTo(key, command)))
    .map((settings) => compatible(settings, typed, root ? [] : paths));
  const given = [...(command === 'run' && !isQuestion ? flagsGivenToNode() : []), typed].map(
    (settings) => (root ? relocated(settings.filter(isPassedOn), root.options.folder) : settings),
  );
  const layers = [...configured, ...given].map(withNodeOptionsTranslated);
  const values = valuesOf(layers);

  const options: Options = {
    ...values,
    command,
    folder,
    paths: root ? [] : paths,
    defaultPaths: [...(own.paths.length > 0 ? own.paths : ['.']), ...theirs.paths],
    hasOwnExcludes: excludes.length > 0,
    isolate: values.isolate ?? 'process',
    configFile: config?.file,
    env: { ...runner?.env },
    runner,
    rerunFlags: [
      ...(named === undefined ? [] : [`--config=${named}`]),
      ...typed.flatMap(flagForLoading),
      ...(values.shuffle === undefined ? [] : [`--shuffle=${values.shuffle}`]),
      ...(values.repeat === undefined ? [] : [`--repeat=${values.repeat}`]),
    ],
    notices: [],
  };
  // Keep the other runner's global setups and formats, which the user's own options would replace.
  const { globalSetups, formats } = valuesOf(layers.slice(0, 1));
  const isOutputTaken = values.formats.some(isPrinted);
  const isNew = (one: Format): boolean => !values.formats.some(({ file }) => file === one.file);
  options.globalSetups = [...new Set([...globalSetups, ...values.globalSetups])];
  options.formats.unshift(
    ...formats.filter((one) => (isPrinted(one) ? !isOutputTaken : isNew(one))),
  );

  if (root) {
    for (const key of KEYS.filter((each) => definitionOf(each).scope === 'run')) {
      const field = definitionOf(key).list ?? key;
      Reflect.set(options, field, Reflect.get(root.options, field));
    }
  } else if (command === 'run') {
    // Coverage options imply `--coverage`, except those from another runner's configuration (the first layer).
    const { coverageInclude, coverageExclude, coverageGates, formats } = valuesOf(layers.slice(1));
    options.coverage ||=
      coverageInclude.length + coverageExclude.length + coverageGates.length > 0 ||
      formats.some(({ name }) => name === 'lcov');
  }
  refuseConflicts(options, typed);
  return options;
}
