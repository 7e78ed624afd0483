// Calls the function of a test or hook by jest's rules.
import { isThenable, timers, types } from '../../../base/index.js';
import { restack } from '../../../failure/index.js';
import type { AnyFunction } from '../../../should/index.js';
import { show } from '../../../values/index.js';
import type { Jest } from '../packages.js';

function callWithDone(fn: AnyFunction, self: object): Promise<void> {
  return new Promise((resolve, reject) => {
    let state: 'waiting' | 'called' | 'settled' = 'waiting';
    let returned: unknown = undefined;
    const done = (reason?: unknown): void => {
      const wrap = (): Error => restack(new Error(`done got ${show(reason)}`));
      const failure = types.isNativeError(reason) ? reason : reason ? wrap() : undefined;
      if (state === 'settled' && failure) throw failure;
      if (state === 'called') reject(restack(new Error('done was called more than once')));
      if (state !== 'waiting') return;
      state = 'called';
      // `done` may be called before the function has returned.
      timers.queueMicrotask(() => {
        state = 'settled';
        const both = 'A test or hook may take done or return a promise, but not both';
        if (returned !== undefined) reject(new Error(both));
        else if (failure) reject(failure);
        else resolve();
      });
    };
    returned = Reflect.apply(fn, self, [done]);
  });
}

/**
 * jest-circus awaits many things between two steps, so the promises that one step leaves unawaited
 * have often settled before the next. Suites rely on that, so the same number of microtasks pass here.
 */
export async function pause(jest: Jest): Promise<void> {
  for (let left = jest.major < 30 ? 14 : 18; left > 0; left--) await (undefined as unknown);
}

export async function callByJest(
  jest: Jest,
  fn: AnyFunction,
  self: object,
  isHook: boolean,
): Promise<void> {
  await pause(jest);
  if (fn.length > 0) return callWithDone(fn, self);
  const isGenerator = types.isGeneratorFunction(fn) && !types.isAsyncFunction(fn);
  const returned: unknown = Reflect.apply(isGenerator ? jest.load('co').wrap(fn) : fn, self, []);
  if (isThenable(returned)) await returned;
  else if (!isHook && returned !== undefined)
    throw new Error(`A test may return only a promise or nothing, not ${show(returned)}`);
}
