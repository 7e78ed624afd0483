import { util } from './builtins.js';
import { didYouMean, messageOf, Misuse } from './misuse.js';

export type Command = 'run' | 'merge' | 'scaffold';

export interface Format {
  name: string;
  /** Standard output when there is none. */
  file?: string;
}

export interface Options {
  command: Command;
  paths: string[];
  switches: Set<Switch>;
  formats: Format[];
  names: RegExp[];
  contexts: RegExp[];
  excludes: string[];
  requires: string[];
  jobs?: number;
  timeout?: number;
  slowest?: number;
  shard?: { index: number; total: number };
  output?: string;
}

interface Definition {
  short?: string;
  /** Present on an option that takes a value. */
  example?: string;
  /** The commands that take the option; only `run` unless given. */
  commands?: Command[];
}

const reporting: Command[] = ['run', 'merge'];
const every: Command[] = ['run', 'merge', 'scaffold'];

const definitions = {
  all: { short: 'a' },
  inline: {},
  exclude: { short: 'e', example: "'test/slow/**'" },
  name: { short: 'n', example: "'is empty'" },
  context: { short: 't', example: "'A new stack'" },
  require: { short: 'r', example: './setup.js' },
  specdox: { short: 's', commands: reporting },
  rdox: { commands: reporting },
  format: { short: 'f', example: 'json=report.json', commands: reporting },
  jobs: { short: 'j', example: '4' },
  'no-isolate': {},
  shard: { example: '1/3' },
  timeout: { example: '5000' },
  watch: { short: 'w' },
  bail: { short: 'b' },
  'forbid-empty': {},
  coverage: {},
  slowest: { example: '10', commands: reporting },
  vars: {},
  'full-trace': {},
  output: { short: 'o', example: 'stack.spec.js', commands: ['scaffold'] },
  help: { short: 'h', commands: every },
  version: { short: 'v', commands: every },
} satisfies Record<string, Definition>;

type Name = keyof typeof definitions;
type Switch = {
  [N in Name]: (typeof definitions)[N] extends { example: string } ? never : N;
}[Name];

const known = new Map<string, Definition>(Object.entries(definitions));

/** What other runners call the same thing. */
const synonyms = new Map([
  ['grep', 'name'],
  ['test-name-pattern', 'name'],
  ['reporter', 'format'],
  ['test-reporter', 'format'],
  ['import', 'require'],
  ['ignore', 'exclude'],
  ['concurrency', 'jobs'],
  ['test-concurrency', 'jobs'],
  ['test-shard', 'shard'],
  ['test-timeout', 'timeout'],
  ['experimental-test-coverage', 'coverage'],
]);

/** The longest delay that a timer accepts. */
const LARGEST = 2 ** 31 - 1;

function count(text: string, option: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= LARGEST) return Number(text);
  throw new Misuse(`${option} takes a whole number from 1 to ${LARGEST}, not '${text}'.`);
}

function shard(text: string): Options['shard'] {
  const [index = 0, total = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= total) return { index, total };
  throw new Misuse(`--shard takes I/N with I from 1 to N, such as 1/3, not '${text}'.`);
}

/** `/source/flags` is a regular expression. Anything else, such as `/users/list`, is text. */
function pattern(text: string, option: string): RegExp {
  const [, source, flags] = /^\/(.+)\/([imsuv]*)g?$/s.exec(text) ?? [];
  try {
    return new RegExp(source ?? text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), flags);
  } catch (error) {
    throw new Misuse(`${option}: ${messageOf(error)}`);
  }
}

function format(text: string): Format {
  const [, name, file] = /^([^=]+)(?:=(.+))?$/s.exec(text) ?? [];
  if (name !== undefined) return { name, file };
  throw new Misuse(`--format takes NAME or NAME=FILE, such as json=report.json, not '${text}'.`);
}

function apply(options: Options, name: Name, value: string, typed: string): void {
  if (name === 'exclude') options.excludes.push(value);
  else if (name === 'require') options.requires.push(value);
  else if (name === 'name') options.names.push(pattern(value, typed));
  else if (name === 'context') options.contexts.push(pattern(value, typed));
  else if (name === 'format') options.formats.push(format(value));
  else if (name === 'specdox' || name === 'rdox') options.formats.push({ name });
  else if (name === 'shard') options.shard = shard(value);
  else if (name === 'output') options.output = value;
  else if (name === 'jobs' || name === 'timeout' || name === 'slowest') {
    options[name] = count(value, typed);
  } else options.switches.add(name);
}

function unknownOption(argument: string): Misuse {
  const [typed = ''] = argument.split('=');
  const word = typed.replace(/^-+/, '');
  const hint = didYouMean(synonyms.get(word) ?? word, known.keys(), '--');
  return new Misuse(`${typed} is not an option.${hint || ' See specdox --help.'}`);
}

function tokensOf(args: string[]) {
  const options = Object.fromEntries(
    [...known].map(([name, { short, example }]) => [
      name,
      { type: example ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  // Not strict, so that the messages are ours and the same on every Node.
  return util.parseArgs({ args, options, strict: false, tokens: true }).tokens;
}

export function parseOptions(argv: string[]): Options {
  const [first] = argv;
  const command = first === 'merge' || first === 'scaffold' ? first : 'run';
  const args = command === 'run' ? argv : argv.slice(1);
  const lists = { paths: [], formats: [], names: [], contexts: [], excludes: [], requires: [] };
  const options: Options = { command, switches: new Set(), ...lists };

  for (const token of tokensOf(args)) {
    if (token.kind === 'positional') options.paths.push(token.value);
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const argument = args[token.index] ?? rawName;
    const definition = known.get(name);
    // With one dash, -timeout would be read as -t imeout.
    if (!definition || known.has(argument.slice(1))) throw unknownOption(argument);
    const { example, commands = ['run'] } = definition;
    if (!commands.includes(command)) {
      const where = command === 'run' ? 'a run of specs' : `specdox ${command}`;
      throw new Misuse(`${rawName} does not apply to ${where}.`);
    }
    if (example && (!value || (!inlineValue && /^--?[a-z][a-z-]*$/.test(value)))) {
      throw new Misuse(`${rawName} needs a value, such as --${name}=${example}`);
    }
    if (!example && value !== undefined) throw new Misuse(`${rawName} takes no value.`);
    apply(options, name as Name, value ?? '', rawName);
  }
  if (options.shard && options.switches.has('watch')) {
    throw new Misuse('--watch cannot be combined with --shard.');
  }
  return options;
}
