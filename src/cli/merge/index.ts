import { gatesOf, isReplayable, replay, withTotals } from '../../report/index.js';
import type { CoverageGate, FileResult, Report, RunSettings } from '../../report/index.js';
import { gateParts, gatesAmong, overriding } from '../coverage/gates.js';
import { Misuse } from '../exit.js';
import { render } from '../formats.js';
import type { Options } from '../options.js';
import { openOutputs } from '../outputs.js';
import { byPath, mergedCoverage } from './coverage.js';
import { eventsOf } from './events.js';
import { readShards } from './shards.js';

/** The report that one run of all the files would have given. */
function combine(shards: Report[], givenGates: CoverageGate[]): Report {
  const { coverage, notes } = mergedCoverage(shards);
  const anyOf = <Key extends keyof Report>(key: Key): Report[Key] | undefined =>
    shards.find((shard) => shard[key])?.[key];
  const partials = shards.flatMap(({ shard, partial }) =>
    partial === undefined ? [] : shard ? `${partial} in shard ${shard.index}` : partial,
  );
  const rankOf = ({ project = '' }: FileResult): number => anyOf('projects')?.indexOf(project) ?? 0;
  return withTotals({
    duration: shards.reduce((longest, { duration }) => Math.max(longest, duration), 0),
    files: shards
      .flatMap(({ files }) => files)
      .sort((a, b) => rankOf(a) - rankOf(b) || byPath(a, b)),
    incidents: shards.flatMap(({ incidents }) => incidents),
    notes: [...shards.flatMap((shard) => shard.notes), ...notes],
    notices: shards.flatMap(({ notices = [] }) => notices),
    partial: partials.join(', ') || undefined,
    stopped: anyOf('stopped'),
    coverage,
    ...gateParts(overriding(shards.flatMap(gatesOf), gatesAmong(givenGates)), coverage),
    coveragePartial: anyOf('coveragePartial'),
  });
}

export async function merge({ paths, formats, slowest, coverageGates }: Options): Promise<void> {
  const report = combine(await readShards(paths), coverageGates);
  if (!report.coverage && formats.some(({ name }) => name === 'lcov')) {
    throw new Misuse('There is nothing to write as lcov. Run the shards with --coverage.');
  }
  const isEmpty = report.totals.specifications === 0 && !report.partial;
  if (report.ok && isEmpty) throw new Misuse('No shard ran any spec.');
  process.env.SPECDOX_RUN = JSON.stringify({ slowest, rerun: true } satisfies RunSettings);
  process.exitCode = report.ok ? 0 : 1;

  const { Readable } = process.getBuiltinModule('node:stream');
  for (const { reporter, destination, write, close } of await openOutputs(formats)) {
    if (isReplayable(reporter)) write(replay(reporter, report, destination));
    else await render(reporter, Readable.from(eventsOf(report)), write);
    await close();
  }
}
