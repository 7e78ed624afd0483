// `-r specdox/mocha` gives mocha's words to an ordinary run, which obeys little of a `.mocharc`.
import type { Options } from '../options.js';
import { tellUser } from '../tell-user.js';
import { configuration } from './configuration.js';
import { chooseFiles } from './files.js';
import { mochaFileTest } from './implied.js';
import { merge, type MochaOptions } from './table.js';

/** specdox/mocha reads the limits itself, and the command searches subfolders anyway. */
const OBEYED = /^(timeout|retries|slow|exit|spec|extension|recursive|parallel)$/;

export async function withPreloadedMocha(options: Options): Promise<Options> {
  let mocha: MochaOptions;
  let named: string[];
  try {
    const layers = await configuration();
    mocha = merge(layers);
    named = mocha.spec ? (await chooseFiles({ ...mocha, file: [] })).files : [];
    const ignored = layers
      .flat()
      .filter(({ name, value }) => !OBEYED.test(name) && value !== false && value !== 'bdd');
    const sources = ignored.map(({ source }) => source).join(', ');
    if (sources)
      tellUser(`Not obeyed under -r specdox/mocha: ${sources}. Use --mocha in its place.`);
  } catch (error) {
    // Such a run has never depended on that configuration being right.
    tellUser((error as Error).message);
    return options;
  }
  return {
    ...options,
    forceExit: options.forceExit ?? mocha.exit,
    defaultPaths: [...options.defaultPaths, ...named.filter(mochaFileTest())],
  };
}
