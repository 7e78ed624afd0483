// node:test's only way to attach data to a result is a diagnostic, and every reporter prints those.
// So under `node --test` a specdox reporter names a temporary file in the environment, and specs
// append lines to it. A worker of the command has a pipe for them.
import { fs, Lines, path as nodePath } from '../base/index.js';
import type { Message } from './messages.js';
import { atExit } from './process-end.js';
import { currentWorker } from './worker.js';

// Taken now, since a spec may mock them.
const { closeSync, openSync, readSync, rmSync, writeSync } = fs;
const { stringify } = JSON;

const VARIABLE = 'SPECDOX_CHANNEL';

/** The channel's path, if the process `pid` announced it. This ignores a channel inherited from an outer run. */
function announcedBy(pid: number): string | undefined {
  const [, announcer, path] = /^(\d+):(.*)$/s.exec(process.env[VARIABLE] ?? '') ?? [];
  return Number(announcer) === pid ? path : undefined;
}

const descriptors: number[] = [];

function open(path: string, flags: string): number {
  const descriptor = openSync(path, flags);
  descriptors.push(descriptor);
  return descriptor;
}

/** Announces a channel with no file. The command uses this, since its reporters get the messages as events. */
export function announceNoFile(): void {
  process.env[VARIABLE] = `${process.pid}:`;
}

/**
 * Asks the specs in this process, and in the processes it starts from now on, to send their messages. A reporter
 * must call this on import: by the time Node calls the reporter, the first file has started.
 */
export function announce(): void {
  if (announcedBy(process.pid) !== undefined) return;
  const folder = makeTemporaryFolder();
  const path = `${folder}/messages`;
  fs.writeFileSync(path, '');
  process.env[VARIABLE] = `${process.pid}:${path}`;
  atExit(() => {
    try {
      // Windows does not remove a file that is open.
      for (const descriptor of descriptors) closeSync(descriptor);
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // A spec's process still has the file open. A failed cleanup must not change the exit code.
    }
  });
}

/** Returns a function that gives the messages that were written since it was last called. */
export function messageReader(): () => Message[] {
  const path = announcedBy(process.pid);
  if (!path) return () => [];
  const descriptor = open(path, 'r');
  const buffer = Buffer.allocUnsafe(1 << 16);
  const decoder = new (process.getBuiltinModule('node:string_decoder').StringDecoder)();
  const lines = new Lines();
  return () => {
    const messages: Message[] = [];
    // A read that does not fill the buffer has reached the end.
    for (let size = buffer.length; size === buffer.length;) {
      size = readSync(descriptor, buffer, 0, buffer.length, null);
      if (size === 0) break;
      for (const line of lines.take(decoder.write(buffer.subarray(0, size))))
        messages.push(JSON.parse(line) as Message);
    }
    return messages;
  };
}

// Read now, since a spec may replace the environment.
const inheritedPath = announcedBy(process.ppid);
let descriptorToWrite: number | undefined;
/** Messages that could not be written yet, as when a library mocks the whole file system. */
let unsent = '';

const channelPath = (): string | undefined => announcedBy(process.pid) ?? inheritedPath;

/** Whether a specdox reporter is listening. */
export const isHeard = (): boolean => Boolean(currentWorker() ?? channelPath());

/** Does nothing unless a specdox reporter is listening. */
export function send(message: Message): void {
  const worker = currentWorker();
  if (worker) {
    worker.send(message);
    return;
  }
  const path = channelPath();
  if (!path) return;
  unsent += `${toJson(message)}\n`;
  try {
    writeSync((descriptorToWrite ??= open(path, 'a')), unsent);
    unsent = '';
  } catch {
    // The next message tries again.
  }
}

function ownValue(this: Record<string, unknown>, key: string): unknown {
  return this[key];
}

/** `JSON.stringify`, ignoring a `toJSON` that a spec or a library has given to all arrays or objects. */
export const toJson = (value: unknown): string =>
  stringify(value, 'toJSON' in Array.prototype ? ownValue : undefined);

/** Creates a folder in the system's temporary folder or, if that fails, in the project. The caller removes it. */
export function makeTemporaryFolder(): string {
  try {
    return fs.mkdtempSync(
      nodePath.resolve(process.getBuiltinModule('node:os').tmpdir(), 'specdox-'),
    );
  } catch {
    return fs.mkdtempSync(
      nodePath.resolve(fs.existsSync('node_modules') ? 'node_modules' : '.', '.specdox-'),
    );
  }
}
