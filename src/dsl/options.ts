// The options of a context, spec or hook: which exist, and what node:test is told of them.
import type { TestOptions } from 'node:test';
import { LONGEST_DELAY, nearest } from '../base/index.js';
import { describePlace } from '../failure/index.js';
import type { Place } from '../protocol/index.js';
import { isPlainObject } from '../should/index.js';
import { show } from '../values/index.js';
import { refuse } from './refuse.js';
import { isLimit } from './time-limit.js';
import type { HookOptions, Options } from './types.js';

const OF_HOOKS = ['signal', 'timeout'];
const OF_NODE = ['concurrency', 'expectFailure', 'fn', 'name', 'only', 'skip', 'tags', 'todo'];
const OF_CONTEXTS = [...OF_HOOKS, ...OF_NODE, 'retry', 'setup', 'strict'].sort();
const OF_SPECS = [...OF_CONTEXTS, 'plan'].sort();
const KNOWN = {
  'a hook': OF_HOOKS,
  'a context': OF_CONTEXTS,
  'a spec': OF_SPECS,
  'a subtest': OF_SPECS,
};

/** As in node:test, a `skip` or `todo` that something has put on `Object.prototype` is no option. */
export const ownOptions = (options: Options): Options =>
  Object.assign(Object.create(null) as Options, options);

export function checkOptions(
  owner: keyof typeof KNOWN,
  options: Options | HookOptions,
  place: Place,
): void {
  const known = KNOWN[owner];
  // Only a warning, since a later Node may know the option, and it is passed on all the same.
  for (const name of Object.keys(options).filter((key) => !known.includes(key))) {
    const near = nearest(name, known);
    const advice = near ? `Did you mean '${near}'?` : `Its options are ${known.join(', ')}.`;
    process.emitWarning(`${owner} has no option '${name}', at ${describePlace(place)}. ${advice}`);
  }
  const { retry = 0, expectFailure } = options as Options;
  if (!Number.isSafeInteger(retry) || retry < 0)
    refuse(`retry must be a whole number of further tries, but got ${show(retry)}`);
  if (isPlainObject(expectFailure) && Object.keys(expectFailure).length === 0)
    refuse('expectFailure must not be an empty object: write expectFailure: true');
}

/** The options to pass on, for a test with these inherited ones. */
export function optionsForNode(
  options: Options,
  { retry = 0, timeout }: Pick<Options, 'retry' | 'timeout'> = {},
): TestOptions {
  const passed = { ...options, expectFailure: undefined };
  // Each try keeps its own time. This leaves as much again for the teardowns of one that timed out.
  if (retry > 0 && isLimit(timeout))
    passed.timeout = Math.min(2 * timeout * (retry + 1), LONGEST_DELAY);
  return passed;
}
