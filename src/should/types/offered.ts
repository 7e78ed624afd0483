// Which matchers a subject is offered. A subject's type is classified once, and its words are looked up:
// asking each matcher whether it suits would cost the compiler many times as much.
import type { Sized } from '../matchers/items.js';
import type { OwnWords } from './custom.js';
import type { Callable, Nil } from './subject.js';

/** Words that are newer than 0.1.1, and so give way to a custom matcher or a predicate. */
type Yielding = Universal | OfLists | OfMocks | Snapshots | 'keys' | 'includeAll';
type Universal = 'resemble' | 'null' | 'undefined' | 'defined' | 'oneOf';
type OfLists = 'members' | 'all';
type OfMocks = 'lastCalledWith' | 'nthCalledWith' | 'returned';
type Snapshots = 'matchSnapshot' | 'matchInlineSnapshot';
type Free<Words> = Exclude<Words, OwnWords>;

type AnyValue = 'equal' | 'nil' | 'satisfy' | Free<Universal>;
type Members = 'property' | 'respondTo';
type Plain = AnyValue | 'truthy' | 'falsy' | Free<Snapshots>;
type Data = Plain | Members;
type Order = 'above' | 'below' | 'atLeast' | 'atMost' | 'within';
type Content = Data | 'match' | 'include' | 'empty' | Free<'includeAll'>;
type Sequence = 'startWith' | 'endWith' | 'length';
type Objects = Content | 'frozen';
type Booleans = 'true' | 'false';
type Lists = Free<OfLists>;
type Keys = Free<'keys'>;
type EveryValue = Objects | Sequence | Order | Booleans | Lists | Keys | 'close';

type Mocks = 'called' | 'calledTimes' | 'calledWith' | Free<OfMocks>;
type Actions = 'raise' | 'throw' | 'output' | 'change';
type Settling = 'resolve' | 'reject';
type EveryAction = Mocks | Actions | Settling | 'eventually';

type ObjectWords<T> =
  | Objects
  | Keys
  | (T extends Iterable<unknown> ? Lists : never)
  | (T extends Sized ? 'length' : { length: number } extends T ? 'length' : never)
  // A type as wide as `object` or `{}` gets every value matcher.
  | (Callable extends T
      ? EveryValue
      : string extends T
        ? EveryValue
        : number extends T
          ? EveryValue
          : never);

/** The words for each member of `T`. Only a promise or `never` lacks `equal`, which is a cheap test for both. */
// prettier-ignore
export type WordsOfEach<T> =
  T extends string ? Content | Sequence | Order
  : T extends number ? Data | Order | 'close'
  : T extends Nil ? Plain
  : T extends boolean ? Data | Booleans
  : T extends readonly unknown[] ? Objects | Sequence | Lists
  : T extends Callable ? AnyValue | Members | 'frozen' | (keyof T extends never ? never : 'match')
  : T extends PromiseLike<unknown> ? (keyof T extends keyof Promise<unknown> ? never : Members | 'match')
  : T extends bigint ? Data | Order
  : T extends symbol ? Data
  : T extends Date ? ObjectWords<T> | Order
  : ObjectWords<T>;

/** The value matchers that suit any member of `T`. A variable narrowed to nil may have been set since, so gets more. */
// prettier-ignore
export type ValueWords<T> =
  'respondTo' extends WordsOfEach<T> ? WordsOfEach<T>
  : [T] extends [never] ? EveryValue | EveryAction
  : WordsOfEach<T> | ([T] extends [Nil] ? Booleans | Mocks : never);

type SettlingWords<Result> =
  Result extends PromiseLike<unknown>
    ? Settling
    : PromiseLike<unknown> extends Result
      ? Settling
      : never;

/** The words about functions and promises that suit any member of `T`. */
// prettier-ignore
type ActionWords<T> =
  T extends Callable ? Mocks | 'eventually' | (T extends () => infer Result ? Actions | SettlingWords<Result> : never)
  : T extends PromiseLike<unknown> ? Settling | 'eventually'
  : Callable extends T ? EveryAction
  : never;

type Grammar = 'not' | 'be' | 'have' | 'a' | 'an' | 'pass' | 'blaming' | 'messaging';

/** Every word for a subject. `Value` is its type for value matchers, and `Source` for function and promise matchers. */
export type Suiting<Value, Source> =
  Grammar | 'instanceOf' | 'kindOf' | ValueWords<Value> | ActionWords<Source>;

/** Words that are never predicates. */
export type Taken =
  // eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- users add to it
  Exclude<Suiting<unknown, unknown>, Yielding> | OwnWords | 'then' | 'catch' | 'finally';
