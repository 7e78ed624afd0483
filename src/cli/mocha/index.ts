// `--mocha`: from mocha's flags and configuration to the options of a run.
import { listUpTo, url } from '../../base/index.js';
import { chooseColour } from '../../col/index.js';
import { searchImports } from '../imports.js';
import { notImported, shortPath } from '../spec-files.js';
import { Misuse } from '../misuse.js';
import { type Options, readOptions } from '../options.js';
import { tellUser } from '../tell-user.js';
import { statOf } from '../walk.js';
import { configuration } from './configuration.js';
import { chooseFiles, EXTENSIONS } from './files.js';
import { sortArguments } from './flags.js';
import { filesUnlessOurs, mochaFileTest, scriptArguments } from './implied.js';
import { withPreloadedMocha } from './preloaded.js';
import { formatsFor } from './reporter.js';
import { type Given, merge, type MochaOptions } from './table.js';
import { notObeyed, translate } from './translate.js';

const isPath = ({ name, value, source }: Given): boolean => name === 'spec' && source === value;
const looksLikeFormat = ({ source, value }: Given): boolean =>
  source === '-f' && /^(json|junit|html|dots)\b/.test(String(value));
const isLine = (given: string): boolean => /:\d+$/.test(given) && !statOf(given);

async function filesFor(mocha: MochaOptions, paths: string[]): Promise<string[]> {
  const { files, unmatched } = await chooseFiles(mocha, paths);
  if (files.length > 0) {
    for (const given of unmatched) tellUser(`No file matches ${given}.`);
    return files;
  }
  if (unmatched.length === 0) throw new Misuse('No test file is left after --ignore.');
  throw new Misuse(
    `Found no test file at ${unmatched.join(', ')}. In a folder, mocha takes the files that end in ` +
      `${(mocha.extension ?? EXTENSIONS).join(', ')}, and looks into its subfolders only with --recursive.`,
  );
}

/** Nobody asked for mocha's choice of files, so what it leaves out must not go unnoticed. */
async function nameLeftOut(found: string[], mocha: MochaOptions, chosen: string[]): Promise<void> {
  if (found.length === 0) return;
  const { files } = await chooseFiles({ spec: found.map(shortPath), ignore: mocha.ignore });
  const left = notImported(files, chosen).map(shortPath);
  if (left.length === 0) return;
  tellUser(
    `These files do not run, since mocha would not choose them: ${listUpTo(5, left)}. Name them, or add --recursive.`,
  );
}

/** Parallel workers cannot share `mochaGlobalSetup`, so it becomes the global setup of the run. */
function shareFixtures(options: Options, requires: string[]): void {
  if (!requires.some(searchImports((source) => source.includes('mochaGlobal')))) return;
  if (options.globalSetup) {
    throw new Misuse('With --parallel, use either --global-setup or mochaGlobalSetup, not both.');
  }
  options.globalSetup = url.fileURLToPath(new URL('mocha-fixtures.js', import.meta.url));
  process.env.SPECDOX_MOCHA_REQUIRE = JSON.stringify(requires);
}

const CHOOSES_OR_REPORTS = /^(spec|f?grep|invert|reporter.*|color|watch.*|bail|parallel|jobs)$/;

const rerunFlags = (flags: Given[]): string[] =>
  flags
    .filter(({ name }) => !CHOOSES_OR_REPORTS.test(name))
    .map(
      ({ source, value }) =>
        source.replace(/ .*/, '') + (typeof value === 'string' ? `=${value}` : ''),
    );

/** `flags` are those of the `layers` that another command would not find by itself. */
async function withMocha(options: Options, layers: Given[][], flags: Given[]): Promise<Options> {
  const mocha = merge(layers);
  const result = translate(options, mocha, layers.flat());
  const ignored = notObeyed(mocha, layers.flat());
  if (ignored.length > 0) tellUser(`Not obeyed under --mocha: ${ignored.join(', ')}.`);
  if (flags.some(looksLikeFormat))
    tellUser('After --mocha, -f is --fgrep. To choose a format, write --format.');
  if (mocha.dryRun) tellUser('This is a dry run: the tests are listed as passed, but not run.');

  const { formats, notices } = formatsFor(mocha);
  const isOutputTaken = options.formats.some(({ file }) => file === undefined);
  if (!isOutputTaken) notices.forEach(tellUser);
  result.formats = [
    ...formats.filter(({ file }) => file !== undefined || !isOutputTaken),
    ...options.formats,
  ];
  if (mocha.color !== undefined) chooseColour(mocha.color);

  const { mochaSettings } = result;
  if (mochaSettings.parallel) shareFixtures(result, mochaSettings.require);
  result.rerunFlags = [...(options.mocha ? ['--mocha'] : []), ...rerunFlags(flags)];
  result.findFiles = (paths) => filesFor(mocha, paths);
  // One line of one file still needs what the other files set up.
  if (options.paths.length > 0 && options.paths.every(isLine)) {
    mochaSettings.files = (await chooseFiles(mocha)).files;
  }
  return result;
}

/** Undefined unless the tests are mocha's. `flags` are mocha's flags on the command line. */
async function ifImplied(options: Options, flags: Given[]): Promise<Options | undefined> {
  const { require = [] } = merge([flags.filter(({ name }) => name === 'require')]);
  const found = await filesUnlessOurs({ ...options, requires: [...options.requires, ...require] });
  if (!found) return undefined;
  const isBare = flags.length === 0 && options.paths.every(isLine);
  const script = isBare ? scriptArguments() : undefined;
  const layers = await configuration(flags, script?.given ?? []);
  const mocha = merge(layers);
  const { files } = await chooseFiles(mocha, options.paths);
  if (mocha.ui !== 'exports' && ![...files, ...found].some(mochaFileTest())) return undefined;

  if (script?.text) tellUser(`Running as the test script does: mocha ${script.text}`);
  if (options.paths.length === 0 && !mocha.spec) await nameLeftOut(found, mocha, files);
  return withMocha(options, layers, script?.given ?? flags);
}

async function readSorted(argv: string[], isImplied: boolean) {
  const { mochas, own } = sortArguments(argv, { isImplied });
  const paths = mochas.filter(isPath).map(({ value }) => String(value));
  const options: Options = { ...(await readOptions(own)), paths };
  const isolates = options.isolate !== 'none' && own.some((word) => word.startsWith('--isolate'));
  return { options, isolates, flags: mochas.filter((given) => !isPath(given)) };
}

/** Reads the options of a run in a project that may be mocha's. */
export async function readMochaOptions(argv: string[]): Promise<Options> {
  const isTyped = argv.includes('--mocha');
  // Unless the run turns out to be mocha's, it is for our own parser to say what is wrong.
  const sorted = await readSorted(argv, !isTyped).catch((error: unknown) => {
    if (isTyped) throw error;
  });
  if (!sorted) return readOptions(argv);
  const { options, isolates, flags } = sorted;
  if (options.help ?? options.version) return options;
  if (options.mocha) {
    if (isolates)
      throw new Misuse('--mocha runs all files in one process. For several, give --parallel.');
    return withMocha(options, await configuration(flags), flags);
  }
  const isPreloaded = [...options.requires, ...flags.map(({ value }) => value)].includes(
    'specdox/mocha',
  );
  if (isPreloaded) return withPreloadedMocha(await readOptions(argv));
  const mayBeImplied = options.mocha === undefined && !isolates;
  return (mayBeImplied ? await ifImplied(options, flags) : undefined) ?? readOptions(argv);
}
