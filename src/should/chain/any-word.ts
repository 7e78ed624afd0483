// Predicates, nouns and refinements are words that no class can list. A Proxy answers for them, but
// making one for each check would cost more than the check. So there is one for each class, behind
// its prototype, where only the words that the class lacks reach it.
import { isProbe } from '../table/table.js';

export function answerUnknownWords<T extends object>(
  { prototype }: { prototype: T },
  answer: (instance: T, word: string) => unknown,
): void {
  const inherited = Object.create(Object.getPrototypeOf(prototype) as object) as object;
  const fallback = new Proxy(inherited, {
    get: (target, word, instance: T): unknown =>
      typeof word === 'symbol' || isProbe(word) || word in target || instance === prototype
        ? Reflect.get(target, word, instance)
        : answer(instance, word),
  });
  Object.setPrototypeOf(prototype, fallback);
}
