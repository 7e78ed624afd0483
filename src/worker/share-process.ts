// What a spec file would notice about sharing its process, put right.
import type { Emit, Root } from './internals.js';

type Write = (chunk: unknown, ...rest: unknown[]) => boolean;

/** node:test's own messages to the runner start with this byte, which UTF-8 never holds. */
const RUNNER_MESSAGE = 0xff;

/**
 * Turns what specs print into events, as the runner does for a file in a process of its own.
 * Returns what ends a line that was left unfinished.
 */
export function capturePrinting(emit: Emit, currentFile: () => string | undefined): () => void {
  const lineEnders = (['stdout', 'stderr'] as const).map((name) => {
    const stream = process[name];
    const write = stream.write.bind(stream) as Write;
    const decoder = new TextDecoder();
    let unfinishedLine = '';
    const capture: Write = (chunk, ...rest) => {
      const file = currentFile();
      const encoding = typeof rest[0] === 'string' ? (rest[0] as BufferEncoding) : 'utf8';
      const bytes = typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;
      const isText = bytes instanceof Uint8Array && bytes[0] !== RUNNER_MESSAGE;
      if (file === undefined || !isText) return write(chunk, ...rest);
      const lines = decoder.decode(bytes, { stream: true }).split('\n');
      lines[0] = unfinishedLine + (lines[0] ?? '');
      unfinishedLine = lines.pop() ?? '';
      for (const line of lines) emit(`test:${name}`, { file, message: `${line}\n` });
      const done = rest.at(-1);
      if (typeof done === 'function') process.nextTick(done);
      return true;
    };
    stream.write = capture;
    return () => unfinishedLine !== '' && capture('\n');
  });
  return () => {
    for (const endLine of lineEnders) endLine();
  };
}

/** One file must not end the run of all the others. */
export function forbidExit(): void {
  process.exit = function exit(code) {
    const error = new Error(`process.exit(${code ?? ''}) was called in a process that specs share`);
    Error.captureStackTrace(error, exit);
    throw error;
  };
}

/** Snapshots are stored under a test's full name, which must not hold the suite around its file. */
export function hideFileSuites(root: Root, currentFile: () => string | undefined): void {
  const methods = Object.getPrototypeOf(root.getRunArgs().ctx) as object;
  const original = Object.getOwnPropertyDescriptor(methods, 'fullName');
  Object.defineProperty(methods, 'fullName', {
    get() {
      return String(original?.get?.call(this)).replace(`${currentFile() ?? ''} > `, '');
    },
  });
}
