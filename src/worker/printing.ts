import { tellNow } from './pipe.js';
import { idOfPrinter } from './running-tests.js';

const { StringDecoder } = process.getBuiltinModule('node:string_decoder');
const bytesOf = Buffer.from.bind(Buffer);

/** In bytes. Longer output is sent in parts, which the command can drop one by one. */
const PART = 1 << 16;

/**
 * Sends what specs print through the pipe, so that it stays in order with the results. This replaces `_write`,
 * since specs are free to stub `write`.
 */
export function capturePrinting(): void {
  for (const stream of ['stdout', 'stderr'] as const) {
    const decoder = new StringDecoder();
    const decode = decoder.write.bind(decoder);
    process[stream]._writev = undefined;
    process[stream]._write = (chunk: string | Buffer, encoding, done) => {
      const bytes = typeof chunk === 'string' ? bytesOf(chunk, encoding) : chunk;
      for (let at = 0; at < bytes.length; at += PART) {
        const text = decode(bytes.subarray(at, at + PART));
        tellNow({ type: 'output', stream, text, spec: idOfPrinter() });
      }
      done();
    };
  }
}

const OF_OUR_OWN =
  /^(Module mocking|stripTypeScriptTypes|Test tags|Snapshot testing) is an experimental/;

/** Hides Node's warnings about the experimental features that the command, not the user, has turned on. */
export function dropOwnWarnings(): void {
  for (const print of process.listeners('warning')) {
    process.off('warning', print).on('warning', (warning) => {
      if (!OF_OUR_OWN.test(warning.message)) print(warning);
    });
  }
}
