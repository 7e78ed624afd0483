import { type Gate, openGate } from './gate.js';
import { whenTestsBegin } from './internals.js';
import { logLoadsAtExit } from './load-log.js';
import { timeLimit } from './own-clock.js';
import type { Plan } from '../../should/boundary/plan.js';
import { limitTime } from './time-limit.js';
import { getAlongWithTsx } from './tsx.js';

export interface Task {
  files: string[];
  gate: Gate;
}

/** What this process has been given to do, if the command has told it. */
export let task: Task | undefined;

/** Makes this process, which is about to run `files`, do as the command asks. */
export function follow(plan: Plan, files: string[]): Task {
  if (plan.hasTsx) getAlongWithTsx(files);
  timeLimit.ms = plan.timeout;
  const gate = openGate(plan);
  if (files[0] !== undefined) gate.enter(files[0]);
  whenTestsBegin((methods) => {
    gate.guard(methods);
    if (plan.timeout !== undefined) limitTime(methods, plan.timeout);
  });
  if (plan.loadLog !== undefined) logLoadsAtExit(plan.loadLog, files);
  return (task = { files, gate });
}
