import { show } from '../../values/index.js';
import { aCount, isIterable, textOrObject } from '../table/value-types.js';
import { builtIn } from '../table/table.js';
import type { Outcome } from '../types/outcome.js';
import { knownSize, someItem, statedSize } from './items.js';
import { answerOf } from './predicate.js';

export interface SizeMatchers<How> {
  /** Passes when the subject's own `isEmpty` says so, or else when it holds nothing. */
  empty(): Outcome<How>;
  /** Passes when the subject's `length`, or else its `size`, is `count`. */
  length(count: number): Outcome<How>;
}

builtIn('empty', { phrase: 'be empty', subject: textOrObject }, (given, matcher) => {
  if (typeof given === 'string') return given === '';
  const own = ['isEmpty', 'empty'].find((name) =>
    ['boolean', 'function'].includes(typeof Reflect.get(given, name)),
  );
  if (own !== undefined) return answerOf(given, own, [], matcher);
  const size = knownSize(given);
  if (size !== undefined) return size === 0;
  if (!isIterable(given)) {
    return matcher.refuse(
      `${show(given)} has no isEmpty, length or size: check the collection inside it`,
    );
  }
  return !someItem(given, matcher, (first) => {
    matcher.positiveMsg = () => `expected ${show(given)} to be empty, but it gave ${show(first)}`;
    return true;
  });
});

builtIn(
  'length',
  { phrase: 'have length', subject: textOrObject, args: [aCount] },
  (given, matcher, [expected]: [number]) => {
    const length = statedSize(given);
    if (length === undefined) {
      const list = isIterable(given) ? '[...items]' : 'Object.keys(…)';
      matcher.refuse(
        `${show(given)} has no length or size that is a number: write should(${list}).have.length(${expected})`,
      );
    }
    matcher.positiveMsg = () =>
      `expected ${show(given)} to have length ${expected}, but it has length ${length}`;
    return length === expected;
  },
);
