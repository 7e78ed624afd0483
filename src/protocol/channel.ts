// node:test's only way to attach data to a result is a diagnostic, and every reporter prints those.
// So a specdox reporter names a temporary file in the environment, and specs append lines to it.
import type { Message, SpecMessage } from './messages.js';

// An ESM import of node:fs runs its lazy getters, which every spec process would pay for.
const fs = process.getBuiltinModule('node:fs');
// Taken now, since a spec may mock them.
const { openSync, readSync, writeSync } = fs;
const { stringify } = JSON;

const VARIABLE = 'SPECDOX_CHANNEL';

/** The channel's path, if one of these processes announced it. An outer run's is not ours. */
function announcedBy(...pids: number[]): string | undefined {
  const [, pid, path] = /^(\d+):(.+)$/s.exec(process.env[VARIABLE] ?? '') ?? [];
  return pids.includes(Number(pid)) ? path : undefined;
}

/**
 * Asks the specs in this process, and in those it starts from now on, to send their messages.
 * A reporter must call it when it is imported: when it is called, the first file has started.
 */
export function announce(): void {
  if (announcedBy(process.pid) !== undefined) return;
  const folder = fs.mkdtempSync(`${process.getBuiltinModule('node:os').tmpdir()}/specdox-`);
  const path = `${folder}/messages`;
  fs.writeFileSync(path, '');
  process.env[VARIABLE] = `${process.pid}:${path}`;
  process.on('exit', () => {
    fs.rmSync(folder, { recursive: true, force: true });
  });
}

/** What each inbox has been handed and has not taken, once `skipTheFile` has been called. */
const trays: SpecMessage[][] = [];
let isHandingOver = false;

/**
 * Has the specs in this process hand their messages straight to the inboxes that are open. Call it
 * only if those are all that there will be: any other would miss the messages.
 */
export function skipTheFile(): void {
  isHandingOver = true;
}

/** Each function gives the messages that arrived its way since it was last called. */
export interface Mail {
  handed: () => Message[];
  written: () => Message[];
}

export function openMail(): Mail {
  const path = announcedBy(process.pid);
  const tray: SpecMessage[] = [];
  if (!isHandingOver) trays.push(tray);
  return { handed: () => tray.splice(0), written: path === undefined ? () => [] : reader(path) };
}

function reader(path: string): () => Message[] {
  const descriptor = openSync(path, 'r');
  const buffer = Buffer.allocUnsafe(1 << 16);
  const decoder = new (process.getBuiltinModule('node:string_decoder').StringDecoder)();
  let unfinishedLine = '';
  return () => {
    const messages: Message[] = [];
    // A read that does not fill the buffer has reached the end.
    for (let size = buffer.length; size === buffer.length;) {
      size = readSync(descriptor, buffer, 0, buffer.length, null);
      if (size === 0) break;
      const lines = decoder.write(buffer.subarray(0, size)).split('\n');
      lines[0] = unfinishedLine + (lines[0] ?? '');
      unfinishedLine = lines.pop() ?? '';
      for (const line of lines) messages.push(JSON.parse(line) as Message);
    }
    return messages;
  };
}

// Read now, since a spec may replace the environment.
const inheritedPath = announcedBy(process.ppid);
let outbox: number | undefined;

const outboxPath = (): string | undefined => announcedBy(process.pid) ?? inheritedPath;

/** Whether a specdox reporter is listening. */
export const isHeard = (): boolean => outboxPath() !== undefined;

/** Does nothing unless a specdox reporter is listening. */
export function send(message: Message): void {
  if (isHandingOver && message.type === 'spec') {
    // Each reporter adds to the notes that it is given.
    for (const tray of trays) tray.push({ ...message, notes: [...message.notes] });
    return;
  }
  if (outbox === undefined) {
    const path = outboxPath();
    if (path === undefined || !fs.existsSync(path)) return;
    outbox = openSync(path, 'a');
  }
  writeSync(outbox, `${stringify(message)}\n`);
}
