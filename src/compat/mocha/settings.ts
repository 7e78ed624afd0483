// The mocha settings from the command, and the limits that every suite starts with.
import { LONGEST_DELAY } from '../../base/index.js';
import { messageOf } from '../../cli/light.js';
import { refuse, specDefaults, timeLimit } from '../../dsl/index.js';
import { currentWorker } from '../../protocol/index.js';
import { show } from '../../values/index.js';
import { configuration } from './command/configuration.js';
import { merge, type MochaOptions, type MochaSettings, parseDuration } from './command/table.js';

const runner = currentWorker()?.plan.runner;

/** Undefined unless this is a run under `--mocha`. */
export const settings = runner?.name === 'mocha' ? (runner.settings as MochaSettings) : undefined;

/** As in mocha, a duration that is too long for a timer is 0, which stands for no limit. */
export function milliseconds(duration: unknown): number {
  const value = typeof duration === 'string' ? parseDuration(duration) : duration;
  if (typeof duration === 'string' && Number.isNaN(value)) {
    refuse(`${show(duration)} is not a duration: write 5000 or '5s'`);
  }
  return typeof value === 'number' && value > 0 && value < LONGEST_DELAY ? value : 0;
}

/** Reads mocha's configuration here, since without `--mocha` the command does not pass it on. */
function projectOptions(): MochaOptions {
  try {
    return merge(configuration());
  } catch (error) {
    process.emitWarning(`Mocha's timeout, slow and retries are not read: ${messageOf(error)}`);
    return {};
  }
}

const given = settings ?? projectOptions();
const timeout = timeLimit.ms ?? given.timeout ?? 2000;
const isDebugged = process.execArgv.some((flag) => /^--inspect(-brk|-wait)?(=|$)/.test(flag));

export const rootLimits = {
  timeout: isDebugged ? 0 : milliseconds(timeout),
  slow: milliseconds(given.slow ?? 75),
  retries: specDefaults.retry || (given.retries ?? -1),
};
