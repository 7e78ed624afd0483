// The script of each process that the command starts to run specs.
import { HIDDEN_FLAGS } from '../protocol/index.js';
import { Host } from './host.js';
import { MochaHost } from './mocha-host.js';
import { OwnProcess } from './own-process.js';
import { readTask } from './pipe.js';
import { Session } from './session.js';

// `fork` passes these on, and a program that a spec starts should not have them.
process.execArgv = process.execArgv.filter((flag) => !Object.values(HIDDEN_FLAGS).includes(flag));

const task = readTask();
if (task)
  void new Session(
    task,
    task.plan.mocha ? MochaHost : task.plan.isolate === 'none' ? Host : OwnProcess,
  ).runner.run();
