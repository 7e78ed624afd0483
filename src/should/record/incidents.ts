// Fails the run for mistakes that no running spec can be failed for.
import { fs } from '../../base/index.js';
import { describePlace, placeOf, problemOf, userFrames } from '../../failure/index.js';
import { atExit, INCIDENT_PREFIX, isLoopEmpty, type Place, send } from '../../protocol/index.js';
import type { Guards } from './guards.js';

/** The file, contexts and spec that a report names for a check. */
export interface Owner {
  /** The file that was given to the runner. */
  entry: string;
  titles: string[];
  /** For a spec, where it is defined. */
  place?: Place;
  /** Set when a try of a spec has ended: whether it ran to its end and passed. */
  hasPassed?: boolean;
}

interface Audited {
  readonly owner: Owner;
  readonly guards: Guards;
  requirements: number;
}

const unaudited = new Map<Guards, Audited>();
let wasReported = false;
let isListening = false;

export const hasIncidents = (): boolean => wasReported;

/** Clears the exit code that incidents have set, for a process that goes on to run another file. */
export function forgetIncidents(): void {
  if (wasReported && process.exitCode === 1) process.exitCode = undefined;
  wasReported = false;
}

export function reportIncident(
  { entry, titles }: Owner,
  thrown: unknown,
  { during, exitedEarly }: { during?: string | undefined; exitedEarly?: true } = {},
): void {
  const problem = { ...problemOf(thrown), ...(during && { during }) };
  send({ type: 'incident', entry, titles, problem, ...(exitedEarly && { exitedEarly }) });

  const place = placeOf(thrown instanceof Error ? userFrames(thrown) : []);
  const lines = [
    ...(titles.length > 0 ? [`in ${[during, titles.join(' ')].filter(Boolean).join(' of ')}`] : []),
    [problem.name, problem.message].filter(Boolean).join(': '),
    ...(problem.differences ?? []),
    ...(place.file ? [`at ${describePlace(place)}`] : []),
  ];
  wasReported = true;
  process.exitCode = 1;
  listen();
  try {
    // Write directly to the file descriptor: process.stderr may be mocked, or have no time left to drain.
    fs.writeSync(2, `${lines.join('\n').replace(/^/gm, INCIDENT_PREFIX)}\n`);
  } catch {
    // The pipe is full or closed. The exit code and the reporter still show the incident.
  }
}

export function auditNow(): void {
  const records = [...unaudited.values()];
  unaudited.clear();
  for (const record of records) {
    const { guards, owner, requirements } = record;
    if (guards.state === 'abandoned') continue;
    if (guards.state === 'outside' && requirements > 0) {
      send({ type: 'hook', entry: owner.entry, requirements });
      record.requirements = 0;
    }
    const swallowed = guards.takeSwallowed();
    const mistakes = [...guards.softFailures.splice(0), ...swallowed, ...guards.takeOpenChecks()];
    for (const error of [...mistakes, ...guards.takeUnfinished()]) reportIncident(owner, error);
  }
}

function listen(): void {
  if (isListening) return;
  isListening = true;
  // Prepended, to run before node:test's listener, which ends the report.
  process.prependListener('beforeExit', () => {
    if (isLoopEmpty()) auditNow();
  });
  atExit((code) => {
    auditNow();
    if (wasReported && code === 0) process.exitCode = 1;
  });
}

/** Reports this record's mistakes when the process ends, since it has no running spec to fail. */
export function auditAtExit(record: Audited): void {
  if (!unaudited.has(record.guards)) unaudited.set(record.guards, record);
  listen();
}
