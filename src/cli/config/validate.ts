import { path, util } from '../../base/index.js';
import { didYouMean, Misuse } from '../exit.js';
import {
  definitionOf,
  flagOf,
  type OptionKey,
  KEYS,
  type Setting,
  settingOf,
  SYNONYMS,
} from './table.js';
import type { TypeName } from './values.js';

/** A configuration as it was written. */
export interface ConfigSource {
  value: unknown;
  /** The absolute path of the configuration, which may be a package.json. Relative paths start from its folder. */
  file: string;
  /** How messages name the configuration, if not by its file. */
  label?: string;
}

interface ValidConfig {
  paths: string[];
  settings: Setting[];
}

const CONFIG_KEYS = [
  'files',
  ...KEYS.filter((key) => !['help', 'version', 'config'].includes(key)),
];
const FILES_ELSEWHERE = ['include', 'spec', 'testMatch', 'paths'];

const TYPE_NAMES: Record<TypeName, string> = {
  string: 'a string',
  number: 'a number',
  boolean: 'true or false',
  RegExp: 'a RegExp',
  object: 'an object',
};

const shown = (value: unknown): string =>
  util.inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 80, maxArrayLength: 5 });

function typeOf(value: unknown): string {
  if (util.types.isRegExp(value)) return 'RegExp';
  return value === null || (Symbol.iterator in Object(value) && typeof value === 'object')
    ? 'other'
    : typeof value;
}

function unknownKey(key: string, where: string): Misuse {
  const meant = FILES_ELSEWHERE.includes(key) ? 'files' : (SYNONYMS.get(flagOf(key)) ?? key);
  const camelCase = meant.replace(/^-+/, '').replace(/[-_]+(.)/g, '$1');
  const hint = didYouMean(camelCase, CONFIG_KEYS) || ' See specdox --help.';
  return new Misuse(`${where}: ${key} is not an option.${hint}`);
}

/** The values of a key, each of one of the `types`. */
function valuesOf(value: unknown, source: string, types: readonly TypeName[], isList: boolean) {
  const values: unknown[] = isList && Array.isArray(value) ? [...(value as unknown[])] : [value];
  for (const each of values) {
    if (each === '') throw new Misuse(`${source} cannot be an empty string.`);
    if (types.includes(typeOf(each) as TypeName)) continue;
    const expected = types.map((type) => TYPE_NAMES[type]).join(', or ');
    const orList = isList ? ', or an array of those' : '';
    throw new Misuse(`${source} takes ${expected}${orList}, not ${shown(each)}.`);
  }
  return values;
}

function settingsOf(key: OptionKey, value: unknown, source: string): Setting[] {
  const { takes, list } = definitionOf(key);
  return valuesOf(value, source, takes.types, list !== undefined).flatMap((each): Setting[] => {
    if (util.types.isRegExp(each)) {
      return [{ key, value: new RegExp(each.source, each.flags.replace(/[dgy]/g, '')) }];
    }
    if (typeof each === 'object' && takes.parseObject) {
      const values = takes.parseObject(each as Record<string, unknown>, source);
      return values.map((value) => ({ key, value }));
    }
    if (each !== false) return [settingOf(key, each === true ? '' : String(each), source)];
    if (key === 'isolate') return [settingOf(key, 'none', source)];
    return definitionOf(key).means ? [] : [{ key }];
  });
}

export function labelOf({ file, label }: ConfigSource): string {
  const name = path.relative('.', file);
  return label ?? (path.basename(file) === 'package.json' ? `"specdox" in ${name}` : name);
}

/** Returns a function that makes a path relative to `folder` relative to the working folder. */
function moverFrom(folder: string): (given: string) => string {
  const way = path.relative('.', folder).replaceAll(path.sep, '/');
  return (given) =>
    way === '' || path.isAbsolute(given) ? given : `${way}/${given.replace(/^\.\//, '')}`;
}

/** The settings, with their paths from `folder` turned into paths from the working folder. */
export function relocated(settings: Setting[], folder: string): Setting[] {
  const moved = moverFrom(folder);
  return settings.map(({ key, value }) => {
    const { takes } = definitionOf(key);
    return {
      key,
      value: takes.relocate && value !== undefined ? takes.relocate(value, moved) : value,
    };
  });
}

/** Turns a configuration into settings, or says what is wrong with it. */
export function validate(given: ConfigSource | undefined): ValidConfig {
  const configuration: ValidConfig = { paths: [], settings: [] };
  if (!given) return configuration;
  const [config, where, folder] = [given.value, labelOf(given), path.dirname(given.file)];
  if (typeOf(config) !== 'object') {
    throw new Misuse(`${where} must give an object of options, not ${shown(config)}.`);
  }
  const moved = moverFrom(folder);
  for (const [key, value] of Object.entries(config as object) as [string, unknown][]) {
    if (!CONFIG_KEYS.includes(key)) throw unknownKey(key, where);
    const source = `${where}: ${key}`;
    if (value === undefined) continue;
    if (key === 'files') {
      configuration.paths = (valuesOf(value, source, ['string'], true) as string[]).map(moved);
      if (configuration.paths.length === 0) throw new Misuse(`${source} names no path.`);
      continue;
    }
    configuration.settings.push(...relocated(settingsOf(key as OptionKey, value, source), folder));
  }
  return configuration;
}
