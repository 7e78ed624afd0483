// The flags of Node's own test runner. Node obeys most of them only under `node --test`, so each is
// translated to an option of ours, passed on to the spec processes, or refused by name.
import { fs, nodeArguments } from '../../base/index.js';
import { Misuse } from '../exit.js';
import { type OptionKey, type Setting, settingOf } from './table.js';

export interface Flag {
  /** Without the dashes in front. */
  name: string;
  value?: string;
}

type Answer = { hasValue?: true } & (
  | { means: OptionKey; zeroIsOff?: true; prefix?: string }
  /** Passed on to the spec processes. `otherwise` is the advice to print where the flag cannot be used. */
  | { otherwise: string }
  | { refused: string }
  | { isAlwaysOn: true }
);

const hasValue = true;

const ANSWERS = new Map<string, Answer>(
  Object.entries({
    test: { refused: 'Leave it out: the command starts the spec processes itself.' },
    'test-concurrency': { hasValue, means: 'jobs', zeroIsOff: true },
    'test-timeout': { hasValue, means: 'timeout', zeroIsOff: true },
    'test-shard': { hasValue, means: 'shard' },
    'test-isolation': { hasValue, means: 'isolate' },
    'experimental-test-isolation': { hasValue, means: 'isolate' },
    'test-force-exit': { means: 'forceExit' },
    'test-global-setup': { hasValue, means: 'globalSetup' },
    'test-randomize': { means: 'shuffle' },
    'test-random-seed': { hasValue, means: 'shuffle' },
    'test-rerun-failures': { hasValue, refused: 'Use --failed.' },
    'test-update-snapshots': { means: 'update' },
    'test-reporter': { hasValue, means: 'format' },
    'test-reporter-destination': { hasValue, means: 'format' },
    'experimental-test-coverage': { means: 'coverage' },
    'test-coverage-include': { hasValue, means: 'coverageInclude' },
    'test-coverage-exclude': { hasValue, means: 'coverageExclude' },
    'test-coverage-include-all': { refused: 'Name the source files with --coverage-include.' },
    'test-coverage-lines': { hasValue, means: 'coverageMin', zeroIsOff: true },
    'test-coverage-branches': {
      hasValue,
      means: 'coverageMin',
      zeroIsOff: true,
      prefix: 'branches=',
    },
    'test-coverage-functions': {
      hasValue,
      means: 'coverageMin',
      zeroIsOff: true,
      prefix: 'functions=',
    },
    'test-only': { otherwise: 'The .only of specdox needs no flag.' },
    'test-name-pattern': { hasValue, otherwise: 'Use --name.' },
    'test-skip-pattern': { hasValue, otherwise: 'Use --name or --exclude.' },
    'experimental-test-tag-filter': { hasValue, otherwise: 'Use --tag.' },
    'experimental-test-module-mocks': { isAlwaysOn: true },
    'experimental-test-snapshots': { isAlwaysOn: true },
  } satisfies Record<string, Answer>),
);

/** Node reads an underscore in a flag as a dash. */
const normal = (name: string): string => name.replaceAll('_', '-');

/** `--test-udp-no-try-send` is for Node's own tests of UDP, and has nothing to do with the runner. */
export const isTestFlag = (name: string): boolean =>
  /^(no-)?(experimental-)?test(?!-udp-)(-|$)/.test(normal(name));

/** Whether a flag in `nodeOptions` makes node:test filter tests. */
export const isNodeFilter = (flag: string): boolean =>
  /^--(experimental-)?test-(only|name|skip|tag)/.test(flag);

export const FLAGS_WITH_VALUES = [...ANSWERS].flatMap(([name, { hasValue }]) =>
  hasValue ? name : [],
);

/** Separates the test flags from the rest of Node's arguments. */
export function splitFlags(words: string[]): { flags: Flag[]; others: string[] } {
  const split = { flags: [] as Flag[], others: [] as string[] };
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    const [, name = '', value] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (!isTestFlag(name)) split.others.push(word);
    else if (value !== undefined || !ANSWERS.get(normal(name))?.hasValue)
      split.flags.push({ name, value });
    else split.flags.push({ name, value: words[++index] });
  }
  return split;
}

/** Flags differ even within a major version of Node, so an unlisted flag is tried in a new process. */
const nodeHas = (name: string): boolean =>
  process.allowedNodeEnvironmentFlags.has(name) ||
  process
    .getBuiltinModule('node:child_process')
    .spawnSync(process.execPath, [`--${name}=x`, '--version']).status === 0;

