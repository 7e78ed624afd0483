import { errorClassNamed } from '../../base/index.js';
import type { Packed } from '../../protocol/index.js';

/** Rebuilds what a spec threw, as node:test does for its reporters. */
export function unpack(packed: Packed): unknown {
  if (typeof packed === 'string') {
    return process.getBuiltinModule('node:v8').deserialize(Buffer.from(packed, 'base64'));
  }
  const error = new Error();
  for (const [key, value, enumerable] of packed.properties) {
    const descriptor = { value: unpack(value), enumerable, writable: true, configurable: true };
    Object.defineProperty(error, key, descriptor);
  }
  return Object.setPrototypeOf(error, errorClassNamed(error.name).prototype);
}
