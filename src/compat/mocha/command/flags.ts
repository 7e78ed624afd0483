// Sorts arguments into mocha's and those of specdox, so that the two can stand side by side.
import {
  definitionOf,
  didYouMean,
  flagOf,
  type OptionKey,
  KEYS,
  Misuse,
} from '../../../cli/light.js';
import {
  type MochaOption,
  givenAs,
  INTERFACES,
  isNodeFlag,
  isSwitch,
  nameOf,
  NAMES,
  parseDuration,
} from './table.js';

export interface Arguments {
  mochas: MochaOption[];
  own: string[];
}

const NODE_FLAGS_WITH_VALUE = /^(import|(experimental-)?loader|conditions|disable-warning)$/;

function ownKeyOf(word: string): OptionKey | undefined {
  const positive = word.replace(/^no-/, '');
  return KEYS.find((key) => flagOf(key) === positive || definitionOf(key).short === word);
}

/** When `--mocha` is only implied, decides by the value whether a short flag that both commands have is mocha's. */
function looksLikeMochas(word: string, value = ''): boolean {
  if (word === 'u') return INTERFACES.includes(value);
  if (word === 't' || word === 's') return !Number.isNaN(parseDuration(value));
  return word !== 'f' && word !== 'n';
}

/** Never suggested as corrections, since a suite's own flags often resemble them: `--stage` is near `--tag`. */
const LIKE_A_SUITES_OWN =
  /^(tag|list|projects?|timings|repeat|silent|alias|define|loader|environment.*|vitest|jest)$/;

/** A suite may have flags of its own, so only one that looks mistyped is refused. */
function refuseTypo(flag: string, word: string, where: string): void {
  const hint =
    word.length > 4 || /^[a-z]{4}$/.test(word)
      ? didYouMean(
          word,
          [...NAMES, ...KEYS].filter((key) => !LIKE_A_SUITES_OWN.test(key)).map(flagOf),
          '--',
        )
      : '';
  if (hint) throw new Misuse(`${flag}${where} is not an option.${hint}`);
}

export function sortArguments(args: string[], { where = '', isImplied = false } = {}): Arguments {
  const sorted: Arguments = { mochas: [], own: [] };
  const rest = [...args];
  const addPath = (value: string): number =>
    sorted.mochas.push({ name: 'spec', value, source: value });
  for (let argument; (argument = rest.shift()) !== undefined;) {
    const [, flag = '', word, inline] = /^(--?([^=]+))(?:=(.*))?$/s.exec(argument) ?? [];
    if (argument === '--') rest.splice(0).forEach(addPath);
    else if (word === undefined) addPath(argument);
    else {
      const source = flag + where;
      const hasNext = inline === undefined && /^(?!-\D)/.test(rest[0] ?? '--');
      const next = (): string[] => (hasNext ? rest.splice(0, 1) : []);
      const given = givenAs(word, inline ?? true, source);
      const name =
        isImplied && !looksLikeMochas(word, inline ?? rest[0]) ? undefined : nameOf(given.name);
      const ownKey = ownKeyOf(word);
      if (name && given.value === true && !isSwitch(name)) {
        if (!hasNext) throw new Misuse(`${source} needs a value.`);
        [given.value] = next();
      } else if (name) {
        if (given.value === true && /^(true|false)$/.test(rest[0] ?? '')) [given.value] = next();
      } else if (ownKey) {
        const takesValue = !word.startsWith('no-') && !definitionOf(ownKey).takes.isOptional;
        sorted.own.push(argument, ...(takesValue ? next() : []));
        continue;
      } else if (!isNodeFlag(word) || NODE_FLAGS_WITH_VALUE.test(word)) {
        if (!isNodeFlag(word)) refuseTypo(flag, word, where);
        given.value = next()[0] ?? given.value;
      }
      sorted.mochas.push(given);
    }
  }
  return sorted;
}

/** Splits a line into arguments, as a shell would. */
export function wordsOf(line: string): string[] {
  const words = line.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\ |\S)+/g) ?? [];
  return words.map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'|\\( )/g, (_, double?: string, single?: string) => {
      return double?.replace(/\\(["\\])/g, '$1') ?? single ?? ' ';
    }),
  );
}
