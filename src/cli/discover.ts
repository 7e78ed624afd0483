// The spec files of a run, and the projects that they belong to.
import {
  listUpTo,
  loads,
  path,
  realPathOf,
  statOf,
  wasNodeGiven,
  withCapitalDrive,
} from '../base/index.js';
import { configFilesFor } from './config/load.js';
import { Misuse } from './exit.js';
import { type Options, readOptions } from './options.js';
import { isGlob, isWithin, matcherFor, shortPath } from './paths.js';
import { inFolder, projectTest } from './projects.js';
import {
  hasWord,
  scriptsAt,
  type SearchResult,
  search,
  searchForRunner,
  splitLines,
} from './search.js';
import {
  definesSpecsTest,
  globalWordsTest,
  hasGlobals,
  notImported,
  ourWordsTest,
  supportFiles,
} from './spec-files.js';

/** A file as one project runs it. Two projects may have the same file. */
export interface SpecFile {
  file: string;
  project: Options;
  /** Whether the file's tests are written for another runner, such as jest. */
  isForeign: boolean;
}

export interface Suite {
  specFiles: SpecFile[];
  notices: string[];
  /** Each spec file's absolute path once, in the same order on every machine. */
  files: string[];
  /** For the files that were given as `file:line`. */
  lines: Record<string, number[]>;
  /** Scripts that look like specs but do not run. A notice lists those that no spec file loaded. */
  passedOver: string[];
}

/** Maps each file to the one path under which it runs, preferring the real path to a symbolic link. */
function namesToRun(files: string[]): Map<string, string> {
  const reals = new Map(files.map((file) => [file, realPathOf(file)]));
  const chosen = new Map<string, string>();
  for (const [file, real] of reals) if (file === real || !chosen.has(real)) chosen.set(real, file);
  return new Map(
    [...reals].map(([file, real]) => [file, withCapitalDrive(chosen.get(real) ?? file)]),
  );
}

const sorted = (files: Iterable<string>): string[] =>
  Array.from(files, shortPath)
    .sort()
    .map((file) => path.resolve(file));

async function discoverProject(options: Options): Promise<Suite> {
  const { runner, defaultPaths } = options;
  const { paths, lines } = splitLines(options.paths);
  const isWhole = options.paths.length === 0 || options.all === true;
  let found: SearchResult = { files: [] };
  if (!runner?.findFiles)
    found = await search(isWhole ? [...defaultPaths, ...paths] : paths, options);
  else if (isWhole || paths.length > 0)
    found = await searchForRunner(paths, options, await runner.findFiles(paths));

  const isExcluded = await matcherFor(options.excludes);
  const given = [...found.files, ...lines.map(([file]) => file)];
  const names = namesToRun(given.filter((file) => !isExcluded(file)));
  const files = runner?.runsAllFiles
    ? [...new Set(names.values())]
    : sorted(new Set(names.values()));
  const isOurs = runner?.runsAllFiles ? () => false : definesSpecsTest();
  const isForeign = (file: string): boolean => runner?.settings !== undefined && !isOurs(file);
  const specFiles = files.map((file) => ({ file, project: options, isForeign: isForeign(file) }));
  const suite: Suite = { specFiles, files, lines: {}, passedOver: [], notices: [] };

  const whole = new Set(found.files.map((file) => names.get(file)));
  for (const [file, line] of lines) {
    const name = names.get(file);
    if (name !== undefined && !whole.has(name)) (suite.lines[name] ??= []).push(line);
  }
  const [others = [], parts = []] = [found.others, found.parts].map((list) =>
    list?.filter((file) => !names.has(file) && !isExcluded(file)),
  );
  suite.passedOver = sorted([
    ...notImported(others, [...supportFiles(options), ...given]),
    ...parts,
  ]);
  return suite;
}

/** The project with the deepest folder that contains the file. */
const homeOf = (file: string, projects: Options[]): Options | undefined =>
  projects
    .filter(({ folder }) => isWithin(new Set([folder]), file))
    .sort((one, other) => other.folder.length - one.folder.length)[0];

/** Narrows the files of all projects to those at the paths on the command line. */
async function atPaths(all: SpecFile[], options: Options, projects: Options[]) {
  const { paths, lines } = splitLines(options.paths);
  const whole = new Set(options.all ? all.map(({ file }) => file) : []);
  const named = lines.map(([file]) => file);
  for (const given of paths) {
    const matching = all.map(({ file }) => file).filter((file) => hasWord(file, given));
    const isWord = !statOf(given) && !isGlob(given) && matching.length > 0;
    const found = isWord ? { named: matching, searched: [] } : await scriptsAt(given);
    for (const file of [...found.named, ...found.searched]) whole.add(file);
    for (const file of found.named) named.push(file);
  }
  const byFile: Suite['lines'] = {};
  for (const [file, line] of lines) if (!whole.has(file)) (byFile[file] ??= []).push(line);
  const specFiles = all.filter(({ file }) => whole.has(file) || file in byFile);
  const known = new Set(specFiles.map(({ file }) => file));
  for (const file of new Set(named.filter((each) => !known.has(each)))) {
    const project = homeOf(file, projects);
    if (!project) throw new Misuse(`${shortPath(file)} is in none of the projects of this run.`);
    const isForeign = project.runner?.settings !== undefined && !definesSpecsTest()(file);
    specFiles.push({ file, project, isForeign });
  }
  return { specFiles, lines: byFile };
}

