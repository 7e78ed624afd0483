// A round is one run under `--watch`: the command, started afresh. The watcher and the round speak
// over IPC and not by signals, since on Windows any signal kills a process before it can clean up.
import { escapeRegExp } from '../../base/index.js';
import type { Options } from '../options.js';
import type { Inputs } from './inputs.js';

export interface Round {
  /** The files to run. If absent, the round finds its files as any run does. */
  files?: string[];
  /** Overrides the command line's filter by name. */
  name?: string;
  update?: boolean;
  /** Only the first round obeys `--failed` and `--changed`. */
  isFirst?: boolean;
}

export interface FileOutcome {
  file: string;
  passed: boolean;
  /** Whether all of its specs ran. */
  isWhole: boolean;
  inputs: Inputs;
}

/** Set in a round's environment. */
const IS_ROUND = 'SPECDOX_ROUND';

let round: Round | undefined;

export const isRound = (): boolean => IS_ROUND in process.env && process.send !== undefined;
export const currentRound = (): Round | undefined => round;

function stop(): void {
  if (!process.emit('SIGTERM')) process.exit(143);
}

/** As in jest, what is typed at a prompt is a regular expression in which case does not count. */
export function typedPattern(text: string): RegExp {
  try {
    return new RegExp(text, 'i');
  } catch {
    return new RegExp(escapeRegExp(text), 'i');
  }
}

/** Waits for the watcher to say what to run, and gives the options for that. */
export async function joinRound(options: Options): Promise<Options> {
  // A command that a spec starts is not part of the round.
  Reflect.deleteProperty(process.env, IS_ROUND);
  round = await new Promise<Round>((resolve) => {
    process.on('disconnect', stop).on('message', (message: Round | 'stop') => {
      if (message === 'stop') stop();
      else resolve(message);
    });
  });
  process.channel?.unref();
  const asked = {
    ...(!round.isFirst && { failed: false, changed: undefined }),
    ...(round.name && { names: [typedPattern(round.name)] }),
    ...(round.update && { update: true }),
  };
  for (const each of [options, ...(options.projects ?? [])]) Object.assign(each, asked);
  return options;
}

export async function tellWatcher(outcomes: FileOutcome[]): Promise<void> {
  if (!round) return;
  await new Promise((resolve) => process.send?.(outcomes, undefined, undefined, resolve));
}

/** How long a round gets to report and to run its global teardown, in milliseconds. */
const PATIENCE = 10_000;

interface RunningRound {
  ended: Promise<{ exitCode: number | null; outcomes: FileOutcome[] }>;
  stop: () => void;
}

/** The watcher's half: starts the command again, for one round. */
export function startRound(round: Round): RunningRound {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    // Unlike JSON, this sends a list of inputs once, however many files share it.
    serialization: 'advanced',
    env: { ...process.env, [IS_ROUND]: '1' },
  });
  // The callback swallows the error of sending to a round that has just ended.
  const send = (message: Round | 'stop'): void => void child.send(message, () => undefined);
  let outcomes: FileOutcome[] = [];
  child.on('message', (message) => (outcomes = message as FileOutcome[]));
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
