import { entryIn, fs, listUpTo, path, statOf } from '../../base/index.js';
import type { Report } from '../../report/index.js';
import { Misuse } from '../exit.js';
import { expand, isGlob, shortPath } from '../paths.js';
import { HOW, readReport } from './read.js';

interface ShardFile {
  file: string;
  index: number;
  total: number;
  report: Report;
}

async function filesFor(given: string): Promise<string[]> {
  const stats = statOf(given);
  if (stats ? !stats.isDirectory() : !isGlob(given)) return [given];
  const found = stats
    ? fs
        .readdirSync(given, { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith('.json'))
        .map((name) => path.join(given, name))
    : (await expand(given)).map(shortPath);
  if (found.length === 0) throw new Misuse(`There is no shard file in ${given}.`);
  return found.sort();
}

/** The report of an unsharded run is read as shard 1/1. */
function readShard(file: string, isAlone: boolean): ShardFile {
  const report = readReport(file);
  if (report.refused) {
    const cause = report.incidents[0]?.problems[0]?.message ?? '';
    throw new Misuse(`${file} is from a run that could not be made: ${cause}`);
  }
  if (!report.shard && !isAlone) {
    throw new Misuse(`${file} is the report of a whole run, not of a shard.`);
  }
  return { file, ...(report.shard ?? { index: 1, total: 1 }), report };
}

interface Trait {
  /** Undefined if the shard could not know. */
  of: (shard: ShardFile) => unknown;
  reason: (foreign: ShardFile, usual: ShardFile) => string;
}

/** What the shards of one run have in common. */
const TRAITS: Trait[] = [
  {
    of: ({ total }) => total,
    reason: (foreign, usual) => `it is one of ${foreign.total} shards, not of ${usual.total}`,
  },
  {
    of: ({ report }) => report.suite ?? '',
    reason: () => 'it was given other spec files or filters',
  },
  {
    of: ({ report }) => report.split ?? '',
    reason: () => 'it split the files in another way. Give every shard the same --timings file',
  },
  { of: ({ report }) => report.revision?.git, reason: () => 'it ran on another commit' },
  {
    of: ({ report }) => report.revision?.specs,
    reason: () => 'a spec file was changed between the two',
  },
];

/** Refuses shards from different runs. The largest group of shards is taken as the intended run. */
function refuseForeign(all: ShardFile[], { of, reason }: Trait): void {
  const groups = new Map<unknown, ShardFile[]>();
  for (const shard of all) entryIn(groups, of(shard), () => []).push(shard);
  groups.delete(undefined);
  const [usual, foreign] = [...groups.values()]
    .sort((a, b) => b.length - a.length)
    .map(([first]) => first);
  if (!usual || !foreign) return;
  const why = reason(foreign, usual);
  throw new Misuse(`${foreign.file} is from another run than ${usual.file}: ${why}.`);
}

/** The reports of all the shards of one run, each once, in order. */
export async function readShards(paths: string[]): Promise<Report[]> {
  if (paths.length === 0) throw new Misuse(`merge takes the files written by ${HOW}`);
  const files = (await Promise.all(paths.map(filesFor))).flat();
  const shards = files.map((file) => readShard(file, files.length === 1));
  for (const trait of TRAITS) refuseForeign(shards, trait);
  const total = shards[0]?.total ?? 0;
  const byIndex = new Map<number, ShardFile>();
  for (const shard of shards) {
    const twin = byIndex.get(shard.index);
    if (twin)
      throw new Misuse(
        `${shard.file} repeats shard ${shard.index}/${total}, which ${twin.file} holds.`,
      );
    byIndex.set(shard.index, shard);
  }
  const missing = Array.from({ length: total }, (_, at) => at + 1).filter((at) => !byIndex.has(at));
  if (missing.length > 0) {
    const named = listUpTo(10, missing, (index) => `${index}/${total}`);
    const [noun, verb] = missing.length === 1 ? ['Shard', 'is'] : ['Shards', 'are'];
    throw new Misuse(`${noun} ${named} ${verb} missing.`);
  }
  return shards.sort((a, b) => a.index - b.index).map(({ report }) => report);
}
