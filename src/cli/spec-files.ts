// Which of the scripts in a folder are spec files.
import { listUpTo, path, sourceOf, url } from '../base/index.js';
import { importsOf, searchImports, specifiersIn } from './imports.js';
import type { Options } from './options.js';
import { specifierFor } from './project-modules.js';

const SPEC_NAME = /[._](spec|test)\.\w+$|^(spec|test)_/;
const SPEC_FOLDER = /(^|\/)(spec|test)\//;
/** The other names that `node --test` runs. */
const NODE_NAME = /^test(-.*)?\.\w+$|-test\.\w+$/;

const ANY_ENTRY = /^(node:test|specdox(\/[a-z]+)?)$/;
/** Product code may import the other entries, so they say nothing of a script that imports it. */
const SPEC_ENTRY = /^(node:test|specdox(\/(terse|mocha))?)$/;

/** Mocha's specs import nothing, so they are known by what they call. */
const STARTS_LIKE_MOCHA = /^[ \t]*x?(describe|context|it|specify|before|after)(Each|\.\w+)?\s*\(/m;
const CALLS_MOCHA = /(?<![.\w$])x?(describe|context|it|specify)(\.\w+)?\(\s*['"\x60]/;

const loads = (source: string, entry: RegExp): boolean =>
  specifiersIn(source).some((specifier) => entry.test(specifier));

export const importsRunner = (source: string): boolean => loads(source, SPEC_ENTRY);

/** Relative to the working folder, and with forward slashes on every system. */
export function shortPath(file: string): string {
  return path.relative('.', file).replaceAll(path.sep, '/');
}

const isInSpecFolder = (file: string): boolean => SPEC_FOLDER.test(shortPath(file));

export function isTestCode(file: string): boolean {
  return SPEC_NAME.test(path.basename(file)) || isInSpecFolder(file);
}

/** Whether a user might expect the script to run, by its name or its folder. */
export function mayBeSpecFile(file: string): boolean {
  return isTestCode(file) || NODE_NAME.test(path.basename(file));
}

/** The project's scripts that the options name for other jobs than holding specs. */
export function supportFiles(options: Options): string[] {
  const { requires, globalSetup, formats, mochaSettings } = options;
  const preloads = [...requires, ...(mochaSettings?.require ?? [])];
  const names = [...preloads, ...formats.map(({ name }) => name), globalSetup ?? ''];
  return names
    .filter((name) => /[./\\]/.test(name))
    .flatMap((name) => specifierFor(name) ?? [])
    .flatMap((specifier) => (specifier.startsWith('file:') ? url.fileURLToPath(specifier) : []));
}

export function specFileTest(options: Options): (file: string) => boolean {
  const isMocha = options.requires.includes('specdox/mocha');
  const support = new Set(supportFiles(options));
  const leadsToSpecs = searchImports(
    (source) => importsRunner(source) || (isMocha && CALLS_MOCHA.test(source)),
  );
  return (file) => {
    if (SPEC_NAME.test(path.basename(file))) return true;
    if (options.inline && loads(sourceOf(file), /^specdox\/inline$/)) return true;
    if (support.has(file) || !mayBeSpecFile(file)) return false;
    if (isInSpecFolder(file)) {
      const source = sourceOf(file);
      if (loads(source, ANY_ENTRY) || (isMocha && STARTS_LIKE_MOCHA.test(source))) return true;
    }
    return leadsToSpecs(file);
  };
}

/** Those of `scripts` that are not imported by one of the `roots`, or by its helpers. */
export function notImported(scripts: string[], roots: string[]): string[] {
  const left = new Set(scripts);
  const reached = new Set(roots);
  for (const file of reached) {
    if (left.size === 0) break;
    left.delete(file);
    for (const each of importsOf(file).filter(mayBeSpecFile)) {
      left.delete(each);
      reached.add(each);
    }
  }
  return [...left];
}

const MOST_NAMED = 20;

/** Names the scripts that look like specs, but neither ran nor were loaded. */
export function passedOverNotice(scripts: string[]): string {
  const names = listUpTo(MOST_NAMED, scripts, shortPath);
  const advice = scripts.some((file) => CALLS_MOCHA.test(sourceOf(file)))
    ? 'If they are written for mocha, add --mocha.'
    : 'Name a spec file like stack.spec.js to run it.';
  return (
    `These scripts did not run, since they import neither specdox nor node:test: ${names}. ` +
    `${advice} Give the others to --exclude.`
  );
}
