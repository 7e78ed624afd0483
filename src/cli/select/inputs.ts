// What a spec file depends on, and which changes can reach it.
import { isScript, memoized, path, statOf } from '../../base/index.js';
import { ANY_DATA, ANY_FILE } from '../../protocol/index.js';
import type { Options } from '../options.js';

/**
 * The paths that a spec file loaded, read or looked for. A folder that it listed ends with a
 * separator, and `ANY_FILE` or `ANY_DATA` says that it may have read more.
 */
export type Inputs = readonly string[];

export const NONE: Inputs = [];

/** Memoizes by list. Spec files from one process share a list, so without this n files would cost n² steps. */
export const oncePerList = <Result>(work: (list: Inputs) => Result): ((list: Inputs) => Result) =>
  memoized(work, new WeakMap());

const unions = oncePerList((one) =>
  oncePerList((other): Inputs => [...new Set([...one, ...other])]),
);

export function unionOf(one: Inputs = NONE, other: Inputs = NONE): Inputs {
  if (one.length === 0) return other;
  return other.length === 0 ? one : unions(one)(other);
}

export const pathsIn = (lists: Inputs[]): Set<string> => new Set([...new Set(lists)].flat());

export const isPath = (input: string): boolean => input !== ANY_FILE && input !== ANY_DATA;
export const isListing = (input: string): boolean => input.endsWith(path.sep);
export const listingOf = (file: string): string => path.join(path.dirname(file), path.sep);

const MANIFEST =
  /^(package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-(lock|workspace)\.yaml|bun\.lockb?|[jt]sconfig(\..+)?\.json|specdox\.config\.\w+|\.env(\..+)?)$/;

/** A manifest affects how imports resolve or how specs run, often without any spec reading it. */
export const isManifest = (file: string): boolean => MANIFEST.test(path.basename(file));

/** The files that the command reads for a project. Workers cannot record these reads. */
export function setupFilesOf({ configFile, envFiles, folder, runner }: Options): Inputs {
  const named = [configFile ?? [], envFiles, runner?.supportFiles ?? []].flat();
  return named.map((file) => path.resolve(folder, file));
}

/** The name by which an import with no ending finds a file. */
export function importName(file: string): string {
  const { dir, name } = path.parse(file);
  return name === 'index' ? path.basename(dir) : name;
}

/** The snapshots of specdox and its peers, and those of node:test. */
export const snapshotFilesOf = (specFile: string): string[] => [
  path.join(path.dirname(specFile), '__snapshots__', `${path.basename(specFile)}.snap`),
  `${specFile}.snapshot`,
];

/** A changed snapshot file counts as a change to its spec file. */
export function subjectOf(file: string): string {
  const specFile = file.replace(/__snapshots__[/\\]([^/\\]+)\.snap$|\.snapshot$/, '$1');
  return isScript(specFile) ? specFile : file;
}

/** The files that the formats write. They never count as inputs of a spec. */
export const reportFilesOf = ({ formats }: Options): Set<string> =>
  new Set(formats.flatMap(({ file }) => (file === undefined ? [] : path.resolve(file))));

export interface FileChanges {
  /** Every path that was edited, added or deleted. */
  changed: Set<string>;
  added: Set<string>;
}

/** Returns a check of whether the changes may alter the result of a spec file with the given inputs. */
export function dependenceOn(
  { changed, added }: FileChanges,
  specFiles: Set<string>,
): (specFile: string, inputs: Inputs) => boolean {
  const isOther = (file: string): boolean => !specFiles.has(file);
  const cameOrWent = [...changed].filter((file) => added.has(file) || !statOf(file));
  const touched = new Set([...changed, ...cameOrWent.map(listingOf)]);
  if ([...changed].some(isOther)) touched.add(ANY_FILE);
  if (![...changed].every(isScript)) touched.add(ANY_DATA);
  // A new file may hide another of its name, as u.js hides u/index.js.
  const newNames = new Set([...added].filter(isOther).map(importName));
  const reaches = oncePerList((inputs) =>
    inputs.some(
      (input) => touched.has(input) || (newNames.size > 0 && newNames.has(importName(input))),
    ),
  );
  return (specFile, inputs) => changed.has(specFile) || reaches(inputs);
}
