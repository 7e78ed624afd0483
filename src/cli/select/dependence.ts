import { path } from '../../base/index.js';
import type { Options } from '../options.js';
import { isScript } from '../walk.js';
import { type List, oncePerList } from './lists.js';
import type { ProjectState } from './project-state.js';

/** A changed snapshot file, ours or node:test's, counts as a change to its spec file. */
export function subjectOf(file: string): string {
  const specFile = file.replace(/__snapshots__[/\\]([^/\\]+)\.snap$|\.snapshot$/, '$1');
  return isScript(specFile) ? specFile : file;
}

/** The files that the formats write are no input to any spec. */
export const reportFilesOf = ({ formats }: Options): Set<string> =>
  new Set(formats.flatMap(({ file }) => (file === undefined ? [] : path.resolve(file))));

/**
 * Gives the test of whether the `changed` files may alter the result of a spec file. What its child
 * processes load, and what it reads, no run can tell.
 */
export function dependenceOn(
  changed: Set<string>,
  specFiles: Set<string>,
  state: ProjectState,
): (specFile: string, loaded: List) => boolean {
  const others = [...changed].filter((file) => !specFiles.has(file));
  const hasData = !others.every(isScript);
  const reaches = oncePerList((loaded) => {
    if (loaded.some((file) => changed.has(file))) return true;
    const { startsProcesses, readsFiles } = state.reachOf(loaded);
    return (startsProcesses && others.length > 0) || (readsFiles && hasData);
  });
  return (specFile, loaded) => changed.has(specFile) || reaches(loaded);
}