function translateOne({ name, value }: Flag, where: string): Setting[] {
  const source = `--${name}${where}`;
  const positive = normal(name).replace(/^no-/, '');
  const isOff = positive !== normal(name);
  const answer = ANSWERS.get(positive);
  if (!answer) throw new Misuse(`${source} is not a flag that specdox knows. See specdox --help.`);
  if (answer.hasValue && !isOff && !value) throw new Misuse(`${source} needs a value.`);
  if (!answer.hasValue && value !== undefined) throw new Misuse(`${source} takes no value.`);
  if ('means' in answer) {
    if (answer.zeroIsOff && value === '0') return [];
    const text = (answer.prefix ?? '') + (value ?? '');
    return [isOff ? { key: answer.means } : settingOf(answer.means, text, source)];
  }
  if (isOff || 'isAlwaysOn' in answer) return [];
  if ('refused' in answer) throw new Misuse(`${source} is not supported. ${answer.refused}`);
  if (!nodeHas(positive)) {
    throw new Misuse(
      `${source} needs a later Node than ${process.versions.node}. ${answer.otherwise}`,
    );
  }
  return [{ key: 'nodeOption', value: `--${positive}${value === undefined ? '' : `=${value}`}` }];
}

/** As in Node, the nth destination belongs to the nth reporter, and one reporter needs none. */
function withDestinations(flags: Flag[], where: string): Flag[] {
  const named = (name: string): Flag[] => flags.filter((flag) => normal(flag.name) === name);
  const [reporters, destinations] = [named('test-reporter'), named('test-reporter-destination')];
  if (destinations.length === 0) return flags;
  if (destinations.length !== reporters.length) {
    throw new Misuse(`Give one --test-reporter-destination${where} for each --test-reporter.`);
  }
  return flags.flatMap((flag) => {
    if (destinations.includes(flag)) return [];
    const destination = destinations[reporters.indexOf(flag)];
    return destination
      ? { ...flag, value: `${flag.value ?? ''}=${destination.value ?? ''}` }
      : flag;
  });
}

/** `where` follows the name of a flag in a message, such as ' in NODE_OPTIONS'. */
export function translate(flags: Flag[], where = ''): Setting[] {
  // A seed that was given must win over the one that --test-randomize draws.
  const hasSeed = flags.some(({ name }) => normal(name) === 'test-random-seed');
  return withDestinations(flags, where)
    .filter(({ name }) => !hasSeed || normal(name) !== 'test-randomize')
    .flatMap((flag) => translateOne(flag, where));
}

/** Translates the test flags that were given as `--node-option`. */
export function withNodeOptionsTranslated(settings: Setting[]): Setting[] {
  const isTest = ({ key, value }: Setting): boolean =>
    key === 'nodeOption' && splitFlags([String(value)]).flags.length > 0;
  const flags = settings.filter(isTest).flatMap(({ value }) => splitFlags([String(value)]).flags);
  return [...translate(flags), ...settings.filter((setting) => !isTest(setting))];
}

/** Node applies these flags as tests are defined, which works only in a process with one file. */
export function refuseInSharedProcess(nodeOptions: string[]): void {
  for (const { name } of splitFlags(nodeOptions).flags) {
    const answer = ANSWERS.get(name);
    const advice = answer && 'otherwise' in answer ? answer.otherwise : '';
    throw new Misuse(`--${name} works only with a process for each file. ${advice}`);
  }
}

/** Node reads its config file again in each spec process, so a test flag there could not be removed. */
export function refuseFlagsInConfigFile(words: string[]): void {
  const flag = /--experimental-(?:default-)?config-file(?:[=\0]([^-\0][^\0]*))?/;
  const [isGiven, file = 'node.config.json'] = flag.exec(words.join('\0')) ?? [];
  if (!isGiven || !fs.existsSync(file)) return;
  const text = fs.readFileSync(file, 'utf8');
  const name = [...ANSWERS.keys()].find((each) => each !== 'test' && text.includes(`"${each}"`));
  if (name) throw new Misuse(`${name} in ${file} is not supported. Move it to specdox.config.js.`);
}

const wordsOfNodeOptions = (): string[] =>
  nodeArguments().slice(0, -process.execArgv.length || undefined);

export const flagsInNodeOptions = (): Flag[] => splitFlags(wordsOfNodeOptions()).flags;

/** Removes the translated test flags, so that neither this process nor its children obey them too. */
export function removeTestFlags(): void {
  const { flags, others } = splitFlags(wordsOfNodeOptions());
  const quoted = (word: string): string =>
    /[\s"]/.test(word) ? `"${word.replace(/["\\]/g, '\\$&')}"` : word;
  if (flags.length > 0) process.env.NODE_OPTIONS = others.map(quoted).join(' ');
  process.execArgv = splitFlags(process.execArgv).others;
}
