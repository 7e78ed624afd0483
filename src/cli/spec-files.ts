// Decides which scripts are spec files, and for which runner they are written.
import {
  listUpTo,
  loads,
  path,
  type Script,
  type ScriptCall,
  scriptOf,
  sourceOf,
  SPEC_ENTRY,
  SPEC_NAME,
  url,
} from '../base/index.js';
import { type FileTest, importsOf, ownScriptFor, searchImports } from './imports.js';
import type { Options } from './options.js';
import { shortPath } from './paths.js';
import { specifierFor } from './project-modules.js';

/** In these folders, as under `node --test`, even a helper runs if it imports a test runner. */
const SPEC_FOLDER = /(^|\/)(spec|test)\//;
/** In these folders, a script runs only if it defines specs. */
const TESTS_FOLDER = /(^|\/)(tests|__tests__)\//;
/** The other names that `node --test` runs. */
const NODE_NAME = /^test(-.*)?\.\w+$|-test\.\w+$/;
/** A notice lists a script with such a path if the script defines specs but does not run. */
const SUGGESTS_SPECS = /spec|test|e2e|integration/i;

const ANY_ENTRY = /^(node:test|specdox(\/[a-z]+)?)$/;
/** The entry of specdox that makes `describe` and `it` global. */
const GLOBALS_ENTRY = 'specdox/mocha';
const NAMES_ENTRY = /specdox|node:test/;
const DEFINER = /^[fx]?(context|describe|suite|specify|it|test)$/;
const NAMES_DEFINER = /\b[fx]?(context|describe|suite|specify|it|test)\s*[.(]/;
const MODIFIER = /^(only|skip|todo|each|for|concurrent|sequential|\w+If|fail\w+|expectFailure)$/;

export function isTestCode(file: string): boolean {
  const name = shortPath(file);
  return SPEC_NAME.test(path.basename(file)) || SPEC_FOLDER.test(name) || TESTS_FOLDER.test(name);
}

const isDefiner = ([word = '', ...rest]: string[]): boolean =>
  DEFINER.test(word) && rest.every((each) => MODIFIER.test(each));

/** Whether a call defines a spec or a context with a word that comes from specdox or node:test. */
function definesOurs({ words: [local = '', ...rest] }: ScriptCall, { imported }: Script): boolean {
  const { specifier = '', name = '' } = imported.get(local) ?? {};
  if (!SPEC_ENTRY.test(specifier)) return false;
  if (specifier === 'specdox/terse') return true;
  if (name !== '*') return isDefiner([name, ...rest]);
  return isDefiner(rest) || (specifier === 'node:test' && isDefiner(['test', ...rest]));
}

const callsGlobal = ({ words: [word = ''] }: ScriptCall, { imported, declared }: Script): boolean =>
  !imported.has(word) && !declared.has(word);

const definesByGlobal = (call: ScriptCall, script: Script): boolean =>
  isDefiner(call.words) && callsGlobal(call, script);

const setsGlobalHook = (call: ScriptCall, script: Script): boolean =>
  /^(before|after)(Each)?$/.test(call.words[0] ?? '') && callsGlobal(call, script);

function hasCall(file: string, test: (call: ScriptCall, script: Script) => boolean): boolean {
  const script = scriptOf(file);
  return script.calls.some((call) => test(call, script));
}

/** Returns a check of whether a script, or one that it imports, calls a global such as `describe`. */
export const globalWordsTest = (): FileTest =>
  searchImports(NAMES_DEFINER, (file) => hasCall(file, definesByGlobal));

/** Whether a file imports our functions for defining specs. Importing only `should` or `mock` does not count. */
function takesOurWords(file: string): boolean {
  const { specifiers, imported } = scriptOf(file);
  return specifiers.some((entry) => {
    const names = [...imported.values()].filter(({ specifier }) => specifier === entry);
    const isForSpecs = entry.includes('/') || names.length === 0;
    return (
      SPEC_ENTRY.test(entry) &&
      (isForSpecs || names.some(({ name }) => name === '*' || DEFINER.test(name)))
    );
  });
}

/** Returns a check of whether a script, or one that it imports, imports our functions for defining specs. */
export const ourWordsTest = (): FileTest => searchImports(NAMES_ENTRY, takesOurWords);

/** Returns a check of whether a script defines a spec as it loads, directly or through a helper. */
export function definesSpecsTest({ byGlobals = false } = {}): FileTest {
  const defines = (call: ScriptCall, script: Script): boolean =>
    definesOurs(call, script) || (byGlobals && definesByGlobal(call, script));
  const hint = byGlobals
    ? new RegExp(`${NAMES_ENTRY.source}|${NAMES_DEFINER.source}`)
    : NAMES_ENTRY;
  const mayDefine = searchImports(hint, (file) => byGlobals || loads(file, SPEC_ENTRY));
  const canDefine = searchImports(hint, (file) => hasCall(file, defines));
  const hasOurWords = ourWordsTest();
  return (file) =>
    mayDefine(file) &&
    hasCall(file, (call, script) => {
      if (!call.runsAtLoad) return false;
      if (defines(call, script)) return true;
      const [word = ''] = call.words;
      const { specifier } = script.imported.get(word) ?? {};
      if (specifier === undefined) {
        if (definesByGlobal(call, script))
          return script.isBroken
            ? loads(file, SPEC_ENTRY)
            : script.specifiers.includes(GLOBALS_ENTRY);
        return call.words.length === 1 && script.declared.has(word) && hasCall(file, defines);
      }
      const helper = ownScriptFor(specifier, file);
      return (
        helper !== undefined &&
        (canDefine(helper) || (isDefiner(call.words) && hasOurWords(helper)))
      );
    });
}

/** The scripts that the options name as preloads, formats, global setups or a runner's support files. */
export function supportFiles({ requires, globalSetups, formats, runner }: Options): string[] {
  const named = [...requires, ...formats.map(({ name }) => name), ...globalSetups]
    .filter((name) => /[./\\]/.test(name))
    .flatMap((name) => specifierFor(name) ?? [])
    .flatMap((specifier) => (specifier.startsWith('file:') ? url.fileURLToPath(specifier) : []));
  return [...named, ...(runner?.supportFiles ?? [])];
}

/** Whether a preload makes `describe` and `it` global. */
export const hasGlobals = ({ requires }: Options): boolean => requires.includes(GLOBALS_ENTRY);

/**
 * The role of a script that a search found. A `spec` runs. A `spec or part` runs unless a spec file
 * imports it. A `suspect` does not run, though a user might expect it to.
 */
type Role = 'spec' | 'spec or part' | 'suspect' | undefined;

export function roleFinder(options: Options): (file: string) => Role {
  const byGlobals = hasGlobals(options);
  const support = new Set(supportFiles(options));
  const importsRunner = searchImports(NAMES_ENTRY, (file) => loads(file, SPEC_ENTRY));
  const callsGlobals = globalWordsTest();
  const definesSpecs = definesSpecsTest({ byGlobals });
  const definesAnySpecs = definesSpecsTest({ byGlobals: true });
  return (file) => {
    const [name, folders] = [path.basename(file), shortPath(file)];
    if (SPEC_NAME.test(name)) return 'spec';
    if (options.inline && loads(file, /^specdox\/inline$/)) return 'spec';
    const isInSpecFolder = SPEC_FOLDER.test(folders);
    const isInTestsFolder = TESTS_FOLDER.test(folders);
    if (support.has(file)) return undefined;
    if (isInSpecFolder || NODE_NAME.test(name)) {
      if (
        isInSpecFolder &&
        (loads(file, ANY_ENTRY) || (byGlobals && hasCall(file, setsGlobalHook)))
      )
        return 'spec';
      if (!importsRunner(file) && !(byGlobals && callsGlobals(file))) return 'suspect';
      return isInTestsFolder && !isInSpecFolder ? 'spec or part' : 'spec';
    }
    if (!SUGGESTS_SPECS.test(folders)) return undefined;
    if (isInTestsFolder && definesSpecs(file)) return 'spec or part';
    const isOtherTest = isInTestsFolder && loads(file, /^((node:)?assert|vitest|@jest\/globals)\b/);
    return isOtherTest || definesAnySpecs(file) ? 'suspect' : undefined;
  };
}

/** The `scripts` that none of the `roots` imports, directly or through helpers. */
export function notImported(scripts: string[], roots: string[]): string[] {
  const left = new Set(scripts);
  const reached = new Set(roots);
  const isNewHelper = (file: string): boolean =>
    left.has(file) || (!reached.has(file) && SUGGESTS_SPECS.test(shortPath(file)));
  for (const file of reached) {
    if (left.size === 0) break;
    for (const each of importsOf(file, isNewHelper)) {
      left.delete(each);
      reached.add(each);
    }
  }
  return [...left];
}

const MOST_NAMED = 20;

/** Names the scripts that look like specs, but neither ran nor were loaded. */
export function passedOverNotice(scripts: string[]): string {
  const definesSpecs = definesSpecsTest();
  const misnamed = scripts.filter(definesSpecs);
  const others = scripts.filter((file) => !misnamed.includes(file));
  const named = (files: string[]): string => listUpTo(MOST_NAMED, files, shortPath);
  const hasGlobalWords = (file: string): boolean =>
    NAMES_DEFINER.test(sourceOf(file)) && hasCall(file, definesByGlobal);
  const advice = others.some(hasGlobalWords)
    ? 'If they are written for mocha, add --mocha. For the other runners, add --vitest or --jest.'
    : 'Name a spec file like stack.spec.js to run it.';
  return [
    misnamed.length > 0 &&
      `These scripts define specs, but did not run, since they are not named as spec files: ${named(misnamed)}.`,
    others.length > 0 &&
      `These scripts did not run, since they import neither specdox nor node:test: ${named(others)}.`,
    `${advice} Give the others to --exclude.`,
  ]
    .filter(Boolean)
    .join(' ');
}
