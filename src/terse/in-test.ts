// What a running test can ask for.
import { runsAround } from '../dsl/spec-run.js';
import { isHeard } from '../should/boundary/channel.js';
import { currentLedger } from '../should/ledger/ledger.js';
import { callerPlace } from '../should/place.js';
import { show } from '../should/show.js';
import { fileAt } from './file.js';
import { Stop, running } from './test.js';

/** Puts a note into the report, at the running test. Outside any test, it is printed. */
export function L(...values: unknown[]): void {
  const note = values.map((value) => (typeof value === 'string' ? value : show(value))).join(' ');
  const ledger = currentLedger();
  const isInSpec = ledger.guards.state === 'running' && runsAround(ledger).length > 0;
  const t = running.getStore()?.t;
  if (isInSpec && isHeard()) ledger.notes.push(note);
  else if (isInSpec && t) t.diagnostic(note);
  else console.log(note);
}

/** Ends the run of this file. The tests that it has not reached count as disabled. */
export function stop(): void {
  const test = running.getStore();
  const file = test?.file ?? fileAt(callerPlace(stop));
  if (test === undefined && currentLedger().guards.state === 'outside') file.isCutShort = true;
  else file.isStopped = true;
  if (test)
    throw new Stop('stop() was called where no test could be left: call it in a body or hook');
}

/** The title of the running test, or undefined outside any. */
export function currentTest(): string | undefined {
  const ledger = currentLedger();
  return runsAround(ledger).length > 0 ? ledger.owner.titles.at(-1) : undefined;
}
