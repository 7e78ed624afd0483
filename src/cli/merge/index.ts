import { wantsColour } from '../../col/index.js';
import { isReplayable, replay, type RunSettings } from '../../report/index.js';
import { render } from '../formats.js';
import { Misuse } from '../misuse.js';
import type { Options } from '../options.js';
import { isStream, openOutputs } from '../outputs.js';
import { combine } from './combine.js';
import { eventsOf } from './events.js';
import { readShards } from './shards.js';

export async function merge({ paths, formats, slowest, coverageMin }: Options): Promise<void> {
  const report = combine(await readShards(paths), coverageMin);
  if (!report.coverage && formats.some(({ name }) => name === 'lcov')) {
    throw new Misuse('There is nothing to write as lcov. Run the shards with --coverage.');
  }
  const isEmpty = report.totals.specifications === 0 && !report.partial;
  if (report.ok && isEmpty) throw new Misuse('No shard ran any spec.');
  process.env.SPECDOX_RUN = JSON.stringify({ slowest, rerun: true } satisfies RunSettings);
  process.exitCode = report.ok ? 0 : 1;

  const { Readable } = process.getBuiltinModule('node:stream');
  for (const { reporter, destination, write, close } of await openOutputs(formats)) {
    const colour = isStream(destination) && wantsColour(process[destination]);
    if (isReplayable(reporter)) write(replay(reporter, report, { colour }));
    else await render(reporter, Readable.from(eventsOf(report)), write);
    await close();
  }
}
