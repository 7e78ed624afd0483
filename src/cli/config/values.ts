// The types of value that options take.
import { escapeRegExp, LONGEST_DELAY, util } from '../../base/index.js';
import { messageOf, Misuse } from '../exit.js';

interface JavaScriptTypes {
  string: string;
  number: number;
  boolean: boolean;
  RegExp: RegExp;
  object: Record<string, unknown>;
}

export type TypeName = keyof JavaScriptTypes;

/** `Configured` is what a configuration may hold, and `Parsed` is what the command works with. */
export interface OptionType<Configured = unknown, Parsed = unknown> {
  /** How --help shows the value. A switch has none. */
  placeholder?: string;
  /** Whether the option may stand alone, in which case `parse` is given no text. */
  isOptional?: boolean;
  /** The types that a configuration may use. */
  types: readonly TypeName[];
  /** `source` is how the user wrote the option, for the message. */
  parse(text: string, source: string): Parsed;
  /** For an object in a configuration, which may stand for several values. */
  parseObject?(object: Record<string, unknown>, source: string): Parsed[];
  /** Rewrites the paths in a value, from the configuration's folder to the working folder. */
  relocate?(value: Parsed, moved: (path: string) => string): Parsed;
  /** Never set. Exists only to carry the `Configured` type. */
  given?: Configured;
}

function optionType<const Type extends TypeName, Parsed>(
  types: Type[],
  rest: Omit<OptionType<never, Parsed>, 'types' | 'given'>,
): OptionType<JavaScriptTypes[Type], Parsed> {
  return { types, ...rest };
}

export const onOff = optionType(['boolean'], { isOptional: true, parse: (): boolean => true });

export const text = (placeholder: string): OptionType<string, string> =>
  optionType(['string'], { placeholder, parse: (given) => given });

export const path = (placeholder: string): OptionType<string, string> => ({
  ...text(placeholder),
  relocate: (given, moved) => moved(given),
});

/** As in .gitignore, a pattern with no slash applies at any depth, and so from any folder. */
export const exclusion: OptionType<string, string> = {
  ...text('GLOB'),
  relocate: (given, moved) =>
    moved(/[/\\]./.test(given) || moved(given) === given ? given : `**/${given}`),
};

const isFileName = (given: string): boolean => /^\.|^[^:]*\.[cm]?[jt]s$/.test(given);

export const moduleName: OptionType<string, string> = {
  ...text('MODULE'),
  relocate: (given, moved) => (isFileName(given) ? moved(given) : given),
};

function wholeNumber(given: string, source: string, least: number, most = LONGEST_DELAY): number {
  if (/^\d+$/.test(given) && Number(given) >= least && Number(given) <= most) return Number(given);
  throw new Misuse(`${source} takes a whole number from ${least} to ${most}, not '${given}'.`);
}

export const count = (placeholder: string, least = 1): OptionType<number, number> =>
  optionType(['number'], {
    placeholder,
    parse: (given, source) => wholeNumber(given, source, least),
  });

export const seed = optionType(['boolean', 'number'], {
  placeholder: 'SEED',
  isOptional: true,
  parse: (given, source) =>
    given ? wholeNumber(given, source, 0, 2 ** 32 - 1) : Math.floor(Math.random() * 2 ** 32),
});

export const gitRef = optionType(['boolean', 'string'], {
  placeholder: 'REF',
  isOptional: true,
  parse: (given): string | true => given || true,
});

