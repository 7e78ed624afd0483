import { fs, listUpTo, path } from '../../base/index.js';
import { type Report, type Totals, totalsOf } from '../../report/index.js';
import { Misuse } from '../misuse.js';
import { expand, isGlob } from '../patterns.js';
import { readText } from '../read-text.js';
import { shortPath } from '../spec-files.js';
import { statOf } from '../walk.js';
import { misfitIn } from './shape.js';

interface Shard {
  file: string;
  index: number;
  total: number;
  report: Report;
}

const HOW = 'specdox --shard I/N -f json=FILE';
/** A file is read as one string, and Node has none over 512 MB. */
const MAX_MEGABYTES = 256;
const ADDED_TOTALS = ['flaky', 'expectedFailures'];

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

function parse(file: string): Partial<Record<keyof Report, unknown>> {
  const megabytes = Math.ceil(Number(statOf(file)?.size ?? 0) / 2 ** 20);
  if (megabytes > MAX_MEGABYTES) {
    throw new Misuse(
      `${file} is ${megabytes} MB, and merge reads at most ${MAX_MEGABYTES} MB from one file. ` +
        'Use more shards, or have the specs print less.',
    );
  }
  const text = readText(file).trim();
  try {
    return Object(JSON.parse(text)) as object;
  } catch {
    if (text === '') throw new Misuse(`${file} is empty: its run did not finish.`);
    if (text.startsWith('{'))
      throw new Misuse(`${file} is cut short or damaged: it is not whole JSON.`);
    throw new Misuse(`${file} is not JSON. A shard file is written by ${HOW}`);
  }
}

/** What shows that a report was altered, or has lost results, if anything does. */
function damageIn(report: Report): string | undefined {
  const misfit = misfitIn(report);
  if (misfit !== undefined) {
    const shown = misfit.length > 200 ? `…${misfit.slice(-200)}` : misfit;
    return `${shown} is missing or is not as specdox writes it`;
  }
  const { index, total } = report.shard ?? { index: 1, total: 1 };
  if (index < 1 || index > total || total > 1e6) return `there is no shard ${index}/${total}`;
  const counted = totalsOf(report);
  for (const name of Object.keys(counted) as (keyof Totals)[]) {
    const stated = report.totals[name];
    // A count that was added after the first release may be absent.
    if (stated === counted[name] || (stated === undefined && ADDED_TOTALS.includes(name))) continue;
    return `totals.${name} is not the ${counted[name] ?? 0} that its results add up to`;
  }
  if (!report.ok && counted.failures + counted.errors === 0) return 'it failed, but holds no cause';
  return undefined;
}

/** The report of a whole run is read as the only shard of it. */
function readShard(file: string, isAlone: boolean): Shard {
  const data = parse(file);
  if (typeof data.version === 'number' && data.version > 1) {
    throw new Misuse(`${file} has the newer format ${data.version}. Update specdox to merge it.`);
  }
  if (data.version !== 1 || !('totals' in data)) {
    throw new Misuse(`${file} is not a specdox report. A shard file is written by ${HOW}`);
  }
  if (!data.shard && !isAlone)
    throw new Misuse(`${file} is the report of a whole run, not of a shard.`);
  const report = data as Report;
  const damage = damageIn(report);
  if (damage !== undefined) throw new Misuse(`${file} is damaged: ${damage}.`);
  const { index, total } = report.shard ?? { index: 1, total: 1 };
  return { file, index, total, report };
}

/** Takes the run that most of the files belong to for the one that was meant. */
function refuseForeign(shards: Shard[]): void {
  const runOf = ({ total, report }: Shard): string => `${total} ${report.suite ?? ''}`;
  const votes = new Map<string, number>();
  for (const shard of shards) votes.set(runOf(shard), (votes.get(runOf(shard)) ?? 0) + 1);
  const votesFor = (shard: Shard): number => votes.get(runOf(shard)) ?? 0;
  const usual = shards.reduce((best, shard) => (votesFor(shard) > votesFor(best) ? shard : best));
  const foreign = shards.find((shard) => runOf(shard) !== runOf(usual));
  if (!foreign) return;
  const reason =
    foreign.total === usual.total
      ? 'it was given other spec files or filters'
      : `it is one of ${foreign.total} shards, not of ${usual.total}`;
  throw new Misuse(`${foreign.file} is from another run than ${usual.file}: ${reason}.`);
}

/** The reports of all the shards of one run, each once, in order. */
export async function readShards(paths: string[]): Promise<Report[]> {
  if (paths.length === 0) throw new Misuse(`merge takes the files written by ${HOW}`);
  const files = (await Promise.all(paths.map(filesFor))).flat();
  const shards = files.map((file) => readShard(file, files.length === 1));
  refuseForeign(shards);
  const total = shards[0]?.total ?? 0;
  const byIndex = new Map<number, Shard>();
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
