import { fs } from '../builtins.js';

/** One run under `--watch`. The watcher names a file that holds it in `SPECDOX_ROUND`. */
export interface Round {
  files: string[];
  loadLog: string;
}

/** Takes the round out of the environment, since a command that a spec starts is not part of it. */
export function takeRound(): Round | undefined {
  const file = process.env.SPECDOX_ROUND;
  delete process.env.SPECDOX_ROUND;
  return file ? (JSON.parse(fs.readFileSync(file, 'utf8')) as Round) : undefined;
}
