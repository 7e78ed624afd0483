import type { Outcome } from '../types/outcome.js';
import type { Expected, For, KeyOf, Unless } from '../types/subject.js';

type ValueAt<T, Key> = Key extends keyof T ? Expected<T[Key]> : unknown;

interface Members<T, How> {
  /** Passes when the subject has this property, own or inherited, and it equals `value` if one is given. */
  property<Key extends KeyOf<T>>(key: Key, value?: ValueAt<NonNullable<T>, Key>): Outcome<How>;
  /** Passes when the subject has a method of this name. */
  respondTo(name: KeyOf<T>): Outcome<How>;
}

interface Frozen<How> {
  /** Passes when the subject is frozen, as by `Object.freeze`. */
  frozen(): Outcome<How>;
}

export type MemberMatchers<T, How> = Unless<T, null | undefined, Members<T, How>> &
  For<T, object, Frozen<How>>;
