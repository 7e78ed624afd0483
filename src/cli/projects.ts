// From the command line to the options of a run and of each of its projects.
import { escapeRegExp, listUpTo, path, readJson, SPEC_NAME, statOf } from '../base/index.js';
import { commandOf } from './config/command-line.js';
import { configFilesFor, loadConfiguration } from './config/load.js';
import { type Config, definitionOf, type OptionKey } from './config/table.js';
import { type ConfigSource, labelOf, validate } from './config/validate.js';
import { didYouMean, Misuse } from './exit.js';
import { type Options, readOptions, type Sources } from './options.js';
import { expand, isGlob, shortPath } from './paths.js';
import type { Runner, Translation } from './runner.js';

type Translated = Translation & { name: string };

/** Runs `work` with `folder` as the working folder, since paths in options are relative to that folder. */
export async function inFolder<T>(folder: string, work: () => T | Promise<T>): Promise<T> {
  const before = process.cwd();
  if (folder === before) return work();
  process.chdir(folder);
  try {
    return await work();
  } finally {
    process.chdir(before);
  }
}

/** Separates `--config FILE` from the other arguments. */
function splitConfigFlag(argv: string[]): { file?: string; rest: string[] } {
  const at = argv.findLastIndex((word) => /^(-c|--config)(=|$)/.test(word));
  if (at < 0) return { rest: argv };
  const inline = /=(.*)/s.exec(argv[at] ?? '')?.[1];
  return { file: inline ?? argv[at + 1], rest: argv.toSpliced(at, inline === undefined ? 2 : 1) };
}

/** `.mocharc.specdox.js` is mocha's, and so is the file in `-c specdox.test.js`, where `-c` means colour. */
const isNamedAsOurs = (name: string, runners: Runner[]): boolean =>
  name.includes('specdox') &&
  !SPEC_NAME.test(name) &&
  !runners.some((runner) => name.replace(/^\./, '').startsWith(runner.name));

/** Translates with the runner that the user chose, or else with the first that claims the project. */
async function translate(
  argv: string[],
  runners: Runner[],
  configs: (ConfigSource | undefined)[],
): Promise<Translated | undefined> {
  const settings = configs.flatMap((config) => validate(config).settings);
  const choiceOf = ({ name }: Runner): boolean | undefined => {
    if (argv.includes(`--no-${name}`)) return false;
    const setting = settings.findLast(({ key }) => key === name);
    return setting && setting.value !== undefined;
  };
  const typed = runners.filter(({ name }) => argv.includes(`--${name}`));
  const asked = typed.length > 0 ? typed : runners.filter(choiceOf);
  if (asked.length > 1)
    throw new Misuse(`Choose one of ${asked.map(({ name }) => `--${name}`).join(' and ')}.`);
  const isImplied = (runner: Runner): boolean =>
    choiceOf(runner) === undefined && runner.isUsedIn(process.cwd());
  for (const runner of asked.length > 0 ? asked : runners.filter(isImplied)) {
    const rest = argv.filter((word) => word !== `--${runner.name}`);
    const translation = await runner.translate(rest, asked.length > 0);
    if (!translation) continue;
    const flags = [...(typed.length > 0 ? [`--${runner.name}`] : []), ...translation.rerunFlags];
    return { ...translation, name: runner.name, rerunFlags: [...new Set(flags)] };
  }
  return undefined;
}

async function foldersFor(entry: string): Promise<string[]> {
  const found = statOf(entry) || !isGlob(entry) ? [path.resolve(entry)] : await expand(entry);
  const folders = found.filter((each) => statOf(each)?.isDirectory()).sort();
  if (folders.length === 0) throw new Misuse(`projects: there is no folder ${entry}.`);
  return folders;
}

function packageNameIn(folder: string): string {
  const manifest = path.join(folder, 'package.json');
  const { name } = Object(statOf(manifest) && readJson(manifest)) as { name?: unknown };
  return typeof name === 'string' && name !== '' ? name : path.basename(folder);
}

/** A notice about run-wide options in a package's configuration. They are valid when the package runs alone. */
function noticeOfRunOptions(config: ConfigSource | undefined): string[] {
  const keys = new Set(validate(config).settings.map(({ key }) => key));
  const ignored = [...keys].filter((key) => definitionOf(key).scope === 'run');
  if (!config || ignored.length === 0) return [];
  return [
    `${labelOf(config)} sets ${listUpTo(10, ignored)}, which only the root's configuration can set in a run of several projects.`,
  ];
}

