import { isReplayable } from '../../report/define.js';
import type { RunnerEvent } from '../../report/events/event.js';
import { loadFormat, render } from '../formats.js';
import { Misuse } from '../misuse.js';
import type { Format } from '../options.js';
import { isStream, openOutputs, type Output } from '../outputs.js';
import { Feed } from './feed.js';

export interface Reporting {
  hasFile: boolean;
  emit: (event: RunnerEvent) => void;
  /** Rejects as soon as a format fails, and else resolves when `end` has done its work. */
  done: Promise<void>;
  end: () => void;
}

/** Only specdox's reporters see all that fails a run, such as a file that exits early. */
async function silentJudge(): Promise<Pick<Output, 'name' | 'reporter' | 'write'>> {
  return { name: 'json', reporter: await loadFormat('json'), write: () => undefined };
}

/** Starts every format. They set `process.exitCode` if the run fails. */
export async function startReporting(formats: Format[]): Promise<Reporting> {
  const outputs = await openOutputs(formats);
  // Reporters read from these flags where they write, and so whether to use colour.
  for (const { specifier, destination } of outputs) {
    process.execArgv.push(
      `--test-reporter=${specifier}`,
      `--test-reporter-destination=${destination}`,
    );
  }
  const hasJudge = outputs.some(({ reporter }) => isReplayable(reporter));
  const feeds: Feed<RunnerEvent>[] = [];
  const listeners = hasJudge ? outputs : [...outputs, await silentJudge()];
  const rendered = listeners.map(async ({ name, reporter, write }) => {
    const feed = new Feed<RunnerEvent>();
    feeds.push(feed);
    try {
      await render(reporter, feed, write);
    } catch (error) {
      if (error instanceof Misuse) throw error;
      throw new Misuse(`The format ${name} failed: ${(error as Error).stack ?? String(error)}`);
    }
  });
  return {
    hasFile: outputs.some(({ destination }) => !isStream(destination)),
    emit(event) {
      for (const feed of feeds) feed.push(event);
    },
    end() {
      for (const feed of feeds) feed.end();
    },
    done: Promise.all(rendered).then(async () => {
      for (const output of outputs) await output.close();
    }),
  };
}
