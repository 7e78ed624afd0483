// Which files a shard runs, and the fingerprints by which `merge` knows the shards of one run.
import { fs, sourceOf } from '../base/index.js';
import type { FileResult, Report } from '../report/index.js';
import { isNodeFilter } from './config/node-flags.js';
import type { Suite } from './discover.js';
import { readReport } from './merge/read.js';
import { Misuse } from './misuse.js';
import type { Options } from './options.js';
import { emptyOldResults } from './outputs.js';
import { hashOf } from './select/hash.js';
import { shortPath } from './spec-files.js';

interface Part {
  load: number;
  items: number[];
}

/** The split is good enough when its longest part is within this ratio of a lower bound. */
const CLOSE_ENOUGH = 1.02;

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

/**
 * Shortens the longest part as far as one exchange can: an item for a shorter one of another part,
 * or for none. False if no exchange helps.
 */
function improve(longest: Part, parts: Part[], durations: number[]): boolean {
  let best: { load: number; other: Part; given: number; taken: number } | undefined;
  for (const other of parts) {
    for (const given of longest.items) {
      for (const taken of [-1, ...other.items]) {
        const shift = (durations[given] ?? 0) - (durations[taken] ?? 0);
        const load = Math.max(longest.load - shift, other.load + shift);
        if (load < (best ?? longest).load) best = { load, other, given, taken };
      }
    }
  }
  if (!best) return false;
  const move = (item: number, from: Part, to: Part): void => {
    from.items.splice(from.items.indexOf(item), 1);
    to.items.push(item);
    from.load -= durations[item] ?? 0;
    to.load += durations[item] ?? 0;
  };
  move(best.given, longest, best.other);
  if (best.taken >= 0) move(best.taken, best.other, longest);
  return true;
}

/**
 * For each duration, the index of its part. The longest goes first, to the part that has least,
 * and then exchanges even out the parts. The durations are whole numbers, so that every machine
 * gets the same result.
 */
export function balance(durations: number[], count: number): number[] {
  const length = Math.min(count, durations.length);
  const parts = Array.from({ length }, (): Part => ({ load: 0, items: [] }));
  const longestFirst = [...durations.entries()].sort(([, a], [, b]) => b - a);
  for (const [item, duration] of longestFirst) {
    const shortest = parts.reduce((a, b) => (b.load < a.load ? b : a));
    shortest.items.push(item);
    shortest.load += duration;
  }
  const bound = Math.max(sum(durations) / count, longestFirst[0]?.[1] ?? 0);
  while (parts.length > 0) {
    const longest = parts.reduce((a, b) => (b.load > a.load ? b : a));
    if (longest.load <= bound * CLOSE_ENOUGH || !improve(longest, parts, durations)) break;
  }
  const partOf = durations.map(() => 0);
  for (const [index, { items }] of parts.entries()) for (const item of items) partOf[item] = index;
  return partOf;
}

/** A report of 0.2 has only the durations of the specs. */
const durationOf = ({ duration, children }: FileResult): number =>
  duration ?? sum(children.map((child) => ('duration' in child ? child.duration : 0)));

/** How long each of the named files took. A new file is taken to be a typical one. */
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
    // An earlier shard may have rewritten its inline snapshots.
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
  // From here on the run may be killed, as in a global setup that hangs.
  emptyOldResults(options.formats);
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
