// Knows which specs are running and which are still to run, since node:test lets a file that calls
// process.exit(0) pass.
import { callerFrames, restack } from '../failure/index.js';
import { type CheckRecord, type Owner, reportIncident } from '../should/index.js';
import { currentEntry } from './entry.js';
import { keepLastResults } from './internals.js';
import { nodeFilters } from './node-versions.js';

/** The records of the specs that are running now. */
export const running = new Set<CheckRecord>();

let waiting = 0;
let isListening = false;

function onExit(code: number): void {
  // The listener runs inside process.exit, so the stack shows whether the user's code called it.
  const frames = callerFrames();
  const left = running.size + (frames.length > 0 && !nodeFilters ? waiting : 0);
  if (left === 0 || (frames.length === 0 && code !== 0)) return;
  const [current] = running;
  const owner: Owner = current?.owner ?? { entry: currentEntry(), titles: [] };
  const specs = left === 1 ? '1 spec' : `${left} specs`;
  const message = `process.exit(${code}) was called with ${specs} still to finish: remove the call, or mock process.exit`;
  reportIncident(owner, restack(new Error(message), frames), { exitedEarly: true });
}

export function expectSpec(): void {
  waiting++;
  if (isListening) return;
  isListening = true;
  process.on('exit', onExit);
  keepLastResults();
}

export function specReached(): void {
  waiting--;
}

export function soleRunningSpec(): CheckRecord | undefined {
  return running.size === 1 ? [...running][0] : undefined;
}
