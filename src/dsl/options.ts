// The title and options of a context, spec or hook: which exist, and what node:test is told of them.
import type { TestOptions } from 'node:test';
import { isLimit, LONGEST_DELAY, nearest } from '../base/index.js';
import { describePlace } from '../failure/index.js';
import type { Place } from '../protocol/index.js';
import { isPlainObject } from '../should/index.js';
import { show } from '../values/index.js';
import { refuse } from './refuse.js';
import type { HookOptions, Options } from './types.js';

const OF_HOOKS = ['signal', 'timeout'];
const OF_NODE = ['concurrency', 'expectFailure', 'fn', 'name', 'only', 'skip', 'tags', 'todo'];
const SHARED = [...OF_HOOKS, ...OF_NODE, 'retry', 'setup', 'strict'];
const KNOWN = {
  'a hook': OF_HOOKS,
  'a context': [...SHARED, 'concurrent'].sort(),
  'a spec': [...SHARED, 'concurrent', 'plan'].sort(),
  'a subtest': [...SHARED, 'plan'].sort(),
};

/** Never returns an empty title, for which node:test would show the name of a specdox function. */
export function titleOf(given: string | { name: unknown }): string {
  const title = typeof given === 'string' ? given : given.name;
  return typeof title === 'string' && title !== '' ? title : '<anonymous>';
}

/** Copies only own properties, so that a `skip` or `todo` on `Object.prototype` is ignored, as in node:test. */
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
  const { retry = 0, expectFailure, tags = [] } = options as Options;
  if (!Number.isSafeInteger(retry) || retry < 0)
    refuse(`retry must be a whole number of further tries, but got ${show(retry)}`);
  if (!Array.isArray(tags) || !tags.every((tag) => typeof tag === 'string' && tag !== ''))
    refuse(`tags must be a list of names, but got ${show(tags)}: write { tags: ['slow'] }`);
  if (isPlainObject(expectFailure) && Object.keys(expectFailure).length === 0)
    refuse('expectFailure must not be an empty object: write expectFailure: true');
}

/** The options to pass on, for a test that is run up to `runs` times with this `timeout` for each. */
export function optionsForNode(options: Options, runs = 1, timeout?: number): TestOptions {
  const passed = { ...options, expectFailure: undefined };
  // specdox times each run itself. node:test's limit allows twice that, for the teardowns after a timeout, plus a
  // second for a busy machine.
  if (runs > 1 && isLimit(timeout))
    passed.timeout = Math.min(2 * timeout * runs + 1000, LONGEST_DELAY);
  return passed;
}
