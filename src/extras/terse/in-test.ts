// What a running test can ask for.
import { Caller } from '../../dsl/index.js';
import { callerPlace } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { fileAt, running, Stop } from './test.js';

/** Puts a note into the report, at the running test. Outside any test, it is printed. */
export function L(...values: unknown[]): void {
  const note = values.map((value) => (typeof value === 'string' ? value : show(value))).join(' ');
  new Caller().note(note, running.getStore()?.t);
}

/** Ends the run of this file. The tests that it has not reached count as disabled. */
export function stop(): void {
  const test = running.getStore();
  const file = test?.file ?? fileAt(callerPlace(stop));
  if (test === undefined && !new Caller().isInTest) file.isCutShort = true;
  else file.isStopped = true;
  if (test)
    throw new Stop('stop() was called where no test could be left: call it in a body or hook');
}

/** The title of the running test, or undefined outside any. */
export function currentTest(): string | undefined {
  return new Caller().specTitle;
}
