// Takes vitest's flags out of the command line. Each one stands for a key of vitest's `test` options.
import { definitionOf, flagOf, KEYS, Misuse } from '../../../cli/index.js';
import { camelCase, namesIn } from '../../common/command.js';
import type { TestOptions } from './types.js';

const SWITCHES =
  namesIn(`allowOnly browser cache clearScreen color coverage dangerouslyIgnoreUnhandledErrors
  disableConsoleIntercept dom expandSnapshotDiff fileParallelism globals hideSkippedTests
  includeTaskLocation isolate logHeapUsage open passWithNoTests printConsoleTrace run silent
  standalone strictTags typecheck ui watch`);
const LISTS = /^(exclude|execArgv|reporter|coverage\.(exclude|include|reporter))$/;
/** These take a value, or have members such as `--sequence.seed`. */
const TEXTS = namesIn(`bail config configLoader diff dir environment exclude execArgv expect
  experimental hookTimeout maxConcurrency maxWorkers mergeReports minWorkers mode outputFile pool
  poolOptions reporter retry root sequence slowTestThreshold tagsFilter teardownTimeout
  testNamePattern testTimeout workspace`);
const LETTERS: Record<string, string> = { c: 'config', r: 'root', t: 'testNamePattern' };
/** The members of a group, such as `--coverage.enabled`, that need no value. */
const INNER_SWITCH =
  /\.(100|all|clean\w*|concurrent|enabled|files|headless|isolate|only|perFile|re\w+(Failure|Assertions)|shuffle|single\w+|skipFull|tests)$/;
/** `--coverage` means `--coverage.enabled`. */
const ENABLED = ['browser', 'coverage', 'typecheck'];
/** The flags that are left out of the command which reruns one failure. */
const CHOOSES_OR_REPORTS =
  /^(bail|coverage|exclude|outputFile|reporter|run|testNamePattern|typecheck|watch)\b/;

const COMMANDS: Record<string, string[] | undefined> = {
  run: [],
  watch: ['--watch'],
  dev: ['--watch'],
  list: ['--list'],
};

interface SortedFlags {
  options: TestOptions;
  /** What is left, for the parser of specdox. */
  argv: string[];
  rerunFlags: string[];
}

/** Whether `word` is an option of specdox that takes the next word as its value. */
const wantsValue = (word: string | undefined): boolean =>
  KEYS.some((key) => {
    const { short = flagOf(key), takes } = definitionOf(key);
    return !takes.isOptional && (word === `--${flagOf(key)}` || word === `-${short}`);
  });

function valueOf(name: string, text: string): unknown {
  if (/^(config|dir|exclude|mode|root|testNamePattern)$/.test(name)) return text;
  if (/^(true|false)$/.test(text)) return text === 'true';
  return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

function set(options: Record<string, unknown>, name: string, value: unknown): void {
  const keys = (ENABLED.includes(name) ? `${name}.enabled` : name).split('.');
  const last = keys.pop() ?? '';
  const holder = keys.reduce(
    (outer, key) => (outer[key] = { ...(outer[key] as object) }) as typeof outer,
    options,
  );
  holder[last] = LISTS.test(name) ? [holder[last] ?? [], value].flat() : value;
}

export function readFlags(argv: string[]): SortedFlags {
  const [options, own, rerunFlags]: [Record<string, unknown>, string[], string[]] = [{}, [], []];
  const rest = [...argv];
  for (let word; (word = rest.shift()) !== undefined;) {
    const [, letter, no, long = '', inline] =
      /^(?:-(\w)|--(no-)?([\w.-]+))(?:=(.*))?$/s.exec(word) ?? [];
    const name = LETTERS[letter ?? ''] ?? camelCase(long);
    const [group = ''] = name.split('.');
    const hasNext = inline === undefined && /^[^-]/.test(rest[0] ?? '');
    // A command such as `run` may follow options, but no path.
    const isFirstWord =
      !wantsValue(own.at(-1)) &&
      own.every(
        (earlier, at) => (earlier !== '--' && earlier.startsWith('-')) || wantsValue(own[at - 1]),
      );

    if (isFirstWord && /^(bench|init|related|typecheck)$/.test(word))
      throw new Misuse(`vitest ${word} is not supported. Keep using vitest for it.`);
    if (isFirstWord && Object.hasOwn(COMMANDS, word)) own.push(...(COMMANDS[word] ?? []));
    else if (name === 'changed' && hasNext) own.push(`--changed=${rest.shift()}`);
    else if (name === 'isolate' && /^(process|modules|none)$/.test(inline ?? rest[0] ?? ''))
      own.push(word);
    else if (![...SWITCHES, ...TEXTS].includes(group)) own.push(word);
    else {
      const isSwitch = SWITCHES.includes(name) || INNER_SWITCH.test(name);
      // Our own `--bail` takes no number.
      const isBare = isSwitch || name === 'bail';
      const takesNext =
        hasNext && !no && (!isBare || /^(true|false|\d+|passed-only)$/.test(rest[0] ?? ''));
      const text = no
        ? 'false'
        : (inline ?? (takesNext ? rest.shift() : isBare ? 'true' : undefined));
      if (!text) throw new Misuse(`${word} needs a value.`);
      set(options, name, valueOf(name, text));
      if (!CHOOSES_OR_REPORTS.test(name)) rerunFlags.push(takesNext ? `--${name}=${text}` : word);
    }
  }
  // Only the flag starts watch mode. A configuration's `watch` is just the default of a bare `vitest`.
  if (options.watch === true && !options.run) own.push('--watch');
  return { options, argv: own, rerunFlags };
}
