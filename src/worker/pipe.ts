// The worker's pipes to and from the command. Writes are synchronous, and use functions that are saved before any
// spec loads, so no fake clock, stubbed stream or mocked file system can stop them.
import { fs, timers, util } from '../base/index.js';
import { blockingWriter } from '../node-test/index.js';
import {
  FROM_COMMAND,
  type Task,
  TO_COMMAND,
  toJson,
  type WorkerMessage,
} from '../protocol/index.js';

const { parse } = JSON;
const kill = process.kill.bind(process, process.pid, 'SIGKILL');

const write = blockingWriter(TO_COMMAND, (error) => {
  // A failed write means that the command has exited.
  if (error) kill();
});

let queued: WorkerMessage[] = [];
let isScheduled = false;

/** Falls back to `util.inspect`: a test's options, such as `skip`, and its logged data may not be valid JSON. */
function jsonOf(message: WorkerMessage): string {
  try {
    return toJson(message);
  } catch {
    const fields = Object.entries((message as { data: object }).data).map(([key, value]) => {
      const isPlain = key === 'details' || /^(string|number|boolean|undefined)$/.test(typeof value);
      return [key, isPlain ? (value as unknown) : util.inspect(value)];
    });
    return toJson({ type: message.type, data: Object.fromEntries(fields) as object });
  }
}

export function flush(): void {
  if (queued.length === 0) return;
  let line;
  try {
    line = toJson(queued);
  } catch {
    line = `[${queued.map(jsonOf).join()}]`;
  }
  write(`${line}\n`);
  queued = [];
}

/** Queues a message. The queue is sent by `setImmediate`, or sooner by `flush`. */
export function tell(message: WorkerMessage): void {
  queued.push(message);
  if (isScheduled) return;
  isScheduled = true;
  timers.setImmediate(() => {
    isScheduled = false;
    flush();
  });
}

export function tellNow(message: WorkerMessage): void {
  queued.push(message);
  flush();
}

/** Blocks until the command sends a task. Returns undefined if the command has closed the pipe. */
export function readTask(): Task | undefined {
  const chunks: Buffer[] = [];
  while (chunks.at(-1)?.at(-1) !== '\n'.charCodeAt(0)) {
    const buffer = Buffer.allocUnsafe(1 << 16);
    const size = fs.readSync(FROM_COMMAND, buffer);
    if (size === 0) return undefined;
    chunks.push(buffer.subarray(0, size));
  }
  return parse(Buffer.concat(chunks).toString()) as Task;
}

/** Sends a question, and waits for the command's yes or no. */
export function ask(question: WorkerMessage): boolean {
  tellNow(question);
  const answer = Buffer.alloc(1);
  try {
    fs.readSync(FROM_COMMAND, answer);
  } catch {
    // The file system is mocked. The answer is read with the next question.
  }
  return answer[0] === 1;
}
