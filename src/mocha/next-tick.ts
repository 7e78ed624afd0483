// node:test reports through streams, which stall for good when a fake `process.nextTick` swallows
// one of their callbacks. Mocha suites often keep fake timers on from one test to the next, so a fake
// is set aside whenever no test or hook is running.
import { realTime } from '../should/promises.js';

const original: unknown = Reflect.get(process, 'nextTick');
let fake: unknown;

export function setFakeTickAside(): void {
  const current: unknown = Reflect.get(process, 'nextTick');
  if (current === original || current === realTime.nextTick) return;
  fake = current;
  Reflect.set(process, 'nextTick', realTime.nextTick);
}

/** Does nothing if the suite has restored or replaced `process.nextTick` in the meantime. */
export function putFakeTickBack(): void {
  if (Reflect.get(process, 'nextTick') === realTime.nextTick)
    Reflect.set(process, 'nextTick', fake);
}
