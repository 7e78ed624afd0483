import type { Options } from '../options.js';
import { shortPath } from '../spec-files.js';
import type { LastRun } from './cache.js';
import { dependenceOn, reportFilesOf, subjectOf } from './dependence.js';
import { changedSince } from './git.js';
import { filesIn } from './lists.js';
import type { ProjectState } from './project-state.js';
import { isManifest } from './setup-files.js';

export interface Rule {
  wants: (specFile: string) => boolean;
  /** Why more runs than the user may expect. */
  note?: string;
}

const everything = (reason: string): Rule => ({
  wants: () => true,
  note: `--changed ran every spec file, because ${reason}.`,
});

export function changedRule(
  options: Options & { changed: string | true },
  specFiles: string[],
  lastRuns: Map<string, LastRun>,
  state: ProjectState,
): Rule {
  const reports = reportFilesOf(options);
  const changes = changedSince(options.changed).filter((file) => !reports.has(file));
  const changed = new Set(changes.map(subjectOf));
  const setup = [...changed].find((file) => isManifest(file) || state.setupFiles.has(file));
  if (setup) return everything(`${shortPath(setup)} changed, which may affect them all`);
  if (lastRuns.size === 0) return everything('there is no record of what they load');

  const lists = [...lastRuns.values()].map(({ loaded }) => loaded);
  const known = new Set([...specFiles, ...filesIn(lists)]);
  const unknown = [...changed].find((file) => !known.has(file));
  if (unknown) {
    return everything(`${shortPath(unknown)} changed, which no spec imports but any may read`);
  }

  const isAffected = dependenceOn(changed, new Set(specFiles), state);
  return {
    wants(file) {
      const run = lastRuns.get(file);
      return !state.isCurrent(file, run) || isAffected(file, run.loaded);
    },
  };
}