async function discoverProjects(options: Options, projects: Options[]): Promise<Suite> {
  const { projectNames } = options;
  const wanted = projects.filter(({ projectName = '' }) => projectTest(projectNames)(projectName));
  const suites: Suite[] = [];
  for (const project of wanted)
    suites.push(await inFolder(project.folder, () => discoverProject(project)));
  // Drop files that a project's search found inside the folder of a nested project.
  const found = suites
    .flatMap((suite) => suite.specFiles)
    .filter(({ file, project }) => {
      const home = homeOf(file, projects)?.folder ?? '';
      return project.runner?.findFiles !== undefined || home.length <= project.folder.length;
    });

  const isWhole = options.paths.length === 0;
  const chosen = isWhole ? { specFiles: found, lines: {} } : await atPaths(found, options, wanted);
  const isExcluded = await matcherFor(options.excludes);
  const specFiles = chosen.specFiles.filter(({ file }) => !isExcluded(file));
  const files = new Set(specFiles.map(({ file }) => file));
  const suite: Suite = {
    specFiles,
    files: [...files],
    lines: chosen.lines,
    passedOver: [],
    notices: [],
  };
  if (!isWhole) return suite;
  const isLeft = (file: string): boolean => !files.has(file) && !isExcluded(file);
  suite.passedOver = sorted(new Set(suites.flatMap(({ passedOver }) => passedOver))).filter(isLeft);
  if (projectNames.length > 0 || options.projectEntries.length === 0) return suite;

  const isOutside = (file: string): boolean =>
    (homeOf(file, projects)?.folder ?? options.folder) === options.folder;
  const atRoot = projects.filter(({ folder }) => folder === options.folder);
  const isUnwanted = await matcherFor(atRoot.flatMap(({ excludes }) => excludes));
  const strays = (await search(options.defaultPaths, options)).files.filter(
    (file) => isLeft(file) && isOutside(file) && !isUnwanted(file),
  );
  if (strays.length > 0) {
    const names = listUpTo(10, sorted(strays), shortPath);
    suite.notices.push(
      `These spec files did not run, since they are in no project: ${names}. Add a project for them, or give them to --exclude.`,
    );
  }
  return suite;
}

/** A notice about configuration files in subfolders, which this run does not use. */
function unusedConfigurations(files: string[], { folder, configFile }: Options): string[] {
  const inside = new Set(files.map((file) => path.dirname(file)));
  const unused = [...new Set([...inside].flatMap(configFilesFor))].filter(
    (file) => file !== configFile && path.dirname(file).startsWith(folder + path.sep),
  );
  if (unused[0] === undefined) return [];
  return [
    `This run does not use the configuration in ${listUpTo(5, unused, shortPath)}. To obey it, list its folder ` +
      `in the root's configuration, as in projects: ['${shortPath(path.dirname(unused[0]))}'].`,
  ];
}

export async function discover(options: Options): Promise<Suite> {
  if (options.projects) return discoverProjects(options, options.projects);
  const suite = await discoverProject(options);
  return { ...suite, notices: unusedConfigurations(suite.files, options) };
}

/**
 * Whether the project has tests for another runner, whose API is global or imported from `modules`.
 * Calls of globals do not count if the user has a preload, which may define them.
 */
export async function hasTestsFor(modules: RegExp, argv: string[]): Promise<boolean> {
  // The arguments may hold the other runner's flags, which our parser refuses.
  const options = await readOptions(argv).catch(() => readOptions([]));
  if (options.inline ?? (hasGlobals(options) || wasNodeGiven(/specdox/))) return false;
  const { files, passedOver } = await discoverProject(options).catch(() => ({
    files: [],
    passedOver: [],
  }));
  const [callsGlobals, hasOurWords] = [globalWordsTest(), ourWordsTest()];
  const isTheirs = (file: string): boolean =>
    !hasOurWords(file) &&
    (loads(file, modules) || (options.requires.length === 0 && callsGlobals(file)));
  return (
    files.length === 0 ||
    files.some(isTheirs) ||
    (files.every((file) => !hasOurWords(file)) && passedOver.some(isTheirs))
  );
}
