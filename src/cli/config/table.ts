// Every option of the command. The parser, --help, the keys of the configuration, their validation
// and the types all come from this table. A key is the long option in camelCase.
import { coverageExclusion, coverageGate } from './coverage.js';
import * as value from './values.js';

export type Command = 'run' | 'merge' | 'scaffold';

export interface Option {
  takes: value.OptionType;
  help: string;
  short?: string;
  /** For the message when the value is missing. */
  example?: string;
  /** Makes the option repeatable, and names the field of `Options` that lists its values. */
  list?: string;
  /** Whether the command line's values add to the configuration's list, instead of replacing the list. */
  adds?: boolean;
  /** Set if this option is shorthand for another: the other option's key and value. */
  means?: readonly [key: string, value: string];
  /** The commands that take the option; only `run` unless given. */
  commands?: readonly Command[];
  /**
   * With `projects`, each project inherits an option by default, and may override it. A `run`
   * option has one value for all projects. An `own` option is not inherited.
   */
  scope?: 'run' | 'own';
  /** The title in --help of the group that this option begins. */
  heading?: string;
}

const reporting = ['run', 'merge'] as const;
const every = ['run', 'merge', 'scaffold'] as const;

export const TABLE = {
  all: {
    scope: 'run',
    heading: 'Choosing what runs',
    short: 'a',
    takes: value.onOff,
    help: 'Run every spec file, as well as the paths given.',
  },
  inline: { takes: value.onOff, help: 'Also run source files that import specdox/inline.' },
  exclude: {
    scope: 'own',
    short: 'e',
    takes: value.exclusion,
    list: 'excludes',
    adds: true,
    example: "'test/slow/**'",
    help: 'Leave out these files or folders.',
  },
  name: {
    short: 'n',
    takes: value.pattern,
    list: 'names',
    example: "'is empty'",
    help: 'Run the specs whose title has this text or /regex/.',
  },
  context: {
    short: 't',
    takes: value.pattern,
    list: 'contexts',
    example: "'A new stack'",
    help: 'Run the specs in a context with such a title.',
  },
  tag: {
    takes: value.tag,
    list: 'tags',
    example: 'slow',
    help: "Run the specs with this tag, or with '!NAME' those without it.",
  },
  list: {
    scope: 'run',
    takes: value.onOff,
    help: 'Print the specs with their places, and run none.',
  },
  project: {
    scope: 'run',
    takes: value.text('NAME'),
    list: 'projectNames',
    example: 'shop',
    help: 'Run only this project.',
  },
  failed: { scope: 'run', takes: value.onOff, help: 'Run only what failed last time.' },
  changed: {
    scope: 'run',
    takes: value.gitRef,
    help: 'Run only the spec files that load something changed since the git REF, or since the last commit.',
  },
  shard: {
    scope: 'run',
    takes: value.shard,
    example: '1/3',
    help: 'Run part I of N parts of the files.',
  },
  timings: {
    scope: 'run',
    takes: value.path('FILE'),
    example: 'timings.json',
    help: 'With --shard, balance the parts by the durations in this JSON report.',
  },
  watch: {
    scope: 'run',
    short: 'w',
    takes: value.onOff,
    help: 'Stay open, and rerun what a change affects.',
  },

  config: {
    heading: 'Preparing the run',
    scope: 'run',
    short: 'c',
    takes: value.text('FILE'),
    commands: every,
    example: 'specdox.ci.js',
    help: 'Use this configuration. With --vitest or --jest, it is theirs.',
  },
  projects: {
    scope: 'run',
    takes: value.project,
    list: 'projectEntries',
    example: "'packages/*'",
    help: 'Run each of these folders as a project, with its own configuration.',
  },
  require: {
    short: 'r',
    takes: value.moduleName,
    list: 'requires',
    adds: true,
    example: './setup.js',
    help: 'Load this before the specs, in every process.',
  },
  globalSetup: {
    scope: 'own',
    takes: value.path('FILE'),
    list: 'globalSetups',
    example: './database.js',
    help: "Run this file's globalSetup once before all files, and its globalTeardown once after them.",
  },
  envFile: {
    takes: value.path('FILE'),
    list: 'envFiles',
    adds: true,
    example: '.env.test',
    help: 'Read environment variables from this file.',
  },
  nodeOption: {
    takes: value.nodeFlag,
    list: 'nodeOptions',
    adds: true,
    example: '--expose-gc',
    help: 'Give this flag of Node to the spec processes.',
  },
  mocha: { takes: value.onOff, help: 'Run a mocha project as mocha would.' },
  vitest: { takes: value.onOff, help: 'Run a vitest project as vitest would.' },
  jest: { takes: value.onOff, help: 'Run a jest project as jest would.' },

  loader: {
    heading: 'Loading',
    takes: value.oneOf('NAME', ['auto', 'tsx', 'node']),
    example: 'tsx',
    help: 'Load TypeScript, JSX and assets with the loader of specdox (auto, the default), with tsx, or leave all to Node (node).',
  },
  alias: {
    takes: value.alias,
    list: 'aliases',
    adds: true,
    example: '@=./src',
    help: 'Read this prefix of an import as that path or package.',
  },
  define: {
    takes: value.pairs('NAME=CODE'),
    list: 'defines',
    adds: true,
    example: '__DEV__=true',
    help: 'Give a global name the value of an expression.',
  },
  environment: {
    takes: value.oneOf('NAME', ['node', 'jsdom', 'happy-dom']),
    example: 'jsdom',
    help: 'Give each file a new window from jsdom or happy-dom, or none (node, the default).',
  },
  environmentOptions: {
    takes: value.json,
    example: `'{"url":"http://localhost/"}'`,
    help: 'Give these options to jsdom or happy-dom.',
  },

  jobs: {
    scope: 'run',
    heading: 'Running',
    short: 'j',
    takes: value.count('N'),
    example: '4',
    help: 'Run N processes at once (default: one per core).',
  },
  isolate: {
    takes: value.isolation,
    example: 'modules',
    help: 'Give each file its own process (process, the default), fresh modules in a reused process (modules), or neither (none).',
  },
  noIsolate: {
    takes: value.onOff,
    means: ['isolate', 'none'],
    help: 'Run all files in one process, or in N with -j N.',
  },
  fresh: {
    takes: value.text('PACKAGE'),
    list: 'fresh',
    adds: true,
    example: 'mongoose',
    help: 'With --isolate modules, load this package again for each file.',
  },
  timeout: {
    takes: value.count('MS'),
    example: '5000',
    help: 'Fail a spec or hook that takes longer than this.',
  },
  retry: {
    takes: value.count('N', 0),
    example: '2',
    help: 'Try a failing spec up to N more times.',
  },
  repeat: {
    takes: value.count('N'),
    example: '20',
    help: 'Run each spec N times, and fail it if any round fails.',
  },
  shuffle: { scope: 'run', takes: value.seed, help: 'Run files and specs in a random order.' },
  bail: { scope: 'run', short: 'b', takes: value.onOff, help: 'Stop at the first failure.' },
  forbidEmpty: { takes: value.onOff, help: 'Fail a spec that checks nothing.' },
  update: { short: 'u', takes: value.onOff, help: 'Update the snapshots that differ.' },
  forceExit: { takes: value.onOff, help: 'End each process after its last spec and hook.' },
  exit: { takes: value.onOff, means: ['forceExit', ''], help: 'The same as --force-exit.' },

  format: {
    scope: 'run',
    heading: 'Reporting',
    short: 'f',
    takes: value.format,
    list: 'formats',
    commands: reporting,
    example: 'json=report.json',
    help: "Report as markdown, dots, failures, json, yaml, junit, html or lcov, as Node's spec, tap or dot, or through a reporter module.",
  },
  specdox: {
    short: 's',
    takes: value.onOff,
    means: ['format', 'specdox'],
    commands: reporting,
    help: 'Report as SpecDox, which is the default.',
  },
  rdox: {
    takes: value.onOff,
    means: ['format', 'rdox'],
    commands: reporting,
    help: 'Report as RDox.',
  },
  slowest: {
    scope: 'run',
    takes: value.count('N'),
    commands: reporting,
    example: '10',
    help: 'List the N slowest specs.',
  },
  silent: {
    scope: 'run',
    takes: value.silence,
    help: 'Hide what specs print, or only what passing ones do.',
  },
  vars: { takes: value.onOff, help: 'Show the local variables at a failed check.' },
  fullTrace: {
    scope: 'run',
    takes: value.onOff,
    help: 'Keep the frames of Node and specdox in stacks.',
  },
  coverage: { scope: 'run', takes: value.onOff, help: 'Measure which lines ran.' },
  coverageInclude: {
    scope: 'own',
    takes: value.exclusion,
    list: 'coverageInclude',
    example: "'src/**'",
    help: 'Measure these files, even if no spec loads them.',
  },
  coverageExclude: {
    scope: 'own',
    takes: coverageExclusion,
    list: 'coverageExclude',
    adds: true,
    example: "'src/generated/**'",
    help: 'Do not measure these files.',
  },
  coverageMin: {
    scope: 'own',
    takes: coverageGate,
    list: 'coverageGates',
    adds: true,
    commands: reporting,
    example: '90',
    help: 'Fail if less than N% of the lines ran, or of the branches or functions.',
  },

  output: {
    heading: 'Other',
    short: 'o',
    takes: value.path('FILE'),
    commands: ['scaffold'],
    example: 'stack.spec.js',
    help: 'With scaffold, write the specs to this new file.',
  },
  help: { short: 'h', takes: value.onOff, commands: every, help: 'Print this text.' },
  version: { short: 'v', takes: value.onOff, commands: every, help: 'Print the version.' },
} as const satisfies Record<string, Option>;

