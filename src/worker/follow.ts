import { type TestFilter, createFilter } from './test-filter.js';
import { whenTestsBegin } from './internals.js';
import { logLoadsAtExit } from './load-log.js';
import { timeLimit } from '../dsl/index.js';
import type { Plan } from '../protocol/index.js';
import { limitTime } from './time-limit.js';
import { getAlongWithTsx } from './tsx.js';

export interface Task {
  files: string[];
  filter: TestFilter;
}

/** What this process has been given to do, if the command has told it. */
export let task: Task | undefined;

/** Makes this process, which is about to run `files`, do as the command asks. */
export function follow(plan: Plan, files: string[]): Task {
  if (plan.hasTsx) getAlongWithTsx(files);
  timeLimit.ms = plan.timeout;
  const filter = createFilter(plan);
  if (files[0] !== undefined) filter.enter(files[0]);
  whenTestsBegin((methods) => {
    filter.guard(methods);
    if (plan.timeout !== undefined) limitTime(methods, plan.timeout);
  });
  if (plan.loadLog !== undefined) logLoadsAtExit(plan.loadLog, files);
  return (task = { files, filter });
}
