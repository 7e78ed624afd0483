// `--mocha`: from mocha's flags and configuration to the options of a run.
import { listUpTo, path, pathOf, programPath } from '../../../base/index.js';
import {
  type Config,
  globalWordsTest,
  Misuse,
  notImported,
  type Options,
  readOptions,
  searchImports,
  shortPath,
  statOf,
  tellUser,
  type Translation,
} from '../../../cli/index.js';
import { chooseColour } from '../../../col/index.js';
import { configuration } from './configuration.js';
import { chooseFiles, EXTENSIONS } from './files.js';
import { sortArguments } from './flags.js';
import { filesUnlessOurs, forPreloadedMocha, scriptArguments } from './implied.js';
import { findRcFile } from './project.js';
import { formatsFor } from './reporter.js';
import { merge, type MochaOption, type MochaOptions } from './table.js';
import { inOurTerms, notObeyed } from './translate.js';

/** The command line, split into specdox's arguments and mocha's. */
interface CommandLine {
  /** The options from specdox's own arguments and configuration. */
  options: Options;
  own: string[];
  /** Mocha's flags, without the paths. */
  flags: MochaOption[];
}

const isPath = ({ name, value, source }: MochaOption): boolean =>
  name === 'spec' && source === value;
const looksLikeFormat = ({ source, value }: MochaOption): boolean =>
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

/** Warns of test files that mocha's rules leave out, since the user did not ask for `--mocha`. */
async function nameLeftOut(found: string[], mocha: MochaOptions, chosen: string[]): Promise<void> {
  if (found.length === 0) return;
  const { files } = await chooseFiles({ spec: found.map(shortPath), ignore: mocha.ignore });
  const running = new Set(chosen);
  const left = notImported(
    files.filter((file) => !running.has(file)),
    chosen,
  ).map(shortPath);
  if (left.length === 0) return;
  tellUser(
    `These files do not run, since mocha would not choose them: ${listUpTo(5, left)}. Name them, or add --recursive.`,
  );
}

/** Parallel workers cannot share `mochaGlobalSetup`, so it becomes a global setup of the run. */
function sharedFixtures(
  requires: string[],
): Pick<Translation, 'env'> & Pick<Config, 'globalSetup'> {
  // A wrong guess costs only a process that finds no fixture.
  if (!requires.some(searchImports(/mochaGlobal/, () => true))) return {};
  return {
    globalSetup: programPath('mocha-fixtures'),
    env: { SPECDOX_MOCHA_REQUIRE: JSON.stringify(requires) },
  };
}

const CHOOSES_OR_REPORTS = /^(spec|f?grep|invert|reporter.*|color|watch.*|bail|parallel|jobs)$/;

const rerunFlags = (flags: MochaOption[]): string[] =>
  flags
    .filter(({ name }) => !CHOOSES_OR_REPORTS.test(name))
    .map(
      ({ source, value }) =>
        source.replace(/ .*/, '') + (typeof value === 'string' ? `=${value}` : ''),
    );

/** `flags` are the options in `layers` that a rerun command must repeat, since no configuration holds them. */
async function withMocha(
  { options, own, flags }: CommandLine,
  layers: MochaOption[][],
): Promise<Translation> {
  const mocha = merge(layers);
  const { settings, flags: ours, hasTsx } = inOurTerms(options, mocha, layers.flat());
  const ignored = notObeyed(mocha, layers.flat());
  if (ignored.length > 0) tellUser(`Not obeyed under --mocha: ${ignored.join(', ')}.`);
  if (flags.some(looksLikeFormat))
    tellUser('After --mocha, -f is --fgrep. To choose a format, write --format.');
  if (mocha.dryRun) tellUser('This is a dry run: the tests are listed as passed, but not run.');

  const { formats, notices } = formatsFor(mocha);
  const isOutputTaken = options.formats.some(({ file }) => file === undefined);
  if (!isOutputTaken) notices.forEach(tellUser);
  if (mocha.color !== undefined) chooseColour(mocha.color);

  // For `file:line`, still load all the files: the test may need their root hooks and globals.
  if (options.paths.length > 0 && options.paths.every(isLine))
    settings.files = (await chooseFiles(mocha)).files;
  const { env, globalSetup } = settings.parallel ? sharedFixtures(settings.require) : {};
  const format = formats.map(({ name, file }) => (file === undefined ? name : `${name}=${file}`));
  const preloads = settings.require.map(pathOf).filter((each) => path.isAbsolute(each));
  return {
    argv: [...own, ...ours, '--', ...options.paths],
    config: { format, globalSetup, require: hasTsx ? ['tsx'] : [] },
    settings,
    env,
    findFiles: (paths) => filesFor(mocha, paths),
    supportFiles: [findRcFile() ?? [], preloads].flat(),
    rerunFlags: rerunFlags(flags),
    titleFlag: (mocha.grep ?? mocha.fgrep) ? '--grep' : undefined,
    runsAllFiles: true,
    sharesState: !settings.parallel,
    isFiltered: mocha.dryRun,
  };
}

/** The translation when `--mocha` was not given. Undefined unless the tests are written for mocha. */
async function ifImplied(line: CommandLine): Promise<Translation | undefined> {
  const { options, flags } = line;
  const { require = [] } = merge([flags.filter(({ name }) => name === 'require')]);
  const found = await filesUnlessOurs({ ...options, requires: [...options.requires, ...require] });
  if (!found) return undefined;
  const isBare = flags.length === 0 && options.paths.every(isLine);
  const script = isBare ? scriptArguments() : undefined;
  const layers = configuration(flags, script?.given ?? []);
  const mocha = merge(layers);
  const { files } = await chooseFiles(mocha, options.paths);
  if (mocha.ui !== 'exports' && ![...files, ...found].some(globalWordsTest())) return undefined;

  if (script?.text) tellUser(`Running as the test script does: mocha ${script.text}`);
  if (options.paths.length === 0 && !mocha.spec) await nameLeftOut(found, mocha, files);
  return withMocha({ ...line, flags: script?.given ?? flags }, layers);
}

async function readSorted(argv: string[], isImplied: boolean): Promise<CommandLine> {
  const { mochas, own } = sortArguments(argv, { isImplied });
  const paths = mochas.filter(isPath).map(({ value }) => String(value));
  const options = { ...(await readOptions(own)), paths };
  return { options, own, flags: mochas.filter((given) => !isPath(given)) };
}

export async function translate(
  argv: string[],
  isAskedFor: boolean,
): Promise<Translation | undefined> {
  const isTyped = process.argv.includes('--mocha');
  // Unless mocha was asked for, leave errors in the arguments for specdox's own parser to report.
  const line = await readSorted(argv, !isTyped).catch((error: unknown) => {
    if (isAskedFor) throw error;
  });
  if (!line) return undefined;
  const { options, own, flags } = line;
  const isolates = options.isolate !== 'none' && own.some((word) => word.startsWith('--isolate'));
  if (isAskedFor) {
    if (isolates)
      throw new Misuse('--mocha runs all files in one process. For several, give --parallel.');
    return withMocha(line, configuration(flags));
  }
  if ([...options.requires, ...flags.map(({ value }) => value)].includes('specdox/mocha'))
    return forPreloadedMocha(argv);
  return isolates || options.projectEntries.length > 0 ? undefined : ifImplied(line);
}
