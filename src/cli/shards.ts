// Which files a shard runs, and the fingerprints by which `merge` knows the shards of one run.
import { fs, sourceOf } from '../base/index.js';
import type { FileResult, Report } from '../report/index.js';
import { isNodeFilter } from './config/node-flags.js';
import type { Suite } from './discover.js';
import { Misuse } from './exit.js';
import { readReport } from './merge/read.js';
import type { Options } from './options.js';
import { shortPath } from './paths.js';
import { hashOf } from './select/fingerprints.js';

/** The search is counted in steps and not timed, so that every machine gets the same result. */
const MOST_STEPS = 200_000;
const MOST_SEARCHED = 50;

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

/**
 * Assigns each duration (sorted longest first) to a part, keeping the longest part as short as the
 * search can. The first split tried is greedy: each duration goes to the part with the least load.
 */
function search(durations: number[], count: number, goodEnough: number): number[] {
  const loads = new Array<number>(Math.min(count, durations.length)).fill(0);
  const chosen: number[] = [];
  let best = { longest: Infinity, parts: chosen };
  let steps = 0;
  function place(longest: number): void {
    const duration = durations[chosen.length];
    if (duration === undefined) {
      best = { longest, parts: [...chosen] };
      return;
    }
    // Parts with the same load are interchangeable.
    for (const load of [...new Set(loads)].sort((a, b) => a - b)) {
      const next = Math.max(longest, load + duration);
      if (next >= best.longest || best.longest <= goodEnough || steps++ > MOST_STEPS) return;
      const part = loads.indexOf(load);
      loads[part] = load + duration;
      chosen.push(part);
      place(next);
      chosen.pop();
      loads[part] = load;
    }
  }
  place(0);
  return best.parts;
}

/**
 * Returns the index of a part for each duration. A search places the longest durations, five for each part, and
 * each of the rest goes to the part with the least load. None of the rest is over a fifth of an even share, so with
 * four parts they leave the longest part within 1.15 times that share.
 */
export function balance(durations: number[], count: number): number[] {
  const longestFirst = [...durations.entries()].sort(([, a], [, b]) => b - a);
  const longest = longestFirst.slice(0, Math.min(5 * count, MOST_SEARCHED));
  const searched = search(
    longest.map(([, duration]) => duration),
    count,
    (1.01 * sum(durations)) / count,
  );
  const loads = new Array<number>(Math.min(count, durations.length)).fill(0);
  const partOf = durations.map(() => 0);
  for (const [rank, [item, duration]] of longestFirst.entries()) {
    const part = searched[rank] ?? loads.indexOf(Math.min(...loads));
    loads[part] = (loads[part] ?? 0) + duration;
    partOf[item] = part;
  }
  return partOf;
}

/** A report from specdox 0.2 has no file durations, so add up those of the specs. */
const durationOf = ({ duration, children }: FileResult): number =>
  duration ?? sum(children.map((child) => ('duration' in child ? child.duration : 0)));

/** How long each named file took. A file with no timing gets the median. */
function durationsOf(names: string[], timings: string): number[] | undefined {
  if (!fs.existsSync(timings)) return undefined;
  const earlier = new Map<string, number>();
  try {
    for (const file of readReport(timings).files) {
      // A file that is in several projects runs in one shard for them all.
      const before = earlier.get(file.path) ?? 0;
      earlier.set(file.path, before + Math.max(1, Math.round(durationOf(file))));
    }
  } catch (error) {
    throw error instanceof Misuse ? new Misuse(`--timings: ${error.message}`) : error;
  }
  const known = names.flatMap((name) => earlier.get(name) ?? []).sort((a, b) => a - b);
  const median = known[known.length >> 1];
  return median === undefined ? undefined : names.map((name) => earlier.get(name) ?? median);
}

const fingerprintOf = (data: unknown): string =>
  hashOf(
    JSON.stringify(data, (_, value: unknown) => (value instanceof RegExp ? String(value) : value)),
  ).slice(0, 16);

function revisionOf(files: string[], { update }: Options): Report['revision'] {
  // Git may check out the same file with other line endings on another machine.
  const textOf = (file: string): string => hashOf(sourceOf(file).replaceAll('\r\n', '\n'));
  // The tree and not the commit, since each machine may make a merge commit of its own.
  const { status, stdout } = process
    .getBuiltinModule('node:child_process')
    .spawnSync('git', ['rev-parse', '--verify', '--quiet', 'HEAD^{tree}'], { encoding: 'utf8' });
  return {
    // No hash under `--update`, since an earlier shard may have rewritten inline snapshots.
    specs: update ? undefined : fingerprintOf(files.map(textOf)),
    git: status === 0 ? stdout.slice(0, 16) : undefined,
  };
}

interface Shard {
  files: string[];
  notices: string[];
  /** The fields that the shard's report must have. */
  stored: Pick<Report, 'shard' | 'suite' | 'projects' | 'split' | 'revision'>;
}

/** The part of the suite that `--shard` asks for. */
export function shardOf({ files, specFiles, lines }: Suite, options: Options): Shard {
  const { shard = { index: 1, total: 1 }, timings } = options;
  const names = files.map(shortPath);
  const durations = timings === undefined ? undefined : durationsOf(names, timings);
  const partOf = durations
    ? balance(durations, shard.total)
    : names.map((_, at) => at % shard.total);

  const { failed = false, changed, coverage = false } = options;
  const chosen = specFiles.map(({ file, project }) => [
    [shortPath(file), lines[file], project.projectName],
    [project.names, project.contexts, project.tags, project.nodeOptions.filter(isNodeFilter)],
  ]);
  const notice =
    `--timings found no durations for these files in ${timings}, ` +
    'so the files were dealt out in turn.';
  return {
    files: files.filter((_, at) => partOf[at] === shard.index - 1),
    notices: timings !== undefined && !durations ? [notice] : [],
    stored: {
      shard,
      suite: fingerprintOf([chosen, failed, changed, coverage]),
      projects: options.projects?.flatMap(({ projectName }) => projectName ?? []),
      split: durations && fingerprintOf(partOf),
      revision: revisionOf(files, options),
    },
  };
}
