// Refuses a subject that a matcher could say nothing sensible about.
import { abandon, isThenable, UnsuitableSubject } from '../../base/index.js';
import { show } from '../../values/index.js';
import type { Definition } from './definition.js';

export function refusePromise(name: string, promise: PromiseLike<unknown>): never {
  abandon(promise);
  throw new UnsuitableSubject(
    `${name} was asked about a promise, not its value: write should(await …), ` +
      `or await should(…).eventually.${name}(…)`,
  );
}

export function refuseFunction(name: string, subject: unknown): never {
  const called = (subject as { name?: unknown }).name;
  const call = typeof called === 'string' && called !== '' ? `….${called}()` : 'fn()';
  throw new UnsuitableSubject(
    `${name} was asked about ${show(subject)}, not its result: write should(${call})`,
  );
}

export function checkSubject(
  { name, subject: kind, takesPromise, takesFunction, admits }: Definition,
  subject: unknown,
  args: readonly unknown[],
  isNested: boolean,
): void {
  if (admits?.(subject, args, isNested)) return;
  if (!takesPromise && isThenable(subject) && subject !== args[0]) refusePromise(name, subject);
  if (kind?.is(subject) !== false) return;
  if (typeof subject === 'function' && !takesFunction) refuseFunction(name, subject);
  const hint =
    takesFunction && kind.is(() => undefined) ? `: write should(() => …).${name}(…)` : '';
  throw new UnsuitableSubject(
    `${name} needs ${kind.name} as its subject, but got ${show(subject)}${hint}`,
  );
}
