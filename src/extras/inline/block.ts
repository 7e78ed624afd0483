// The half of specdox/inline that needs the core. Only a test run loads it.
import type { TestContext } from 'node:test';
import { DefinitionError, isThenable } from '../../base/index.js';
import {
  currentScope,
  defineSpec,
  errorAt,
  nextOrder,
  SpecRun,
  ErrorCollector,
  publicNames as words,
} from '../../dsl/index.js';
import { errorForRunner } from '../../failure/index.js';
import type { Place } from '../../protocol/index.js';
import { currentRecord, publicNames as checks } from '../../should/index.js';
import { show } from '../../values/index.js';
import type { Toolkit } from './toolkit.js';

const { isGeneratorFunction } = process.getBuiltinModule('node:util').types;

const toolkit: Toolkit = Object.freeze({ ...words, ...checks });

export interface Declaration {
  title: string;
  place: Place;
  givenTitle: unknown;
  subject: unknown;
}

export { currentScope };

/** Whether the caller runs in a spec, a hook or a block, or was started by one. */
export const isChecking = (): boolean => currentRecord().guards.state !== 'outside';

function callBlock({ givenTitle, subject, place }: Declaration, specs: unknown): unknown {
  const refuse = (needs: string, got: unknown): never => {
    const advice = 'write tested(title?, subject, (subject, { it, should }) => { … })';
    const message = `tested needs ${needs}, but got ${show(got)}: ${advice}`;
    throw errorAt(new DefinitionError(message), place);
  };
  if (typeof (givenTitle ?? '') !== 'string') refuse('a string as its title', givenTitle);
  if (Object(subject) !== subject) refuse('a function, class or object as its subject', subject);
  if (typeof specs !== 'function' || isGeneratorFunction(specs)) {
    return refuse('a function, and not a generator, as its specs', specs);
  }
  return Reflect.apply(specs, undefined, [subject, toolkit]);
}

/**
 * Runs a block as the body of its context. Whether it makes checks of its own shows only as it
 * runs, so it runs under the guards of a spec, and a spec reports the outcome afterwards.
 */
export async function fillContext(declared: Declaration, specs: unknown): Promise<void> {
  const { title, place } = declared;
  const scope = currentScope('tested').nest(title, place, {});
  const { record } = scope;
  const errors = new ErrorCollector(record.guards);
  record.guards.state = 'running';
  try {
    const work = scope.enter(() => callBlock(declared, specs));
    if (isThenable(work)) await work;
  } catch (thrown) {
    errors.add(thrown);
  }
  const caught = errors.take();
  record.guards.state = 'ended';

  const { requirements } = record;
  if (scope.written > 0 && requirements === 0 && caught.length === 0) return;
  const body = (): void => {
    currentRecord().requirements += requirements;
    if (caught.length > 0) throw errorForRunner(caught);
  };
  defineSpec(scope, { title, place, options: { setup: false }, body });
}

export function runUntested({ place }: Declaration, t: TestContext): Promise<void> {
  const scope = currentScope('untested');
  const body = { fn: () => undefined, during: undefined, place };
  const plan = { scope, outer: scope.record, order: nextOrder(), strict: true, isTodo: true };
  return new SpecRun({ ...plan, setups: [], body, teardowns: [], untested: true }, t).start();
}
