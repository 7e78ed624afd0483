// Joins the configuration, Node's test flags and the command line into the options of one command.
import { path } from '../base/index.js';
import type { MochaSettings } from '../protocol/index.js';
import { readCommandLine } from './config/command-line.js';
import { loadConfiguration } from './config/load.js';
import {
  flagsInNodeOptions,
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
  type Key,
  KEYS,
  type Setting,
  type Values,
} from './config/table.js';
import { type Isolation, onOff } from './config/values.js';
import { Misuse } from './misuse.js';

export type { Format } from './config/values.js';

export interface Options extends Values {
  command: Command;
  /** As given on the command line. */
  paths: string[];
  /** What a whole run searches: the configuration's `files`, or the working folder. */
  defaultPaths: string[];
  isolate: Isolation;
  /** The absolute path of the configuration: a specdox.config file, or package.json. */
  configFile?: string;
  /** Replaces our rules for finding spec files. It gives absolute paths, in the order to run them. */
  findFiles?: (paths: string[]) => string[] | Promise<string[]>;
  /** Present if the run is under `--mocha`, given or implied. */
  mochaSettings?: MochaSettings;
  /** What the command that reruns a failure needs besides its file and line. */
  rerunFlags?: string[];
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

const isOff = (settings: Setting[], key: Key): boolean =>
  settings.some((setting) => setting.key === key && setting.value === undefined);

/** The configuration's settings, less those that would work against the command line. */
function compatible(configured: Setting[], given: Setting[], paths: string[]): Setting[] {
  const holdsPath = (excluded: string): boolean =>
    paths.some((each) => !path.relative(excluded, each.replace(/(:\d+)+$/, '')).startsWith('..'));
  return configured.filter((setting) => {
    if (setting.value === undefined) return true;
    if (setting.key === 'exclude')
      return !holdsPath((setting.value as string).replace(/\/\*\*$/, ''));
    return !(isCoverageSetting(setting) && isOff(given, 'coverage'));
  });
}

function refuseConflicts({ shard, watch, isolate, nodeOptions }: Options, given: Setting[]): void {
  if (isolate !== 'process') refuseInSharedProcess(nodeOptions);
  refuseFlagsInConfigFile([...process.execArgv, ...nodeOptions]);
  if (isolate === 'none' && given.some(({ key, value }) => key === 'fresh' && value)) {
    throw new Misuse('--fresh needs --isolate modules: with --no-isolate nothing is loaded twice.');
  }
  if (shard && watch) throw new Misuse('--watch cannot be combined with --shard.');
}

export async function readOptions(argv: string[]): Promise<Options> {
  const { command, paths, settings } = readCommandLine(argv);
  const needsNoProject = settings.some(({ key }) => key === 'help' || key === 'version');
  const configuration = needsNoProject ? undefined : await loadConfiguration();
  const configured = (configuration?.settings ?? []).filter(({ key }) => appliesTo(key, command));
  const layers = [withNodeOptionsTranslated(compatible(configured, settings, paths))];
  if (configuration && command === 'run') {
    layers.push(translate(flagsInNodeOptions(), ' in NODE_OPTIONS'));
    layers.push(translate(splitFlags(process.execArgv).flags));
  }
  const values = valuesOf([...layers, withNodeOptionsTranslated(settings)]);
  const options: Options = {
    ...values,
    command,
    paths,
    defaultPaths: configuration?.paths.length ? configuration.paths : ['.'],
    isolate: values.isolate ?? 'process',
    configFile: configuration?.file,
  };
  if (command === 'run') {
    options.coverage ||=
      options.coverageInclude.length + options.coverageExclude.length > 0 ||
      options.coverageMin !== undefined ||
      options.formats.some(({ name }) => name === 'lcov');
  }
  refuseConflicts(options, settings);
  return options;
}
