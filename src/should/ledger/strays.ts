// Fails the run for mistakes that no running spec can be failed for.
import { send } from '../boundary/channel.js';
import { STRAY_PREFIX } from '../boundary/messages.js';
import { problemOf } from '../boundary/problem.js';
import { describePlace, placeOf, userFrames } from '../place.js';
import type { Guards } from './guards.js';
import type { Ledger, Owner } from './ledger.js';

const { writeSync } = process.getBuiltinModule('node:fs');

const unaudited = new Map<Guards, Ledger>();
let lastAdded: Ledger | undefined;
let hasStrays = false;
let isListening = false;

export function reportStray(
  { entry, titles }: Owner,
  thrown: unknown,
  { during, exitedEarly }: { during?: string | undefined; exitedEarly?: true } = {},
): void {
  const problem = { ...problemOf(thrown), ...(during && { during }) };
  send({ type: 'stray', entry, titles, problem, ...(exitedEarly && { exitedEarly }) });

  const place = placeOf(thrown instanceof Error ? userFrames(thrown) : []);
  const lines = [
    ...(titles.length > 0 ? [`in ${[during, titles.join(' ')].filter(Boolean).join(' of ')}`] : []),
    [problem.name, problem.message].filter(Boolean).join(': '),
    ...(problem.differences ?? []),
    ...(place.file ? [`at ${describePlace(place)}`] : []),
  ];
  hasStrays = true;
  process.exitCode = 1;
  listen();
  try {
    // Straight to the descriptor: the stream may be mocked, or have no time left to drain.
    writeSync(2, `${lines.join('\n').replace(/^/gm, STRAY_PREFIX)}\n`);
  } catch {
    // A full or closed pipe. The exit code and the channel still tell.
  }
}

function audit(): void {
  const ledgers = [...unaudited.values()];
  unaudited.clear();
  lastAdded = undefined;
  for (const ledger of ledgers) {
    const { guards, owner, requirements } = ledger;
    if (guards.state === 'abandoned') continue;
    if (guards.state === 'outside' && requirements > 0) {
      send({ type: 'hook', entry: owner.entry, requirements });
      ledger.requirements = 0;
    }
    const swallowed = guards.takeSwallowed();
    const mistakes = [...guards.softFailures.splice(0), ...swallowed, ...guards.takeOpenChecks()];
    for (const error of [...mistakes, ...guards.takeUnfinished()]) reportStray(owner, error);
  }
}

function listen(): void {
  if (isListening) return;
  isListening = true;
  // Ahead of node:test's listener, which ends the report.
  process.prependListener('beforeExit', audit);
  process.on('exit', (code) => {
    audit();
    if (hasStrays && code === 0) process.exitCode = 1;
  });
}

/** For a ledger that is being used although it has no spec left to fail. */
export function auditAtExit(ledger: Ledger): void {
  if (ledger === lastAdded) return;
  lastAdded = ledger;
  if (!unaudited.has(ledger.guards)) unaudited.set(ledger.guards, ledger);
  listen();
}
