// Whether a project that mentions mocha is to be run as mocha would, though nobody wrote `--mocha`.
import { wasNodeGiven } from '../../base/index.js';
import { discover } from '../discover.js';
import { searchImports } from '../imports.js';
import type { Options } from '../options.js';
import { importsRunner, supportFiles } from '../spec-files.js';
import { flagsIn } from './configuration.js';
import { manifest } from './project.js';
import type { Given } from './table.js';

const NAMED_IMPORT = /\{([\w\s,:$]*)\}\s*(?:from|=\s*require\()\s*['"](?:node:test|specdox)['"]/g;
const DEFINES = /\b(context|describe|suite|specify|it|test)\b/;
const CALLS_MOCHA = /(?<![.\w$])x?(describe|context|suite|it|specify|test)(\.\w+)?\s*\(\s*[^\s)]/;

/** A mocha test may take `should` from specdox, or `mock` from node:test, and still be mocha's. */
function definesOurSpecs(source: string): boolean {
  const rest = source.replace(NAMED_IMPORT, (all, names: string) =>
    DEFINES.test(names) ? all : '',
  );
  return importsRunner(rest);
}

/** The test files at the paths, by our own rules. Undefined if any is written for specdox. */
export async function filesUnlessOurs(options: Options): Promise<string[] | undefined> {
  const { inline, requires } = options;
  if (inline || wasNodeGiven(/specdox/)) return undefined;
  const search = discover({ ...options, requires: [...requires, 'specdox/mocha'] });
  // Mocha accepts paths that we would not.
  const { files } = await search.catch(() => ({ files: [] }));
  return [...files, ...supportFiles(options)].some(searchImports(definesOurSpecs))
    ? undefined
    : files;
}

/** Gives what tells whether a file calls mocha's words, itself or through a helper. */
export const mochaFileTest = (): ((file: string) => boolean) =>
  searchImports((source) => CALLS_MOCHA.test(source));

const MOCHA_COMMAND = /(?:^| )_?mocha( (?:'[^']*'|"[^"$`]*"|[^'"$`&|;<>()])*)(?:$|&&|;)/;

/** The arguments that the project's test script gives mocha, unless only a shell could tell them. */
export function scriptArguments(): { text: string; given: Given[] } {
  const script = manifest().scripts?.test;
  const text = MOCHA_COMMAND.exec(typeof script === 'string' ? script : '')?.[1]?.trim() ?? '';
  return { text, given: flagsIn(text, 'the test script') };
}
