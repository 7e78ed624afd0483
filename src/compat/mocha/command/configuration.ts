// Reads what a project has told mocha: MOCHA_OPTIONS, a .mocharc file, package.json and mocha.opts.
import { createRequire, fs, path, requireLibrary } from '../../../base/index.js';
import { messageOf, Misuse, readText, resolveFrom, statOf } from '../../../cli/light.js';
import { sortArguments, wordsOf } from './flags.js';
import { findManifest, findRcFile, manifest, mochaRange } from './project.js';
import { type MochaOption, givenAs, merge } from './table.js';

const STRING_OR_COMMENT = /("(?:\\.|[^"\\])*")|\/\/.*|\/\*[^]*?\*\//g;

/** Comments become blanks, so that the place of an error stays right. */
function parseJson(text: string): unknown {
  const blank = (comment: string): string => comment.replace(/./g, ' ');
  return JSON.parse(
    text.replace(STRING_OR_COMMENT, (all, string?: string) => string ?? blank(all)),
  );
}

function valueOf(file: string): unknown {
  if (/\.ya?ml$/i.test(file))
    return (requireLibrary('yaml') as typeof import('yaml')).parse(readText(file), { merge: true });
  if (!/\.[cm]?js$/.test(file)) return parseJson(readText(file));
  const exported = createRequire(file)(file) as unknown;
  return (exported as { default?: unknown } | null)?.default ?? exported;
}

function read(file: string): unknown {
  try {
    return valueOf(file);
  } catch (error) {
    if (error instanceof Misuse) throw error;
    throw new Misuse(`Cannot read ${path.relative('.', file)}: ${messageOf(error)}`);
  }
}

/** A file, from the folder of `importer`, or else a module that is installed there. */
function locate(name: string, importer: string, source: string): string {
  const file = path.resolve(importer, '..', name);
  const found = statOf(file)?.isFile() ? file : resolveFrom(importer, name);
  if (found !== undefined) return found;
  throw new Misuse(`${source}: there is no file or installed package ${name}.`);
}

function optionsIn(value: unknown, file: string, extenders: string[] = []): MochaOption[] {
  const where = path.relative('.', file);
  if (value === undefined || value === null) return [];
  if (typeof value !== 'object' || Array.isArray(value) || value instanceof Promise) {
    throw new Misuse(`Mocha's options in ${where} must be an object of names and values.`);
  }
  const { extends: base, ...entries } = value as Record<string, unknown>;
  const own = Object.entries(entries)
    .filter(([key]) => key !== '$schema')
    .map(([key, each]) => givenAs(key, each, `${key} in ${where}`));
  if (base === undefined) return own;
  if (typeof base !== 'string') throw new Misuse(`extends in ${where} takes one file or package.`);
  if (extenders.includes(file)) throw new Misuse(`${where} extends itself.`);
  const baseFile = locate(base, file, `extends in ${where}`);
  const inherited = optionsIn(read(baseFile), baseFile, [...extenders, file]);
  return [...own, ...inherited.filter(({ name }) => !own.some((each) => each.name === name))];
}

export function flagsIn(line: string, place: string): MochaOption[] {
  const { mochas, own } = sortArguments(wordsOf(line), { where: ` in ${place}` });
  const foreign = own.filter((word) => word.startsWith('-'));
  return [
    ...mochas,
    ...foreign.map((name) => ({ name, value: true, source: `${name} in ${place}` })),
  ];
}

/** Mocha read this file until version 8, and has ignored it since. */
function oldOptions(file = 'test/mocha.opts'): MochaOption[] {
  if (file === '' || !fs.existsSync(file)) return [];
  if (Number(/\d+/.exec(String(mochaRange(manifest())))?.[0]) >= 8) {
    return [{ name: file, value: true, source: file }];
  }
  return flagsIn(readText(file).replace(/^\s*#.*/gm, ''), file);
}

/** The layers of options in order of precedence, starting with `given`. */
export function configuration(...given: MochaOption[][]): MochaOption[][] {
  const layers = [...given, flagsIn(process.env.MOCHA_OPTIONS ?? '', 'MOCHA_OPTIONS')];
  const places = merge(layers);
  const chosen = (
    name: 'config' | 'package',
    find: () => string | undefined,
  ): string | undefined =>
    places[name] === undefined
      ? find()
      : places[name] && locate(places[name], path.resolve('[specdox]'), `--${name}`);

  const rcFile = chosen('config', findRcFile);
  if (rcFile) layers.push(optionsIn(read(rcFile), rcFile));
  const manifestFile = chosen('package', findManifest);
  if (manifestFile) {
    const { mocha } = (read(manifestFile) ?? {}) as { mocha?: unknown };
    layers.push(optionsIn(mocha, manifestFile));
  }
  return [...layers, oldOptions(merge(layers).opts)];
}
