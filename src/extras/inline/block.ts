// The half of specdox/inline that needs the core. Only a test run loads it.
import { DefinitionError, types } from '../../base/index.js';
import * as core from '../../dsl/index.js';
import type { Place } from '../../protocol/index.js';
import { publicNames as checks } from '../../should/index.js';
import { show } from '../../values/index.js';

const toolkit = Object.freeze({ ...core.publicNames, ...checks });

/** The names that `specdox` exports, for a module that must not import them. */
export type Toolkit = typeof toolkit;

export interface Declaration {
  title: string;
  place: Place;
  givenTitle: unknown;
  subject: unknown;
}

export const { currentScope } = core;

/** Whether the caller runs in a spec, a hook or a block, or was started by one. */
export const isInTest = (): boolean => new core.Caller().isInTest;

function callBlock({ givenTitle, subject, place }: Declaration, specs: unknown): unknown {
  const refuse = (needs: string, got: unknown): never => {
    const advice = 'write tested(title?, subject, (subject, { it, should }) => { … })';
    const message = `tested needs ${needs}, but got ${show(got)}: ${advice}`;
    throw core.errorAt(new DefinitionError(message), place);
  };
  if (typeof (givenTitle ?? '') !== 'string') refuse('a string as its title', givenTitle);
  if (Object(subject) !== subject) refuse('a function, class or object as its subject', subject);
  if (typeof specs !== 'function' || types.isGeneratorFunction(specs)) {
    return refuse('a function, and not a generator, as its specs', specs);
  }
  return Reflect.apply(specs, undefined, [subject, toolkit]);
}

export function runBlock(declared: Declaration, specs: unknown): Promise<void> {
  const body = (): unknown => callBlock(declared, specs);
  return core.runCheckingContext(currentScope('tested'), declared.title, declared.place, body);
}

export function noteUntested({ title, place }: Declaration): void {
  core.noteUntested(currentScope('untested'), title, place);
}
