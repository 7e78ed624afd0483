// The script of each process that the command starts to run specs.
import { HIDDEN_FLAGS, type Plan } from '../protocol/index.js';
import { Host } from './host.js';
import { loadNodeTest } from './internals.js';
import { MochaHost } from './mocha-host.js';
import { OwnProcess } from './own-process.js';
import { currentOwner } from './owners.js';
import { readTask } from './pipe.js';
import { type Runner, Session } from './session.js';

// `fork` passes these on, and a program that a spec starts should not have them.
process.execArgv = process.execArgv.filter((flag) => !Object.values(HIDDEN_FLAGS).includes(flag));

async function runnerFor({ mocha, isolate }: Plan): Promise<new (session: Session) => Runner> {
  if (mocha) return MochaHost;
  if (isolate === 'modules') return (await import('./reuse/reused-process.js')).ReusedProcess;
  return isolate === 'none' ? Host : OwnProcess;
}

// While the command is still looking for files.
loadNodeTest(currentOwner);

const task = readTask();
if (task) void runnerFor(task.plan).then((Isolation) => new Session(task, Isolation).runner.run());
