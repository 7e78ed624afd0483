// The words of a chain. Each one leads to a further step, or to a function in endings.ts.
import { UsageError } from '../../base/index.js';
import { captureSite } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { currentRecord, processRecord } from '../record/check-record.js';
import type { Kind } from '../table/definition.js';
import { aNumber, optionsOf } from '../table/kinds.js';
import { globalMatchers, isReserved } from '../table/table.js';
import { answerUnknownWords } from './any-word.js';
import type { Call } from './endings.js';
import {
  STEP,
  accept,
  asValue,
  callBe,
  callHave,
  matcherCall,
  misuse,
  otherCall,
  passCall,
} from './endings.js';
import type { Mode } from './modes.js';
import type { Step } from './step.js';
import { Opening } from './step.js';
import { Wording } from './wording.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

const aText: Kind = { name: 'a string', is: (value) => typeof value === 'string' };
const aDuration: Kind = { name: '', is: (value) => aNumber.is(value) && (value as number) >= 0 };
const aPatience = optionsOf('{ timeout, interval } in milliseconds', {
  timeout: aDuration,
  interval: aDuration,
});

/**
 * `be`, `have` and the like may be called as well as followed by a word. A function of its own with
 * the words for a prototype costs more to make than a Proxy does, so these steps are Proxies.
 */
class CallableStep implements Step, ProxyHandler<Call> {
  constructor(
    readonly opening: Opening,
    readonly wording: Wording,
    private readonly call: (step: Step, args: unknown[]) => unknown,
  ) {}

  get(_: Call, word: string | symbol): unknown {
    if (typeof word === 'string') {
      const definition = globalMatchers.get(word);
      if (definition) return matcherCall(this, definition);
      if (!isReserved(word)) return otherCall(this, word);
    }
    return Reflect.get(new Chain(this), word);
  }

  apply(_: Call, __: unknown, args: unknown[]): unknown {
    return this.call(this, args);
  }
}

const callableTarget: Call = Object.assign(() => undefined, { [INSPECT]: () => 'should(…)' });

const callable = ({ opening }: Step, wording: Wording, call: CallableStep['call']): Call =>
  new Proxy(callableTarget, new CallableStep(opening, opening.reach(wording), call));

const onward = ({ opening }: Step, wording: Wording): Chain =>
  new Chain({ opening, wording: opening.reach(wording) });

function callArticle(step: Step, [type]: unknown[]): never {
  const name = typeof type === 'function' ? type.name : show(type);
  const meant = typeof type === 'string' ? type.replace(/^./, (c) => c.toUpperCase()) : name;
  return misuse(step, new UsageError(`a and an are only fillers: write .be.kindOf(${meant})`));
}

function callEventually(step: Step, args: unknown[]): Chain {
  accept(step, 'eventually', aPatience, args);
  const { wording } = step;
  return onward(
    step,
    wording.with('(…)', { patience: { ...wording.patience, ...(args[0] as object) } }),
  );
}

function blamingCall(step: Step, word: string): Call {
  return (...args) => {
    accept(step, word, aText, args);
    const blame = [step.wording.blame, args[0]].filter(Boolean).join(': ');
    return onward(step, step.wording.with(`.${word}(…)`, { blame }));
  };
}

class Chain {
  readonly [STEP]: Step;

  constructor(step: Step) {
    this[STEP] = step;
  }

  get not(): Chain {
    return onward(this[STEP], this[STEP].wording.not);
  }

  get be(): Call {
    return callable(this[STEP], this[STEP].wording.be, callBe);
  }

  get have(): Call {
    return callable(this[STEP], this[STEP].wording.have, callHave);
  }

  get a(): Call {
    return callable(this[STEP], this[STEP].wording.with('.a'), callArticle);
  }

  get an(): Call {
    return callable(this[STEP], this[STEP].wording.with('.an'), callArticle);
  }

  get eventually(): Call {
    const step = this[STEP];
    if (step.opening.mode === asValue) {
      misuse(
        step,
        new UsageError('a matcher value cannot wait: write should(…).eventually.pass(…)'),
      );
    }
    const patience = { throughout: step.wording.negated };
    return callable(step, step.wording.with('.eventually', { patience }), callEventually);
  }

  get blaming(): Call {
    return blamingCall(this[STEP], 'blaming');
  }

  get messaging(): Call {
    return blamingCall(this[STEP], 'messaging');
  }

  get pass(): Call {
    return passCall(this[STEP]);
  }

  [INSPECT](): string {
    return 'should(…)';
  }

  static {
    // The built-in matchers are getters, which are quicker to reach than a Proxy.
    for (const [name, definition] of globalMatchers) {
      Object.defineProperty(this.prototype, name, {
        enumerable: true,
        get(this: Chain) {
          return matcherCall(this[STEP], definition);
        },
      });
    }
    answerUnknownWords(this, (chain, word) => otherCall(chain[STEP], word));
  }
}

/** Starts a chain about `subject`. `called` is the function that the user called for it. */
export function startChain(
  subject: unknown,
  mode: Mode,
  called: (...args: never[]) => unknown,
): unknown {
  const record = currentRecord();
  const { chains } = record.guards;
  const site = chains.wantsSites ? captureSite(1, called) : undefined;
  const opening = new Opening(subject, mode, record, site, Wording.none);
  chains.add(opening);
  return new Chain(opening);
}

/** The chain that ends in matcher values. */
export const valueChain: unknown = new Chain(
  new Opening(undefined, asValue, processRecord, undefined, Wording.none),
);