/** The projects that our own `projects` option lists. */
async function listedProjects(
  argv: string[],
  runners: Runner[],
  root: NonNullable<Sources['root']>,
): Promise<Options[]> {
  const { options, config: rootConfig } = root;
  const projects: Options[] = [];
  const add = async (projectName: string, config?: ConfigSource): Promise<void> => {
    const runner = await translate(argv, runners, [rootConfig, config]);
    if (runner?.projects) {
      throw new Misuse(
        `The project ${projectName} has projects of ${runner.name}'s inside it. Run it by itself.`,
      );
    }
    const read = () => readOptions(runner?.argv ?? argv, { config, runner, root });
    options.notices.push(...(runner?.notices ?? []));
    const rerunFlags = [...new Set([...options.rerunFlags, ...(runner?.rerunFlags ?? [])])];
    projects.push({
      ...(await inFolder(runner?.folder ?? process.cwd(), read)),
      projectName,
      rerunFlags,
    });
  };
  const rootFiles = { files: (rootConfig?.value as { files?: unknown } | undefined)?.files };
  const atRoot = (value: object, name: string): ConfigSource => ({
    value: { ...rootFiles, ...value },
    file: rootConfig?.file ?? path.resolve('-'),
    label: `The project ${name}`,
  });
  const seen = new Set<string>();
  for (const entry of options.projectEntries) {
    if (typeof entry !== 'string') {
      const config = atRoot(entry.config, entry.name);
      const [mistake] = noticeOfRunOptions(config);
      if (mistake) throw new Misuse(mistake);
      await add(entry.name, config);
      continue;
    }
    for (const folder of (await foldersFor(entry)).filter((each) => !seen.has(each))) {
      seen.add(folder);
      const name = packageNameIn(folder);
      const isRoot = folder === path.dirname(rootConfig?.file ?? path.resolve('-'));
      const hasConfig = configFilesFor(folder).some((file) => path.dirname(file) === folder);
      const own = !isRoot && hasConfig ? await inFolder(folder, loadConfiguration) : undefined;
      options.notices.push(...noticeOfRunOptions(own));
      const isTaken = projects.some(({ projectName }) => projectName === name);
      await inFolder(folder, () =>
        add(
          isTaken ? path.relative(options.folder, folder) : name,
          isRoot ? atRoot({}, name) : own,
        ),
      ).catch((error: unknown) => {
        if (error instanceof Misuse)
          error.message = `In ${shortPath(folder) || '.'}: ${error.message}`;
        throw error;
      });
    }
  }
  return projects;
}

const ofRun = (config: Config): Config =>
  Object.fromEntries(
    Object.entries(config).filter(
      ([key]) => key !== 'files' && definitionOf(key as OptionKey).scope === 'run',
    ),
  );

/** `--project`: a name may hold `*`, and one that starts with `!` leaves a project out. */
export function projectTest(given: string[]): (name: string) => boolean {
  const matcher = (patterns: string[]): RegExp =>
    new RegExp(
      `^(?:${patterns.map((each) => each.split('*').map(escapeRegExp).join('.*')).join('|') || '(?!)'})$`,
    );
  const wanted = given.filter((each) => !each.startsWith('!'));
  const unwanted = given.filter((each) => each.startsWith('!')).map((each) => each.slice(1));
  return (name) =>
    matcher(wanted.length > 0 ? wanted : ['*']).test(name) && !matcher(unwanted).test(name);
}

function refuseWrongNames({ projects, projectNames }: Options): void {
  const names = projects?.map(({ projectName = '' }) => projectName) ?? [];
  const twice = names.find((name, at) => names.indexOf(name) !== at);
  if (twice !== undefined) throw new Misuse(`Two projects have the name ${twice}.`);
  const unknown = projectNames.find((given) => !names.some(projectTest([given.replace(/^!/, '')])));
  if (unknown === undefined) return;
  const choices = projects
    ? `${didYouMean(unknown, names)} The projects are ${listUpTo(20, names)}.`
    : ' The configuration lists no projects.';
  throw new Misuse(`--project: there is no project ${unknown}.${choices}`);
}

export async function readRun(argv: string[], runners: Runner[]): Promise<Options> {
  const questions = argv.filter((word) => /^(-h|-v|--help|--version)$/.test(word));
  if (questions.length > 0) return readOptions(questions);
  if (commandOf(argv) !== 'run') return readOptions(argv);

  // Other runners have `--config` too. If one may be in use, the file's name says whose it is.
  const { file, rest } = splitConfigFlag(argv);
  const mayBeTheirs = (runner: Runner): boolean =>
    argv.includes(`--${runner.name}`) || runner.isUsedIn(process.cwd());
  const isOurs =
    file !== undefined &&
    (isNamedAsOurs(path.basename(file), runners) || !runners.some(mayBeTheirs));
  let config = await loadConfiguration(isOurs ? file : undefined);
  const forRunner = isOurs ? rest : argv;
  const hasProjects =
    rest.some((word) => /^--projects(=|$)/.test(word)) ||
    validate(config).settings.some(({ key }) => key === 'projects');
  // Each listed project reads its own runner's configuration, so the root only translates the flags.
  const asked = hasProjects ? runners.filter(({ name }) => argv.includes(`--${name}`)) : runners;
  let runner = await translate(forRunner, asked, [config]);
  if (runner && hasProjects) runner = { ...runner, config: {}, folder: undefined, notices: [] };
  if (!runner && !isOurs && file !== undefined) config = await loadConfiguration(file);

  const own = runner ? [...(isOurs ? [`--config=${file}`] : []), ...runner.argv] : argv;
  // If the runner's only project is in another folder, treat it as a list of one project.
  if (runner?.folder !== undefined && runner.folder !== process.cwd() && !runner.projects)
    runner = { ...runner, projects: [{ ...runner, name: '' }], config: ofRun(runner.config) };
  const options = await readOptions(own, { config, runner });
  options.rerunFlags.push(...(runner?.rerunFlags ?? []));
  options.notices.push(...(runner?.notices ?? []));
  const root = { options, config };
  if (options.projectEntries.length > 0) {
    options.projects = await listedProjects(runner ? forRunner : rest, runners, root);
    options.runner = undefined;
    // A project's coverage minimum turns coverage on, as it does when that project runs alone.
    options.coverage ||=
      !argv.includes('--no-coverage') &&
      options.projects.some((project) => !project.runner && project.coverageGates.length > 0);
  } else if (runner?.projects) {
    options.projects = [];
    for (const { name: projectName, ...project } of runner.projects) {
      const sources = {
        config: undefined,
        runner: { ...project, name: runner.name, titleFlag: runner.titleFlag },
        root,
      };
      const read = await inFolder(project.folder ?? options.folder, () =>
        readOptions(own, sources),
      );
      options.projects.push({
        ...read,
        projectName: projectName || undefined,
        rerunFlags: options.rerunFlags,
      });
    }
  }
  refuseWrongNames(options);
  return options;
}