export const shard = optionType(['string'], {
  placeholder: 'I/N',
  parse(given, source) {
    const [index = 0, total = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(given)?.slice(1).map(Number) ?? [];
    if (index >= 1 && index <= total) return { index, total };
    throw new Misuse(`${source} takes I/N with I from 1 to N, such as 1/3, not '${given}'.`);
  },
});

/** `/source/flags` is a regular expression. Anything else, such as `/users/list`, is text. */
export const pattern = optionType(['string', 'RegExp'], {
  placeholder: 'PATTERN',
  parse(given, source) {
    const [, body, flags] = /^\/(.+)\/([imsuv]*)g?$/s.exec(given) ?? [];
    try {
      return new RegExp(body ?? escapeRegExp(given), flags);
    } catch (error) {
      throw new Misuse(`${source}: ${messageOf(error)}`);
    }
  },
});

export interface Format {
  name: string;
  /** Standard output when there is none. */
  file?: string;
}

export const format = optionType(['string'], {
  placeholder: 'NAME[=FILE]',
  parse(given, source): Format {
    const [, name, file] = /^([^=]+)(?:=(.+))?$/s.exec(given) ?? [];
    if (name !== undefined) return { name, file };
    throw new Misuse(`${source} takes NAME or NAME=FILE, such as json=out.json, not '${given}'.`);
  },
  relocate: ({ name, file }, moved) => ({
    name: isFileName(name) ? moved(name) : name,
    file: file === undefined || /^std(out|err)$/.test(file) ? file : moved(file),
  }),
});

export const nodeFlag = optionType(['string'], {
  placeholder: 'FLAG',
  parse(given, source) {
    if (/^--[^\s=]+(=|$)/.test(given)) return given;
    throw new Misuse(
      `${source} takes one flag of Node, written as --flag or --flag=value, not '${given}'.`,
    );
  },
});

export function oneOf<const Word extends string>(
  placeholder: string,
  words: Word[],
): OptionType<Word, Word> {
  const parse = (given: string, source: string): Word => {
    if (words.includes(given as Word)) return given as Word;
    const choices = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(words);
    throw new Misuse(`${source} takes ${choices}, not '${given}'.`);
  };
  return { placeholder, types: ['string'], parse };
}

export type Isolation = 'process' | 'modules' | 'none';

const modes = oneOf<Isolation>('MODE', ['process', 'modules', 'none']);

export const isolation: OptionType<Isolation | boolean, Isolation> = {
  placeholder: 'MODE',
  types: ['string', 'boolean'],
  parse: (given, source) => modes.parse(given || 'process', source),
};

export const silence: OptionType<boolean | 'passed', 'all' | 'passed'> = {
  placeholder: 'passed',
  isOptional: true,
  types: ['boolean', 'string'],
  parse(given, source) {
    if (given === '' || given === 'passed') return given || 'all';
    throw new Misuse(`${source} takes no value, or passed, not '${given}'.`);
  },
};

type Pair = [name: string, value: string];

const pairsIn = (object: Record<string, unknown>, source: string): Pair[] =>
  Object.entries(object).map(([name, value]) => {
    if (typeof value === 'string' && value !== '' && name !== '') return [name, value];
    throw new Misuse(`${source}: '${name}' takes a string, not ${util.inspect(value)}.`);
  });

/** `NAME=VALUE` on the command line, and an object of them in a configuration. */
export const pairs = (placeholder: string): OptionType<Record<string, string>, Pair> => ({
  placeholder,
  types: ['object'],
  parse(given, source) {
    const [, name, value] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
    if (name !== undefined && value !== undefined) return [name, value];
    throw new Misuse(`${source} takes ${placeholder}, not '${given}'.`);
  },
  parseObject: pairsIn,
});

export const alias: OptionType<Record<string, string>, Pair> = {
  ...pairs('PREFIX=PATH'),
  parseObject(object, source) {
    // Vite's and TypeScript's forms would be read as aliases that match nothing.
    const isOtherForm =
      'replacement' in object || Object.keys(object).some((key) => key.includes('*'));
    if (isOtherForm)
      throw new Misuse(`${source} takes prefixes and their paths, such as { '@': './src' }.`);
    return pairsIn(object, source);
  },
  relocate([prefix, target], moved) {
    if (!/^\.\.?([/\\]|$)/.test(target)) return [prefix, target];
    // Without a dot in front, the target would be a package.
    return [prefix, moved(target).replace(/^(?!\.)/, './')];
  },
};

export const json = optionType(['object'], {
  placeholder: 'JSON',
  parse(given, source): Record<string, unknown> {
    try {
      if (given.trimStart().startsWith('{')) return JSON.parse(given) as Record<string, unknown>;
    } catch {
      // Invalid JSON gets the error below.
    }
    throw new Misuse(`${source} takes an object in JSON, not '${given}'.`);
  },
  parseObject: (object) => [object],
});

export const tag = optionType(['string'], {
  placeholder: 'NAME',
  parse(given, source) {
    if (/^!?[^!\s]/.test(given)) return given;
    throw new Misuse(`${source} takes NAME or !NAME, not '${given}'.`);
  },
});

/** A folder or a glob of folders, or the options of a project that has no folder of its own. */
export type ProjectEntry = string | { name: string; config: Record<string, unknown> };

export const project = optionType(['string', 'object'], {
  placeholder: 'GLOB',
  parse: (given): ProjectEntry => given,
  parseObject({ name, ...config }, source) {
    if (typeof name === 'string' && name !== '') return [{ name, config }];
    throw new Misuse(`${source}: each object needs a name, as in { name: 'unit', files: 'src' }.`);
  },
  relocate: (entry, moved) => (typeof entry === 'string' ? moved(entry) : entry),
});
