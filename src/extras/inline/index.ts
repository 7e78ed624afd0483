// Programs import this entry in production, so all that it imports is small and idle until called.
import type { Toolkit } from './block.js';
import { declareTested, declareUntested } from './declare.js';
import { mayBeTestRun } from './named.js';

export { fuzz, oneOf, range } from '../../should/light.js';
export type { Toolkit };

/** The specs of a subject. Checks made directly in it, with no `it`, form one spec. */
export type Specs<Subject> = (subject: Subject, toolkit: Toolkit) => unknown;

/** Returns `subject`. When this file is given to the test runner, `specs` becomes its context. */
export function tested<Subject extends object>(
  subject: Subject,
  specs: Specs<NoInfer<Subject>>,
): Subject;
export function tested<Subject extends object>(
  title: string,
  subject: Subject,
  specs: Specs<NoInfer<Subject>>,
): Subject;
export function tested(...args: unknown[]): unknown {
  const [title, subject, specs] = args.length > 2 ? args : [undefined, ...args];
  if (mayBeTestRun) declareTested(tested, title, subject, specs);
  return subject;
}

/** Returns `subject`. When this file is given to the test runner, the report lists it as untested. */
export function untested<Subject extends object>(subject: Subject): Subject;
export function untested<Subject extends object>(title: string, subject: Subject): Subject;
export function untested(...args: unknown[]): unknown {
  const [title, subject] =
    args.length > 1 && typeof args[0] === 'string' ? args : [undefined, ...args];
  if (mayBeTestRun) declareUntested(untested, title, subject);
  return subject;
}
