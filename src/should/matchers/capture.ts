// Captures what one function prints. The streams are shared with concurrent specs and with node:test's
// own reporting, so a write is taken only if it comes from that function's async context.
import { AsyncLocalStorage } from 'node:async_hooks';
import { isThenable } from '../../base/index.js';

export interface CapturedOutput {
  stdout: string;
  stderr: string;
}

type StreamName = keyof CapturedOutput;
type Write = (chunk: string | Uint8Array, ...rest: unknown[]) => boolean;
interface Capture {
  chunks: Record<StreamName, Uint8Array[]>;
  isOpen: boolean;
}

const captures = new AsyncLocalStorage<Capture>();
let openCaptures = 0;
let restorers: (() => void)[] = [];

function divert(name: StreamName): () => void {
  const stream = process[name];
  const own = Object.getOwnPropertyDescriptor(stream, 'write');
  const write = stream.write.bind(stream) as Write;
  const diverted: Write = (chunk, ...rest) => {
    const capture = captures.getStore();
    if (!capture?.isOpen) return write(chunk, ...rest);
    const encoding = typeof rest[0] === 'string' ? (rest[0] as BufferEncoding) : undefined;
    capture.chunks[name].push(
      typeof chunk === 'string' ? Buffer.from(chunk, encoding) : Buffer.from(chunk),
    );
    const callback = rest.at(-1);
    if (typeof callback === 'function') process.nextTick(callback, null);
    return true;
  };
  stream.write = diverted;
  return () => {
    if (own) Object.defineProperty(stream, 'write', own);
    else Reflect.deleteProperty(stream, 'write');
  };
}

export function capturePrinted(action: () => unknown): CapturedOutput | Promise<CapturedOutput> {
  const capture: Capture = { chunks: { stdout: [], stderr: [] }, isOpen: true };
  if (openCaptures++ === 0) restorers = [divert('stdout'), divert('stderr')];
  const close = (): void => {
    capture.isOpen = false;
    if (--openCaptures === 0) for (const restore of restorers) restore();
  };
  const text = (name: StreamName): string => Buffer.concat(capture.chunks[name]).toString();
  const printed = (): CapturedOutput => ({ stdout: text('stdout'), stderr: text('stderr') });

  let returned: unknown;
  try {
    returned = captures.run(capture, action);
  } finally {
    if (!isThenable(returned)) close();
  }
  return isThenable(returned) ? Promise.resolve(returned).finally(close).then(printed) : printed();
}
