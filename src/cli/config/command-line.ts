import { statOf, util } from '../../base/index.js';
import { didYouMean, Misuse } from '../exit.js';
import { type Flag, FLAGS_WITH_VALUES, isTestFlag, translate } from './node-flags.js';
import {
  appliesTo,
  type Command,
  definitionOf,
  flagOf,
  type OptionKey,
  KEYS,
  type Setting,
  settingOf,
  SYNONYMS,
} from './table.js';

interface CommandLine {
  command: Command;
  paths: string[];
  settings: Setting[];
}

const keysByFlag = new Map(KEYS.map((key) => [flagOf(key), key]));

const needsValue = (key: OptionKey): boolean => !definitionOf(key).takes.isOptional;

function unknownOption(argument: string): Misuse {
  const [typed = ''] = argument.split('=');
  const word = flagOf(typed.replace(/^-+/, ''));
  const hint = didYouMean(flagOf(SYNONYMS.get(word) ?? word), keysByFlag.keys(), '--');
  const isHinted = hint !== '' && word.replace(/^-/, '').length > 1;
  return new Misuse(`${typed} is not an option.${isHinted ? hint : ' See specdox --help.'}`);
}

function tokensOf(args: string[]) {
  const options = Object.fromEntries(
    [...keysByFlag].map(([flag, key]) => {
      const { short } = definitionOf(key);
      const type = needsValue(key) ? ('string' as const) : ('boolean' as const);
      return [flag, { type, ...(short && { short }) }];
    }),
  );
  for (const flag of FLAGS_WITH_VALUES) options[flag] = { type: 'string' };
  // Not strict, so that the messages are ours and the same on every Node.
  return util.parseArgs({ args, options, strict: false, tokens: true }).tokens;
}

type Token = Extract<ReturnType<typeof tokensOf>[number], { kind: 'option' }>;

function checkValue(
  key: OptionKey,
  { name, rawName, value, inlineValue }: Token,
  next?: string,
): void {
  const { takes, example = '' } = definitionOf(key);
  if (takes.placeholder === undefined) {
    if (value !== undefined) throw new Misuse(`${rawName} takes no value.`);
  } else if (needsValue(key)) {
    const isNextOption =
      !inlineValue && key !== 'nodeOption' && /^--?[a-z][a-z-]*$/.test(value ?? '');
    if (!value || isNextOption) {
      throw new Misuse(`${rawName} needs a value, such as --${name}=${example}`);
    }
  } else if (value === '') {
    // An empty value usually comes from a CI variable that is not set.
    throw new Misuse(`${rawName}= needs a ${takes.placeholder} after the equals sign.`);
  } else if (value === undefined && next && /^[^-*:][^*:]*$/.test(next) && !statOf(next)) {
    // Otherwise --changed main would run the files whose path holds "main".
    throw new Misuse(
      `Write ${rawName}=${next} if ${next} is the ${takes.placeholder}. ` +
        `If it selects files, put it before ${rawName}.`,
    );
  }
}

function settingFrom(token: Token, args: string[], command: Command): Setting {
  const { name, rawName, value, index } = token;
  const argument = args[index] ?? rawName;
  const positive = keysByFlag.get(name);
  const key = positive ?? keysByFlag.get(name.replace(/^no-/, ''));
  // With one dash, -timeout would be read as -t imeout.
  if (!key || keysByFlag.has(argument.slice(1))) throw unknownOption(argument);
  if (!appliesTo(key, command)) {
    const where = command === 'run' ? 'a run of specs' : `specdox ${command}`;
    throw new Misuse(`${rawName} does not apply to ${where}.`);
  }
  if (positive) {
    checkValue(key, token, args[index + 1]);
    return settingOf(key, value ?? '', rawName);
  }
  if (value !== undefined) throw new Misuse(`${rawName} takes no value.`);
  return { key: (definitionOf(key).means?.[0] ?? key) as OptionKey };
}

export const commandOf = ([first]: string[]): Command =>
  first === 'merge' || first === 'scaffold' ? first : 'run';

export function readCommandLine(argv: string[]): CommandLine {
  const command = commandOf(argv);
  const args = command === 'run' ? argv : argv.slice(1);
  const line: CommandLine = { command, paths: [], settings: [] };
  const nodeFlags: Flag[] = [];
  for (const token of tokensOf(args)) {
    if (token.kind === 'positional') line.paths.push(token.value);
    if (token.kind !== 'option') continue;
    if (command === 'run' && isTestFlag(token.name)) nodeFlags.push(token);
    else line.settings.push(settingFrom(token, args, command));
  }
  line.settings.unshift(...translate(nodeFlags));
  return line;
}
