// Finds and loads vitest's configuration, and that of each of its projects.
import { findUp, fs, path, readJson, realPathOf } from '../../../base/index.js';
import { loadGlob, messageOf, Misuse, shortPath } from '../../../cli/index.js';
import { importConfiguration } from '../../../loader/index.js';
import type { TestOptions, ViteConfig } from './types.js';
import { applyPlugins, isPlainObject, mergeConfig, standInsFor } from './vite.js';

/** A configuration, with its plugins, the command line and vitest's defaults applied. */
export interface VitestProject {
  root: string;
  mode: string;
  vite: ViteConfig;
  /** Only what the user has set. */
  written: TestOptions;
  /** With vitest's defaults. */
  test: TestOptions & { name?: string };
  unusedPlugins: string[];
}

const ENDINGS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'];
const withEndings = (...stems: string[]): string[] =>
  stems.flatMap((stem) => ENDINGS.map((ending) => `${stem}.${ending}`));

const CONFIG_NAMES = withEndings('vitest.config', 'vite.config');
const WORKSPACE_NAMES = ['workspace', 'projects'].flatMap((word) => [
  ...withEndings(`vitest.${word}`),
  `vitest.${word}.json`,
]);
/** The flags that vitest applies only to the run as a whole. */
const OF_ROOT = ['config', 'dir', 'root', 'workspace'];

const fileIn = (folder: string, names: string[]): string | undefined =>
  names.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));

export class ConfigReader {
  /** The folder of the project's own vitest. */
  readonly home: string;
  readonly major: number;
  /** The configuration files that have been read, and the files that they import. */
  readonly files = new Set<string>();
  readonly #folder: string;
  readonly #defaultsFile: string;

  constructor(private readonly flags: TestOptions) {
    this.#folder = path.resolve(flags.root ?? '.');
    const manifest = findUp('node_modules/vitest/package.json', this.#folder);
    if (!manifest)
      throw new Misuse(
        "--vitest takes expect and vi from the project's own vitest, which is not installed. Run: npm install --save-dev vitest",
      );
    const { version } = readJson(manifest) as { version: string };
    this.home = path.dirname(realPathOf(manifest));
    this.#defaultsFile = path.join(this.home, 'dist/config.js');
    this.major = Number.parseInt(version);
    if (this.major < 1)
      throw new Misuse(`--vitest needs vitest 1 or later, but the project has ${version}.`);
  }

  get #mode(): { mode: string; command: string } {
    return { mode: this.flags.mode ?? 'test', command: 'serve' };
  }

