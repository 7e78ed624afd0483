// Support for projects that use mocha, when `--mocha` was not given.
import { wasNodeGiven } from '../../../base/index.js';
import {
  discover,
  globalWordsTest,
  type Options,
  ourWordsTest,
  supportFiles,
  tellUser,
  type Translation,
} from '../../../cli/index.js';
import { configuration, flagsIn } from './configuration.js';
import { chooseFiles } from './files.js';
import { manifest } from './project.js';
import { merge, type MochaOption } from './table.js';

/** The test files that our own search finds. Undefined if any of them is written for specdox. */
export async function filesUnlessOurs(options: Options): Promise<string[] | undefined> {
  const { inline, requires } = options;
  if (inline || wasNodeGiven(/specdox/)) return undefined;
  const search = discover({ ...options, requires: [...requires, 'specdox/mocha'] });
  // Mocha accepts paths that we would not.
  const { files } = await search.catch(() => ({ files: [] }));
  return [...files, ...supportFiles(options)].some(ourWordsTest()) ? undefined : files;
}

const MOCHA_COMMAND = /(?:^| )_?mocha( (?:'[^']*'|"[^"$`]*"|[^'"$`&|;<>()])*)(?:$|&&|;)/;

/** The arguments that the project's test script gives mocha. Empty if they need a shell to expand them. */
export function scriptArguments(): { text: string; given: MochaOption[] } {
  const script = manifest().scripts?.test;
  const text = MOCHA_COMMAND.exec(typeof script === 'string' ? script : '')?.[1]?.trim() ?? '';
  return { text, given: flagsIn(text, 'the test script') };
}

/** Options that work under `-r specdox/mocha`: it reads the limits itself, and the command covers the rest. */
const OBEYED = /^(timeout|retries|slow|exit|spec|extension|recursive|parallel)$/;

/** For `-r specdox/mocha`, which adds mocha's globals to an ordinary run and obeys little of a `.mocharc`. */
export async function forPreloadedMocha(argv: string[]): Promise<Translation | undefined> {
  try {
    const layers = configuration();
    const mocha = merge(layers);
    const named = mocha.spec ? (await chooseFiles({ ...mocha, file: [] })).files : [];
    const ignored = layers
      .flat()
      .filter(({ name, value }) => !OBEYED.test(name) && value !== false && value !== 'bdd');
    const sources = ignored.map(({ source }) => source).join(', ');
    if (sources)
      tellUser(`Not obeyed under -r specdox/mocha: ${sources}. Use --mocha in its place.`);
    const files = named.filter(globalWordsTest());
    const config = { forceExit: mocha.exit, ...(files.length > 0 && { files }) };
    return { argv, config, rerunFlags: [], supportFiles: [] };
  } catch (error) {
    // Only warn: this kind of run works without a valid mocha configuration.
    tellUser((error as Error).message);
    return undefined;
  }
}
