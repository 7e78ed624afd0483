import type { ChildProcess } from 'node:child_process';

/** The exit code that a shell gives a process which each signal ended. */
const STOP_SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** The same for a program whose reader has gone. */
export const BROKEN_PIPE = 141;

export function onStopSignal(stop: (exitCode: number, signal: NodeJS.Signals) => void): void {
  for (const [signal, exitCode] of Object.entries(STOP_SIGNALS)) {
    process.on(signal, (heard: NodeJS.Signals | undefined) => {
      // A spec in this process may try its own handler with process.emit, which names no signal.
      if (heard) stop(exitCode, heard);
    });
  }
}

/** Starts this same command again, on the same terminal. `ended` gives its exit code. */
export function relaunch({ flags = [], env }: { flags?: string[]; env?: NodeJS.ProcessEnv }): {
  child: ChildProcess;
  ended: Promise<number>;
} {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const args = [...process.execArgv, ...flags, ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, {
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });
  const ended = new Promise<number>((resolve, reject) => {
    child.on('error', reject).on('exit', (code) => {
      resolve(code ?? 1);
    });
  });
  return { child, ended };
}
