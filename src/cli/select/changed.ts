import { path, statOf } from '../../base/index.js';
import { ANY_FILE } from '../../protocol/index.js';
import type { Options } from '../options.js';
import { shortPath } from '../paths.js';
import { changedSince } from './git.js';
import type { RunHistory } from './history.js';
import {
  dependenceOn,
  isManifest,
  oncePerList,
  pathsIn,
  reportFilesOf,
  subjectOf,
} from './inputs.js';

export interface Rule {
  wants: (specFile: string) => boolean;
  /** Tells the user why more files run than expected. */
  note?: string;
}

const everything = (reason: string): Rule => ({
  wants: () => true,
  note: `--changed ran every spec file, because ${reason}.`,
});

/** When one of the files last changed. A folder's time shows that a file was deleted from it. */
function latestChange(files: string[]): number {
  const paths = new Set([...files, ...files.map((file) => path.dirname(file))]);
  return [...paths].reduce((latest, each) => Math.max(latest, statOf(each)?.ctimeMs ?? 0), 0);
}

export function changedRule(
  options: Options & { changed: string | true },
  specFiles: Set<string>,
  history: RunHistory,
): Rule {
  const { lastRuns } = history;
  const reports = reportFilesOf(options);
  const isInput = (file: string): boolean => !reports.has(file);
  const repository = changedSince(options.changed);
  const changed = new Set([...repository.changed].filter(isInput).map(subjectOf));
  const manifest = [...changed].find(isManifest);
  if (manifest) return everything(`${shortPath(manifest)} changed, which may affect them all`);
  if (lastRuns.size === 0) return everything('there is no record of what they load');

  const known = pathsIn([...lastRuns.values()].map(({ inputs }) => inputs));
  const others = [...changed].filter((file) => !specFiles.has(file));
  const unknown = others.find((file) => !known.has(file));
  if (unknown) {
    return everything(`${shortPath(unknown)} changed, which no spec is known to use but any may`);
  }
  const lists = [...new Set([...specFiles].map((file) => lastRuns.get(file)?.inputs))];
  const common = others.find((file) => lists.every((inputs) => inputs?.includes(file)));
  if (common && specFiles.size > 1)
    return everything(`${shortPath(common)} changed, which they all use`);

  const added = new Set([...repository.added].filter((file) => changed.has(file)));
  const isAffected = dependenceOn({ changed, added }, specFiles);
  const mayReadAny = oncePerList((inputs) => inputs.includes(ANY_FILE));
  let changedAt: number | undefined;
  return {
    wants(file) {
      const run = lastRuns.get(file);
      if (!run || !history.isCurrent(file) || isAffected(file, run.inputs)) return true;
      if (!mayReadAny(run.inputs)) return false;
      // The spec file may read any file, which its fingerprint cannot cover, so compare change times instead.
      changedAt ??= latestChange(
        repository.allFiles().filter((each) => isInput(each) && !specFiles.has(each)),
      );
      return changedAt > run.startedAt;
    },
  };
}
