// Predicates, nouns and refinements are words that no object can list, so a Proxy answers for them.
import { isProbe } from '../table/table.js';

export function withAnyWord<T extends object>(target: T, answer: (word: string) => unknown): T {
  return new Proxy(target, {
    get: (_, word): unknown =>
      typeof word === 'symbol' || isProbe(word) ? Reflect.get(target, word) : answer(word),
  });
}
