import { IS_ROUND, type Outcome, type Round } from '../select/round.js';

/** How long a round gets to report and to run its global teardown, in milliseconds. */
const PATIENCE = 10_000;

interface RunningRound {
  ended: Promise<{ exitCode: number | null; outcomes: Outcome[] }>;
  stop: () => void;
}

export function startRound(round: Round): RunningRound {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    // This keeps a list that many files share as one.
    serialization: 'advanced',
    env: { ...process.env, [IS_ROUND]: '1' },
  });
  // With a callback, a round that has just ended is no error.
  const send = (message: Round | 'stop'): void => void child.send(message, () => undefined);
  let outcomes: Outcome[] = [];
  child.on('message', (message) => (outcomes = message as Outcome[]));
  send(round);
  return {
    ended: new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (exitCode) => {
        resolve({ exitCode, outcomes });
      });
    }),
    stop() {
      send('stop');
      setTimeout(() => child.kill('SIGKILL'), PATIENCE).unref();
    },
  };
}
