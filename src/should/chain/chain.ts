// The words of a chain. Each one either leads to a further step or returns the function whose call
// ends the chain.
import { UsageError } from '../errors.js';
import { currentLedger } from '../ledger/ledger.js';
import { countOf, identity } from '../matchers/index.js';
import { predicate } from '../matchers/predicate.js';
import { captureSite } from '../place.js';
import { show } from '../show.js';
import { checkSignature } from '../table/arguments.js';
import type { Definition, Kind, Msg } from '../table/definition.js';
import { aNumber, matcherMakers, optionsOf } from '../table/kinds.js';
import { findMatcher, globalMatchers, isProbe } from '../table/table.js';
import { answerUnknownWords } from './any-word.js';
import { NO_MSGS } from './check.js';
import type { Mode } from './modes.js';
import { query } from './modes.js';
import { Opening, Step } from './step.js';
import { MatcherPattern, MatcherValue, QUESTION } from './value.js';
import { blame, verdict } from './verdict.js';

type Call = (...args: unknown[]) => unknown;

const STEP = Symbol('step');
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** The mode of the export `a`, whose chains have no subject and end in a matcher value. */
const asValue: Mode = { ...query, name: 'a' };

const aText: Kind = { name: 'a string', is: (value) => typeof value === 'string' };
const aDuration: Kind = { name: '', is: (value) => aNumber.is(value) && (value as number) >= 0 };
const aPatience = optionsOf('{ timeout, interval } in milliseconds', {
  timeout: aDuration,
  interval: aDuration,
});
const aMatcher: Kind = {
  name: 'a matcher, such as a.above(3) or a.satisfy(fn),',
  is: (value) => value instanceof MatcherPattern,
};

/** Fillers in other libraries. Here they could only be predicates, so no word can follow them. */
const FOREIGN_FILLERS = new Set(['to', 'is', 'has', 'been', 'that', 'and', 'with', 'deep', 'at']);

function misuse({ opening }: Step, error: unknown): never {
  opening.close();
  throw blame(error, currentLedger());
}

function accept(step: Step, name: string, kind: Kind, args: unknown[]): void {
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
  msgs: readonly Msg[],
  negated: boolean,
): unknown {
  return step.opening.mode === asValue
    ? MatcherValue.of(definition, args, msgs, negated)
    : verdict(step, definition, args, msgs, negated);
}

function ending(step: Step, word: string, call: Call): Call {
  if (step.opening.mode === asValue) matcherMakers.add(call);
  else step.opening.awaitCall(step, word);
  return call;
}

const matcherCall = (step: Step, word: string, definition: Definition): Call =>
  ending(step, word, (...args) => end(step, definition, args, NO_MSGS, step.negated));

function endWithValue(step: Step, value: MatcherPattern): unknown {
  const { definition, args, msgs, negated } = value[QUESTION];
  return end(step, definition, args, msgs, negated !== step.negated);
}

function unknownWord(step: Step, word: string): unknown {
  const { opening } = step;
  const custom = findMatcher(word, opening.mode === asValue ? currentLedger() : opening.ledger);
  const call = matcherCall(step, word, custom ?? predicate(word, step.verb));
  if (custom || !FOREIGN_FILLERS.has(word)) return call;
  return new Proxy(call, {
    get: (target, next): unknown =>
      typeof next === 'symbol' || isProbe(next) || (next in target && next !== 'length')
        ? Reflect.get(target, next)
        : misuse(step, new UsageError(`'${word}' is not a word of the chain: leave it out`)),
  });
}

/** `be`, `have` and the like, which may be called as well as followed by a word. */
class CallableStep implements ProxyHandler<Call> {
  static readonly #target: Call = Object.assign(() => undefined, { [INSPECT]: () => 'should(…)' });

  constructor(
    private readonly step: Step,
    private readonly call: (step: Step, args: unknown[]) => unknown,
  ) {}

