// The functions whose call ends a chain.
import { UsageError } from '../../base/index.js';
import { currentRecord } from '../record/check-record.js';
import { countOf, identity } from '../matchers/index.js';
import { predicate } from '../matchers/predicate.js';
import { checkSignature } from '../table/arguments.js';
import type { Definition, Kind } from '../table/definition.js';
import { matcherMakers } from '../table/kinds.js';
import { findMatcher, isProbe } from '../table/table.js';
import { answerUnknownWords } from './any-word.js';
import { blame } from './blame.js';
import { NO_MSGS } from './check.js';
import type { Mode } from './modes.js';
import { query } from './modes.js';
import type { Step } from './step.js';
import { MatcherPattern, MatcherValue, QUESTION } from './value.js';
import { passesAtSight, verdict } from './verdict.js';

export type Call = (...args: unknown[]) => unknown;

/** Where the objects of a chain keep their state, since any name could be a predicate's. */
export const STEP = Symbol('step');

/** The mode of the export `a`, whose chains have no subject and end in a matcher value. */
export const asValue: Mode = { ...query, name: 'a' };

/** Ends the chain with a UsageError. */
export function misuse({ opening }: Step, error: unknown): never {
  opening.close();
  throw blame(error, currentRecord());
}

/** Ends the chain with a UsageError, unless `args` is one argument of this kind. */
export function accept(step: Step, name: string, kind: Kind, args: unknown[]): void {
  try {
    checkSignature({ name, args: [kind] }, args);
  } catch (error) {
    misuse(step, error);
  }
}

function end(
  step: Step,
  definition: Definition,
  args: readonly unknown[],
  msgs = NO_MSGS,
  negated = step.wording.negated,
): unknown {
  return step.opening.mode === asValue
    ? MatcherValue.of(definition, args, msgs, negated)
    : verdict(step, definition, args, msgs, negated);
}

function ending({ opening, wording }: Step, word: string, call: Call): Call {
  if (opening.mode === asValue) matcherMakers.add(call);
  else opening.awaitCall(wording, word);
  return call;
}

/** Takes the arguments spread, so that a check which passes at sight makes no array of them. */
const endWith = (step: Step, definition: Definition, ...args: unknown[]): unknown =>
  end(step, definition, args);

export const matcherCall = (step: Step, definition: Definition): Call =>
  ending(step, definition.name, (...args) =>
    args.length === 1 && passesAtSight(step, definition, args[0])
      ? undefined
      : endWith(step, definition, ...args),
  );

function endWithValue(step: Step, value: MatcherPattern): unknown {
  const { definition, args, msgs, negated } = value[QUESTION];
  return end(step, definition, args, msgs, negated !== step.wording.negated);
}

const aMatcher: Kind = {
  name: 'a matcher, such as a.above(3) or a.satisfy(fn),',
  is: (value) => value instanceof MatcherPattern,
};

export const passCall = ({ opening, wording }: Step): Call =>
  ending({ opening, wording }, 'pass', (...args) => {
    const step = { opening, wording: wording.with('.pass', { verb: wording.verb ?? 'be' }) };
    accept(step, 'pass', aMatcher, args);
    return endWithValue(step, args[0] as MatcherPattern);
  });

/** Fillers in other libraries. Here they could only be predicates, so no word can follow them. */
const FOREIGN_FILLERS = new Set(['to', 'is', 'has', 'been', 'that', 'and', 'with', 'deep', 'at']);

/** For a word that is not the chain's own: a custom matcher, or else a predicate. */
export function otherCall(step: Step, word: string): Call {
  const { opening, wording } = step;
  const custom = findMatcher(word, opening.mode === asValue ? currentRecord() : opening.record);
  const call = matcherCall(step, custom ?? predicate(word, wording.verb));
  if (custom || !FOREIGN_FILLERS.has(word)) return call;
  return new Proxy(call, {
    get: (target, next): unknown =>
      typeof next === 'symbol' || isProbe(next) || (next in target && next !== 'length')
        ? Reflect.get(target, next)
        : misuse(step, new UsageError(`'${word}' is not a word of the chain: leave it out`)),
  });
}

export function callBe(step: Step, args: unknown[]): unknown {
  const [expected] = args;
  if (expected instanceof MatcherPattern && args.length === 1) return endWithValue(step, expected);
  return end(step, identity, args);
}

/** After `have(n)`, every word is a noun. */
class Nouns {
  readonly [STEP]: { step: Step; args: unknown[] };

  constructor(step: Step, args: unknown[]) {
    this[STEP] = { step, args };
  }

  static {
    answerUnknownWords(this, ({ [STEP]: { step, args } }, name) =>
      ending(step, name, (...given) => end(step, countOf, args, [{ name, args: given }])),
    );
  }
}

export function callHave(step: Step, args: unknown[]): unknown {
  const [count] = args;
  if (count instanceof MatcherPattern && args.length === 1) return endWithValue(step, count);
  const { opening, wording } = step;
  return new Nouns({ opening, wording: opening.reach(wording.with('(…)')) }, args);
}
