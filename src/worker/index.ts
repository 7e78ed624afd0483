import { loadNodeTest } from '../node-test/index.js';
import { HIDDEN_FLAGS, type StartRunner } from '../protocol/index.js';
import { Host } from './host.js';
import { currentOwner } from './owners.js';
import { readTask } from './pipe.js';

export function startWorker(loadRunner: (name: string) => Promise<StartRunner>): void {
  // `fork` passes `execArgv` on, and a program that a spec starts should not get the worker's own flags.
  const hidden = Object.values(HIDDEN_FLAGS);
  process.execArgv = process.execArgv.filter((flag) => !hidden.includes(flag));
  // Load node:test before waiting for a task, while the command is still looking for files.
  loadNodeTest(currentOwner);

  const task = readTask();
  if (task) void new Host(task).run(loadRunner);
}
