// `D` and its hooks. Outside any other `D` they are a spec and hooks of the core.
import type { TestContext } from 'node:test';
import { addHook, checkBody, currentScope, defineSpec, refuse, titleOf } from '../../dsl/index.js';
import type { Hook } from '../../dsl/index.js';
import { callerPlace } from '../../failure/index.js';
import { show } from '../../values/index.js';
import {
  callIn,
  fileAt,
  type TerseFile,
  runTest,
  running,
  type TerseHookKind,
  type BodyMembers,
  type TerseTest,
} from './test.js';
import type { Define, Tests } from './types.js';

/** The state of each top-level test that has begun, which the file's each-hooks share. */
const states = new WeakMap<TestContext, object>();

function topLevelTest(file: TerseFile, t: TestContext) {
  const state = states.get(t) ?? {};
  if (!file.isStopped) states.set(t, state);
  return { file, state, t };
}

/** The tests and hooks of the `D` whose body is running, if there is one. */
function openMembers(word: string): BodyMembers | undefined {
  const test = running.getStore();
  if (test === undefined || test.members) return test?.members;
  refuse(
    `${word} was called in a hook, or after the body around it had ended, where it would never ` +
      'take effect: move it into the body of a D, and await the work before it',
  );
}

function definer(word: string, isInsulated: boolean): Define {
  return function define(name: unknown, ...rest: unknown[]) {
    const members = openMembers(word);
    if (typeof name !== 'string' && (typeof name !== 'function' || rest.length === 0)) {
      refuse(`${word} needs a title first, but got ${show(name)}: write ${word}(title, body)`);
    }
    const title = titleOf(name);
    if (rest.length > 1) refuse(`'${title}' has too many arguments: write ${word}(title, body)`);
    if (rest.length > 0) checkBody(`'${title}'`, rest[0]);
    const place = callerPlace(define);
    const definition = { title, place, body: rest[0] as TerseTest['body'], isInsulated };
    if (members) return void members.tests.push(definition);

    const file = fileAt(place);
    const body =
      definition.body && ((t: TestContext) => runTest(definition, topLevelTest(file, t)));
    defineSpec(currentScope(word), { title, place, options: { skip: file.isCutShort }, body });
  };
}

function addToScope(kind: TerseHookKind, hook: Hook): void {
  const file = fileAt(hook.place);
  const once = (): unknown => callIn({ file, state: file.state }, hook);
  // After `stop()`, only a test that had begun has anything to clean up.
  const isDue = (t: TestContext): boolean =>
    !file.isStopped || (kind === 'afterEach' && states.has(t));
  const each = (t: TestContext): unknown => isDue(t) && callIn(topLevelTest(file, t), hook);
  addHook(currentScope(`D.${kind}`), kind, { ...hook, fn: kind.endsWith('All') ? once : each });
}

const hookAdder =
  (kind: TerseHookKind) =>
  (fn: unknown): void => {
    const members = openMembers(`D.${kind}`);
    checkBody(`D.${kind}`, fn);
    const hook: Hook = { during: kind, fn, place: callerPlace() };
    if (members) members[kind].push(hook);
    else addToScope(kind, hook);
  };

/** A test. Its body may hold checks, and further `D`s, which run after it and share its state. */
export const D: Tests = Object.assign(definer('D', false), {
  insulated: definer('D.insulated', true),
  beforeEach: hookAdder('beforeEach'),
  afterEach: hookAdder('afterEach'),
  beforeAll: hookAdder('beforeAll'),
  afterAll: hookAdder('afterAll'),
});