  async #import(file: string): Promise<Record<string, unknown>> {
    try {
      const defaults = this.#defaultsFile;
      const options = { served: standInsFor(file), isInlined: (each: string) => each === defaults };
      const { exports, files } = await importConfiguration(file, options);
      for (const each of files) if (each !== defaults) this.files.add(each);
      return exports;
    } catch (error) {
      throw new Misuse(`${shortPath(file)} could not be loaded: ${messageOf(error)}`);
    }
  }

  /** A configuration may also be a promise, or a function that gives either. */
  async #settle(given: unknown): Promise<unknown> {
    const value: unknown = await given;
    return typeof value === 'function' ? (value as (mode: object) => unknown)(this.#mode) : value;
  }

  async #read(file: string | undefined): Promise<ViteConfig> {
    if (file === undefined) return {};
    if (!fs.existsSync(file)) throw new Misuse(`There is no configuration ${shortPath(file)}.`);
    this.files.add(file);
    const config = await this.#settle(
      file.endsWith('.json') ? readJson(file) : (await this.#import(file)).default,
    );
    if (typeof config === 'object' && config !== null) return config;
    throw new Misuse(
      `${shortPath(file)} must have an object, or a function that gives one, as its default export.`,
    );
  }

  async #project(given: ViteConfig, folder: string, flags: TestOptions): Promise<VitestProject> {
    const [vite, unusedPlugins] = await applyPlugins(given, this.#mode);
    const defaults = (await this.#import(this.#defaultsFile)).configDefaults as TestOptions;
    const written = overlay(vite.test ?? {}, flags);
    const name = typeof written.name === 'object' ? written.name.label : written.name;
    const test = { ...overlay(defaults, written), name };
    // The flag adds to the list, where the configuration replaces it.
    if (flags.exclude)
      test.exclude = [vite.test?.exclude ?? defaults.exclude ?? [], flags.exclude].flat();
    const root = flags.root ? folder : path.resolve(folder, test.root ?? vite.root ?? '.');
    const mode = flags.mode ?? test.mode ?? vite.mode ?? 'test';
    return { root, mode, vite, written, test, unusedPlugins };
  }

  /** The configuration of the run, and its projects if it lists any. */
  async load(): Promise<{ main: VitestProject; projects: VitestProject[] | undefined }> {
    const { config } = this.flags;
    const found =
      this.major < 5 ? findUp(CONFIG_NAMES, this.#folder) : fileIn(this.#folder, CONFIG_NAMES);
    const file = config === undefined ? found : path.resolve(this.#folder, config);
    const main = await this.#project(await this.#read(file), this.#folder, this.flags);
    const {
      projects,
      workspace = this.major < 4
        ? fileIn(path.dirname(file ?? `${main.root}/-`), WORKSPACE_NAMES)
        : undefined,
    } = main.test;
    const listFile =
      !projects && typeof workspace === 'string' ? path.resolve(main.root, workspace) : undefined;
    const list = (listFile ? await this.#read(listFile) : (projects ?? workspace)) as
      unknown[] | undefined;
    if (list && !Array.isArray(list)) throw new Misuse("vitest's projects must be an array.");
    return { main, projects: list && (await this.#projectsIn(list, main.root, file)) };
  }

  async #projectsIn(
    list: unknown[],
    root: string,
    listedIn: string | undefined,
  ): Promise<VitestProject[]> {
    const flags = Object.fromEntries(
      Object.entries(this.flags).filter(([key]) => !OF_ROOT.includes(key)),
    );
    const projects: VitestProject[] = [];

    for (const [index, entry] of list.filter((each) => typeof each !== 'string').entries()) {
      const own = (await this.#settle(entry)) as ViteConfig;
      const { extends: base = this.major >= 5 } = own;
      const inherited = await this.#read(
        base ? (base === true ? listedIn : path.resolve(root, base)) : undefined,
      );
      const test = {
        ...inherited.test,
        name: undefined,
        ...(base === true && { globalSetup: [] }),
      };
      const project = await this.#project(mergeConfig({ ...inherited, test }, own), root, flags);
      project.test.name ??= String(index);
      projects.push(project);
    }
    const paths = list.filter((each) => typeof each === 'string');
    for (const place of await placesFor(paths, root)) {
      const isFolder = fs.statSync(place).isDirectory();
      const [folder, file] = isFolder
        ? [place, fileIn(place, CONFIG_NAMES)]
        : [path.dirname(place), place];
      const project = await this.#project(await this.#read(file), folder, flags);
      // The run has the global setup of its own configuration already.
      if (file === listedIn) project.test.globalSetup = [];
      const inner = this.major >= 5 && file !== listedIn ? project.test.projects : undefined;
      project.test.name ??= packageNameIn(folder);
      if (!inner) projects.push(project);
      for (const each of inner ? await this.#projectsIn(inner, project.root, file) : []) {
        each.test.name = `${project.test.name} (${each.test.name})`;
        projects.push(each);
      }
    }
    if (projects.length === 0)
      throw new Misuse(`vitest's projects match nothing: ${list.join(', ')}.`);
    return projects;
  }
}

/** Merges as vitest does for its own options, where a list replaces a list. */
function overlay<Options extends object>(base: Options, top: Options): Options {
  const merged = { ...base } as Record<string, unknown>;
  for (const [key, value] of Object.entries(top) as [string, unknown][]) {
    const old = merged[key];
    if (value !== undefined)
      merged[key] = isPlainObject(old) && isPlainObject(value) ? overlay(old, value) : value;
  }
  return merged as Options;
}

/** The folders and configuration files that the paths and globs of `projects` name. */
async function placesFor(entries: string[], root: string): Promise<string[]> {
  const { globSync } = await loadGlob();
  const all = entries.map((entry) => entry.replace('<rootDir>', root));
  const globs = all.filter((entry) => /[*?[{(!]/.test(entry));
  const paths = all
    .filter((entry) => !globs.includes(entry))
    .map((entry) => path.resolve(root, entry));
  const missing = paths.find((each) => !fs.existsSync(each));
  if (missing)
    throw new Misuse(`vitest's projects name ${shortPath(missing)}, which does not exist.`);
  const options = {
    cwd: root,
    dot: true,
    onlyFiles: false,
    expandDirectories: false,
    ignore: '**/node_modules/**',
  };
  const matched = globSync(globs, options).filter((each) =>
    /\/$|(^|\/)vite[^/]*\.config\./.test(each),
  );
  return [...new Set([...paths, ...matched.sort().map((each) => path.resolve(root, each))])];
}

function packageNameIn(folder: string): string {
  const manifest = fileIn(folder, ['package.json']);
  return (manifest && (readJson(manifest) as { name?: string }).name) ?? path.basename(folder);
}
