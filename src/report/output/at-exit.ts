// On SIGINT, and when a spec in this process calls process.exit(), the streams between a reporter
// and its destination never run again. What is left of the report has to be written directly.
import { fs, path as nodePath } from '../../base/index.js';
import { isFile, workingFolder } from '../paths.js';
import { type Destination, isAppendedTo } from './destination.js';

/** Writes all of `text` to a standard stream before it returns, even to a full pipe. */
export function writeNow(stream: Destination, text: string): void {
  let rest = Buffer.from(text);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(fs.writeSync(stream === 'stdout' ? 1 : 2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/**
 * npm and timeout(1) send a signal twice, and `node --test` stops listening after the first. This
 * ignores the second, so that the report is still written. Returns a function that stops ignoring it.
 */
export function outlastRepeatedSignals(): () => void {
  const handled = ['SIGINT', 'SIGTERM'].filter((signal) => process.listenerCount(signal) > 0);
  const ignore = (): void => undefined;
  for (const signal of handled) process.on(signal, ignore);
  return () => {
    for (const signal of handled) process.off(signal, ignore);
  };
}

/** Writes the rest of a report to its destination when the process exits. */
export class ExitWriter {
  readonly #destination: Destination;
  /** All text sent to a file destination. Kept because the stream may not have written all of it by exit. */
  readonly #sent: string[] | undefined;

  constructor(destination: Destination) {
    this.#destination = destination;
    this.#sent = destination === 'stdout' || destination === 'stderr' ? undefined : [];
  }

  noteSent(text: string): void {
    this.#sent?.push(text);
  }

  complete(rest: string): void {
    if (!this.#sent) {
      writeNow(this.#destination, rest);
      return;
    }
    const path = nodePath.resolve(workingFolder, this.#destination);
    const whole = this.#sent.join('') + rest;
    try {
      if (isAppendedTo(path)) fs.writeFileSync(path, rest, { flag: 'a' });
      else if (
        whole !== '' &&
        isFile(path) &&
        fs.statSync(path).size !== Buffer.byteLength(whole)
      ) {
        fs.writeFileSync(path, whole);
      }
    } catch {
      // The first write to this file failed too, as on a full disk, and the user was told then.
    }
  }
}