  static of(step: Step, call: CallableStep['call']): Call {
    return new Proxy(CallableStep.#target, new CallableStep(step, call));
  }

  get(_: Call, word: string | symbol): unknown {
    const definition = globalMatchers.get(word as string);
    if (definition) return matcherCall(this.step, word as string, definition);
    return (new Chain(this.step) as unknown as Record<typeof word, unknown>)[word];
  }

  apply(_: Call, __: unknown, args: unknown[]): unknown {
    return this.call(this.step, args);
  }
}

function callBe(step: Step, args: unknown[]): unknown {
  const [expected] = args;
  if (expected instanceof MatcherPattern && args.length === 1) return endWithValue(step, expected);
  return end(step, identity, args, NO_MSGS, step.negated);
}

function callHave(step: Step, args: unknown[]): unknown {
  const [count] = args;
  if (count instanceof MatcherPattern && args.length === 1) return endWithValue(step, count);
  return new Nouns(step.replacing('have(…)'), args);
}

function callArticle(step: Step, [type]: unknown[]): never {
  const name = typeof type === 'function' ? type.name : show(type);
  const meant = typeof type === 'string' ? type.replace(/^./, (c) => c.toUpperCase()) : name;
  return misuse(step, new UsageError(`a and an are only fillers: write .be.kindOf(${meant})`));
}

function callEventually(step: Step, args: unknown[]): Chain {
  accept(step, 'eventually', aPatience, args);
  const next = step.replacing('eventually(…)');
  next.patience = { throughout: false, ...step.patience, ...(args[0] as object) };
  return new Chain(next);
}

/** After `have(n)`, every word is a noun. */
class Nouns {
  readonly [STEP]: { step: Step; args: unknown[] };

  constructor(step: Step, args: unknown[]) {
    this[STEP] = { step, args };
  }

  static {
    answerUnknownWords(this, ({ [STEP]: { step, args } }, name) =>
      ending(step, name, (...given) =>
        end(step, countOf, args, [{ name, args: given }], step.negated),
      ),
    );
  }
}

/** Its state is under a symbol, since any name could be a predicate's. */
class Chain {
  readonly [STEP]: Step;

  constructor(step: Step) {
    this[STEP] = step;
  }

  get not(): Chain {
    const step = this[STEP].next('not');
    step.negated = !step.negated;
    return new Chain(step);
  }

  get be(): Call {
    const step = this[STEP].next('be');
    step.verb = 'be';
    return CallableStep.of(step, callBe);
  }

  get have(): Call {
    const step = this[STEP].next('have');
    step.verb = 'have';
    return CallableStep.of(step, callHave);
  }

  get a(): Call {
    return CallableStep.of(this[STEP].next('a'), callArticle);
  }

  get an(): Call {
    return CallableStep.of(this[STEP].next('an'), callArticle);
  }

  get eventually(): Call {
    const step = this[STEP].next('eventually');
    if (step.opening.mode === asValue) {
      misuse(
        step,
        new UsageError('a matcher value cannot wait: write should(…).eventually.pass(…)'),
      );
    }
    step.patience = { throughout: step.negated };
    return CallableStep.of(step, callEventually);
  }

  get blaming(): Call {
    return blamingCall(this[STEP], 'blaming');
  }

  get messaging(): Call {
    return blamingCall(this[STEP], 'messaging');
  }

  get pass(): Call {
    const step = this[STEP].next('pass');
    step.verb ??= 'be';
    return ending(this[STEP], 'pass', (...args) => {
      accept(step, 'pass', aMatcher, args);
      return endWithValue(step, args[0] as MatcherPattern);
    });
  }

  [INSPECT](): string {
    return 'should(…)';
  }

  static {
    // The built-in matchers are getters, which are quicker to reach than the Proxy.
    for (const [name, definition] of globalMatchers) {
      Object.defineProperty(this.prototype, name, {
        enumerable: true,
        get(this: Chain) {
          return matcherCall(this[STEP], name, definition);
        },
      });
    }
    answerUnknownWords(this, (chain, word) => unknownWord(chain[STEP], word));
  }
}

function blamingCall(previous: Step, word: string): Call {
  return (...args) => {
    accept(previous, word, aText, args);
    const step = previous.next(`${word}(…)`);
    step.blame = [previous.blame, args[0]].filter(Boolean).join(': ');
    return new Chain(step);
  };
}

/** Starts a chain about `subject`. `called` is the function that the user called for it. */
export function startChain(
  subject: unknown,
  mode: Mode,
  called: (...args: never[]) => unknown,
): unknown {
  const ledger = currentLedger();
  const { guards } = ledger;
  const opening = new Opening(
    subject,
    mode,
    ledger,
    guards.tracesChains ? captureSite(3, called) : undefined,
  );
  guards.opened(opening);
  return new Chain(new Step(opening));
}

/** The chain that ends in matcher values. */
export function valueChain(ledger: Opening['ledger']): unknown {
  const opening = new Opening(undefined, asValue, ledger, undefined);
  opening.isOpen = false;
  return new Chain(new Step(opening));
}