type Table = typeof TABLE;
export type OptionKey = keyof Table;
export const KEYS = Object.keys(TABLE) as OptionKey[];

export const definitionOf = (key: OptionKey): Option => TABLE[key];
export const flagOf = (key: string): string =>
  key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
export const appliesTo = (key: OptionKey, command: Command): boolean =>
  (definitionOf(key).commands ?? ['run']).includes(command);

type Configured<K extends OptionKey> = NonNullable<Table[K]['takes']['given']>;
type Parsed<K extends OptionKey> = ReturnType<Table[K]['takes']['parse']>;
type KeysWith<Shape> = { [K in OptionKey]: Table[K] extends Shape ? K : never }[OptionKey];
type ListKey = KeysWith<{ list: string }>;
type SingleKey = Exclude<OptionKey, ListKey | KeysWith<{ means: object }>>;

/** The parsed options. One that was not given is undefined, or an empty list. */
export type Values = { -readonly [K in SingleKey]?: Parsed<K> } & {
  [K in ListKey as Table[K]['list']]: Parsed<K>[];
};

/** Each long option of the command, in camelCase. Paths start from the configuration's folder. */
export type Config = {
  /** The files, folders or globs to run when the command line names none. */
  files?: string | readonly string[];
  globalSetup?: string;
  /** Folders or globs, each with its own configuration, or sets of options with a name. */
  projects?: string | readonly (string | ProjectConfig)[];
} & {
  [
    K in Exclude<OptionKey, 'help' | 'version' | 'config' | 'projects' | 'globalSetup'>
  ]?: K extends ListKey ? Configured<K> | readonly Configured<K>[] : Configured<K>;
};

type ProjectConfig = { name: string } & Omit<Config, 'name' | KeysWith<{ scope: 'run' }>>;

/** One option as it was given in one place. Without a value, it turns the option off. */
export interface Setting {
  key: OptionKey;
  value?: unknown;
}

/** Parses an option's text. `source` is how the user wrote the option, for the message. */
export function settingOf(key: OptionKey, text: string, source: string): Setting {
  const { means, takes } = definitionOf(key);
  if (means) return settingOf(means[0] as OptionKey, means[1], source);
  return { key, value: takes.parse(text, source) };
}

/** Other runners' names for our options, for "Did you mean" hints. */
export const SYNONYMS = new Map<string, OptionKey>([
  ['grep', 'name'],
  ['reporter', 'format'],
  ['reporters', 'format'],
  ['import', 'require'],
  ['setup-files', 'require'],
  ['ignore', 'exclude'],
  ['concurrency', 'jobs'],
  ['max-workers', 'jobs'],
  ['test-timeout', 'timeout'],
  ['retries', 'retry'],
  ['update-snapshot', 'update'],
  ['only-failures', 'failed'],
  ['only-changed', 'changed'],
  ['randomize', 'shuffle'],
  ['coverage-threshold', 'coverageMin'],
]);
