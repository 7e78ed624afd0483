import { isReplayable, loadSupplement, type RunnerEvent, startLive } from '../../report/index.js';
import { Misuse } from '../misuse.js';
import type { Format } from '../options.js';
import { isStream, openOutputs, type Output } from '../outputs.js';
import { calling, iterating } from './listeners.js';

export interface Reporting {
  hasFile: boolean;
  emit: (event: RunnerEvent) => void;
  /** Rejects as soon as a format fails, and else resolves when `end` has done its work. */
  done: Promise<void>;
  end: () => void;
}

/** Only specdox's reporters see all that fails a run, so one of them is always at work. */
async function supplement(): Promise<Pick<Output, 'name' | 'reporter' | 'write'>> {
  const { default: reporter } = await loadSupplement();
  return { name: 'supplement', reporter, write: (text) => process.stderr.write(text) };
}

const printsWholeRun = ({ reporter, destination, specifier }: Output): boolean =>
  isStream(destination) && isReplayable(reporter) && specifier !== 'specdox/lcov';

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
  const all = outputs.some(printsWholeRun) ? outputs : [...outputs, await supplement()];
  const listeners = all.map(({ reporter, write }) => {
    const live = startLive(reporter);
    return live ? calling(live, write) : iterating(reporter, write);
  });
  const rendered = listeners.map(({ done }, index) =>
    done.catch((error: unknown) => {
      if (error instanceof Misuse) throw error;
      const text = (error as Error).stack ?? String(error);
      throw new Misuse(`The format ${all[index]?.name ?? ''} failed: ${text}`);
    }),
  );
  return {
    hasFile: outputs.some(({ destination }) => !isStream(destination)),
    emit(event) {
      for (const listener of listeners) listener.push(event);
    },
    end() {
      for (const listener of listeners) listener.end();
    },
    done: Promise.all(rendered).then(async () => {
      for (const output of outputs) await output.close();
    }),
  };
}
