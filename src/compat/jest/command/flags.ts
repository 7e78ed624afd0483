// Takes jest's flags out of the command line, in the form that jest's configuration reader wants.
import { Misuse } from '../../../cli/index.js';
import { camelCase, namesIn } from '../../common/command.js';

export type Flags = Record<string, boolean | number | string | string[] | undefined>;

const named = (kind: 'switch' | 'number' | 'text' | 'list', names: string) =>
  namesIn(names).map((name) => [name, kind] as const);

/** `--watch`, `--shard` and `--help` are not here, since they mean the same in specdox. */
const KINDS = new Map([
  ...named(
    'switch',
    `automock bail cache ci clearMocks collectCoverage color colors coverage detectOpenHandles
     errorOnDeprecated expand findRelatedTests forceExit injectGlobals logHeapUsage noStackTrace
     notify onlyChanged onlyFailures passWithNoTests randomize resetMocks resetModules restoreMocks
     runInBand runTestsByPath showSeed testLocationInResults updateSnapshot useStderr verbose
     watchAll watchman lastCommit`,
  ),
  ...named('number', 'maxConcurrency seed testTimeout'),
  ...named(
    'text',
    `cacheDirectory changedSince collectCoverageFrom config coverageDirectory coverageProvider
     coverageThreshold env globalSetup globalTeardown globals haste maxWorkers moduleNameMapper
     preset prettierPath resolver rootDir runner testEnvironment testEnvironmentOptions
     testNamePattern testResultsProcessor testRunner testSequencer testURL timers transform
     workerIdleMemoryLimit`,
  ),
  ...named(
    'list',
    `coveragePathIgnorePatterns coverageReporters ignoreProjects moduleDirectories
     moduleFileExtensions modulePathIgnorePatterns modulePaths projects reporters roots
     selectProjects setupFiles setupFilesAfterEnv snapshotSerializers testMatch
     testPathIgnorePatterns testPathPattern testPathPatterns testRegex transformIgnorePatterns
     unmockedModulePathPatterns watchPathIgnorePatterns`,
  ),
]);

const REFUSED = new Map([
  ['json', 'write --format json, whose form is that of specdox'],
  ['outputFile', 'write --format json=FILE, whose form is that of specdox'],
  ['alias', "use jest's moduleNameMapper"],
  ['define', "use jest's globals"],
  ['environment', 'write --env'],
  ['environmentOptions', 'write --testEnvironmentOptions'],
  ['fresh', 'every package is loaded afresh for each file'],
  ['listTests', 'write --list'],
  ['collectTests', 'write --list'],
  ['changedFilesWithAncestor', 'write --changed=HEAD~1'],
  ...namesIn(`clearCache showConfig debug detectLeaks filter init testFailureExitCode workerThreads
    waitForUnhandledRejections`).map((name) => [name, 'run jest itself for that'] as const),
]);

const isValue = (word: string | undefined): word is string =>
  word !== undefined && !/^-\D/.test(word);

/** The flag of jest that a letter stands for. `-w`, `-f` and `-e` are ours too, so their value decides. */
function nameOfLetter(letter: string, value: string | undefined): string | undefined {
  if (letter === 'w') return /^\d+%?$/.test(value ?? '') ? 'maxWorkers' : undefined;
  if (letter === 'f') return isValue(value) ? undefined : 'onlyFailures';
  if (letter === 'e') return isValue(value) ? undefined : 'expand';
  const names = { b: 'bail', c: 'config', i: 'runInBand', o: 'onlyChanged', u: 'updateSnapshot' };
  return { ...names, t: 'testNamePattern' }[letter];
}

/** `rest` keeps the paths, and the options of specdox. */
export function takeFlags(argv: string[]): { flags: Flags; rest: string[] } {
  const [flags, rest, words]: [Flags, string[], string[]] = [{}, [], [...argv]];
  for (let argument; (argument = words.shift()) !== undefined;) {
    if (argument === '--') rest.push(argument, ...words.splice(0));
    if (argument === '--') break;
    const [, flag, no, word = '', inline] = /^(--?(no-)?([^=]+))(?:=(.*))?$/s.exec(argument) ?? [];
    const name = (word.length === 1 && nameOfLetter(word, inline ?? words[0])) || camelCase(word);
    const advice = REFUSED.get(name);
    if (advice) throw new Misuse(`${flag} is not supported under --jest: ${advice}.`);
    const kind = KINDS.get(name);
    if (kind === undefined) rest.push(argument);
    else if (kind === 'switch') {
      const isGiven = name === 'bail' ? /^(true|false|\d+)$/ : /^(true|false)$/;
      const value = inline ?? (isGiven.test(words[0] ?? '') ? words.shift() : 'true') ?? '';
      if (!isGiven.test(value)) throw new Misuse(`${flag} takes true or false, not '${value}'.`);
      flags[name] = /\d/.test(value) ? Number(value) : !no && value === 'true';
    } else {
      const values = inline === undefined ? [] : [inline];
      while (isValue(words[0]) && (kind === 'list' || values.length === 0))
        values.push(...words.splice(0, 1));
      const [value] = values;
      if (value === undefined) throw new Misuse(`${flag} needs a value.`);
      if (kind === 'number' && !/^-?\d+$/.test(value))
        throw new Misuse(`${flag} takes a whole number, not '${value}'.`);
      const earlier = (flags[name] ?? []) as string[];
      const isRepeatable = kind === 'list' || (name === 'collectCoverageFrom' && name in flags);
      if (isRepeatable) flags[name] = [earlier, values].flat();
      else flags[name] = kind === 'number' ? Number(value) : value;
    }
  }
  return { flags, rest };
}

const CHOOSES_OR_REPORTS =
  /^(testNamePattern|testPathPatterns?|findRelatedTests|only.*|changedSince|lastCommit|watchAll|updateSnapshot|bail|(collect)?coverage.*|reporters|verbose|colors?)$/i;

/** The flags that a single test needs in order to run again as it did. */
export const rerunFlags = (flags: Flags): string[] =>
  Object.entries(flags)
    .filter(([name]) => !CHOOSES_OR_REPORTS.test(name))
    .flatMap(([name, value]) =>
      [value].flat().map((one) => (one === true ? `--${name}` : `--${name}=${String(one)}`)),
    );
