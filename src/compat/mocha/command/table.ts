// Mocha's options as mocha spells them, and what their values mean.
import { Misuse } from '../../../cli/light.js';

/** One option as it was given in one place. */
export interface MochaOption {
  name: string;
  value: unknown;
  /** How and where the user wrote it, for messages: `--timeout`, or `timeout in .mocharc.yml`. */
  source: string;
}

function wrong({ source, value }: MochaOption, wanted: string): never {
  const found = typeof value === 'string' ? `'${value}'` : JSON.stringify(value);
  throw new Misuse(`${source} takes ${wanted}, not ${found}.`);
}

function onOff(given: MochaOption): boolean {
  const word = String(given.value).toLowerCase();
  // Mocha takes any text but 'false' for true, so `bail: no` would mean the opposite.
  if (!/^(true|false|0|1)$/.test(word)) wrong(given, 'true or false');
  return word === 'true' || word === '1';
}

function text(given: MochaOption): string {
  const { value } = given;
  const isText = typeof value === 'string' || typeof value === 'number' || value instanceof RegExp;
  return isText ? String(value) : wrong(given, 'a string');
}

function count(given: MochaOption): number {
  return /^-?\d+$/.test(String(given.value)) ? Number(given.value) : wrong(given, 'a whole number');
}

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const DURATION = /^(-?[\d.]+) *(?:(ms|milli|s|m|h|d)(?:s?ec|s?econd|in|inute|r|our|ay)?s?)?$/i;

/** The milliseconds in a text such as `5000`, `2s` or `1.5 minutes`, or NaN. */
export function parseDuration(text: string): number {
  const [, amount, unit = 'ms'] = DURATION.exec(text.trim()) ?? [];
  return Number(amount) * (UNITS[unit.toLowerCase()] ?? 1);
}

function duration(given: MochaOption): number {
  if (/^(false|Infinity)$/.test(String(given.value))) return 0;
  const ms = parseDuration(String(given.value));
  return Number.isNaN(ms) ? wrong(given, "a duration such as 5000 or '5s'") : ms;
}

/** Not split at commas, since a glob may contain them. */
const globs = (given: MochaOption): string[] =>
  [given.value].flat().map((value) => text({ ...given, value }));

const names = (given: MochaOption): string[] =>
  globs(given).flatMap((each) => each.split(/ *, */).filter(Boolean));

function pairs(given: MochaOption): string[] {
  const { value } = given;
  if (typeof value !== 'object' || Array.isArray(value)) return names(given);
  return Object.entries(value ?? {}).map(([key, each]) => `${key}=${String(each)}`);
}

const TABLE = {
  spec: globs,
  ignore: globs,
  extension: names,
  file: names,
  recursive: onOff,
  sort: onOff,
  config: text,
  package: text,
  opts: text,
  require: names,
  nodeOption: names,
  ui: text,
  timeout: duration,
  slow: duration,
  retries: count,
  grep: text,
  fgrep: text,
  invert: onOff,
  bail: onOff,
  exit: onOff,
  watch: onOff,
  parallel: onOff,
  jobs: count,
  delay: onOff,
  dryRun: onOff,
  asyncOnly: onOff,
  checkLeaks: onOff,
  global: names,
  forbidOnly: onOff,
  forbidPending: onOff,
  reporter: text,
  reporterOption: pairs,
  fullTrace: onOff,
  color: onOff,
  // The rest are not obeyed.
  diff: onOff,
  failZero: onOff,
  posixExitCodes: onOff,
  allowUncaught: onOff,
  failHookAffectedTests: onOff,
  passOnFailingTestSuite: onOff,
  inlineDiffs: onOff,
  clearScreen: onOff,
  growl: onOff,
  watchFiles: names,
  watchIgnore: names,
  compilers: names,
};

export type Name = keyof typeof TABLE;
export type MochaOptions = { [N in Name]?: ReturnType<(typeof TABLE)[N]> };
export const NAMES = Object.keys(TABLE) as Name[];

/** What `--mocha` passes to the worker. Most fields are mocha's options of the same name. */
export interface MochaSettings {
  require: string[];
  ui: string;
  /** In milliseconds, where 0 is no limit. */
  timeout?: number;
  slow?: number;
  retries?: number;
  parallel?: boolean;
  delay?: boolean;
  dryRun?: boolean;
  asyncOnly?: boolean;
  checkLeaks?: boolean;
  global: string[];
  forbidOnly?: boolean;
  forbidPending?: boolean;
  /** All the files of a whole run. A partial run loads them too, for their root hooks and globals. */
  files: string[];
  /** The command's arguments, since suites look for flags of their own in `process.argv`. */
  argv: string[];
}

const ALIASES = new Map<string, Name>(
  Object.entries({
    _: 'spec',
    A: 'asyncOnly',
    b: 'bail',
    c: 'color',
    colors: 'color',
    exclude: 'ignore',
    f: 'fgrep',
    g: 'grep',
    globals: 'global',
    i: 'invert',
    j: 'jobs',
    n: 'nodeOption',
    O: 'reporterOption',
    p: 'parallel',
    R: 'reporter',
    r: 'require',
    reporterOptions: 'reporterOption',
    S: 'sort',
    s: 'slow',
    t: 'timeout',
    timeouts: 'timeout',
    u: 'ui',
    w: 'watch',
  } as const),
);

export const INTERFACES = ['bdd', 'tdd', 'qunit', 'exports'];

/** The option that a flag or key stands for, whether it is an alias, in camelCase or with dashes. */
export function nameOf(word: string): Name | undefined {
  const camel = word.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
  return ALIASES.get(camel) ?? NAMES.find((name) => name === camel);
}

export const isSwitch = (name: Name): boolean => TABLE[name] === onOff;

/** Node's own flags may stand among mocha's, and so may V8's. */
export const isNodeFlag = (word: string): boolean =>
  process.allowedNodeEnvironmentFlags.has(word) ||
  /^(v8[-_]|harmony|trace[-_]|gc[-_]global$|use[-_]strict$)/.test(word);

/** `word` is a flag without its dashes, or a key of the configuration. */
export function givenAs(word: string, value: unknown, source: string): MochaOption {
  const [, positive] = /^no(?:-|(?=[A-Z]))(.+)/.exec(word) ?? [];
  const negated =
    word === 'C' ? 'color' : nameOf(positive?.replace(/^./, (c) => c.toLowerCase()) ?? '');
  if (negated) return { name: negated, value: value === false ? undefined : false, source };
  return { name: nameOf(word) ?? word, value, source };
}

/** The layers are in order of precedence. Lists are concatenated; for other options, the first layer wins. */
export function merge(layers: MochaOption[][]): MochaOptions {
  const options: Record<string, unknown> = {};
  for (const layer of layers) {
    const taken = new Set(Object.keys(options));
    for (const given of layer) {
      const { name } = given;
      if (!Object.hasOwn(TABLE, name) || given.value === undefined || given.value === null)
        continue;
      const parse = TABLE[name as Name];
      if (parse === globs || parse === names || parse === pairs) {
        const more = given.value === false ? [] : parse(given);
        options[name] = [...new Set([...((options[name] ?? []) as string[]), ...more])];
      } else if (!taken.has(name)) {
        const value: unknown = [given.value].flat().at(-1);
        options[name] = value === false && parse === text ? '' : parse({ ...given, value });
      }
    }
  }
  return options;
}
