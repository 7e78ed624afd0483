// Builds a terse check, with its `.not` and `.query`, from a mapping to one `should` call.
import { UsageError } from '../../base/index.js';
import { Caller } from '../../dsl/index.js';
import { blame, query, startChain, throwing } from '../../should/index.js';
import { show } from '../../values/index.js';
import { respell } from './spelling.js';

/** `should(subject).matcher(...args)`. */
export interface ChainCall {
  subject: unknown;
  matcher: string;
  args: unknown[];
  /** The matcher's own name, if it came as a value. */
  name?: string;
}

/** One call of a check. */
export interface CheckCall {
  /** As it was written: `Eq` or `Eq.not`. */
  word: string;
  refuse(complaint: string, advice?: string): never;
}

export interface Mapping {
  /** The arguments before the message, for advice. */
  form: string;
  /** How many of the given arguments come before the optional message. */
  count: (args: unknown[]) => number;
  ask: (operands: unknown[], call: CheckCall) => ChainCall;
}

type Chain = { not: Chain; blaming(text: string): Chain } & Record<string, unknown>;
type Checker = (...args: unknown[]) => unknown;

function checker(word: string, { form, count, ask }: Mapping): Checker {
  const mode = { ...(word.endsWith('.query') ? query : throwing), name: word };
  const negated = word.endsWith('.not');
  const call: CheckCall = {
    word,
    refuse(complaint, advice = `write ${word}(${form}, message?)`) {
      throw blame(new UsageError(`${word} ${complaint}: ${advice}`), new Caller().record);
    },
  };
  return function check(...given) {
    const wanted = count(given);
    const message = given[wanted];
    if (given.length < wanted || given.length > wanted + 1) {
      const amount = given.length < wanted ? 'few' : 'many';
      call.refuse(`was given too ${amount} arguments (${given.length})`);
    }
    if (given.length > wanted && typeof message !== 'string') {
      call.refuse(`was given ${show(message)} where only a message may stand`);
    }
    const { subject, matcher, args, name = matcher } = ask(given.slice(0, wanted), call);
    let chain = startChain(subject, mode, check) as Chain;
    if (typeof message === 'string' && message !== '') chain = chain.blaming(message);
    if (negated) chain = chain.not;
    try {
      return (chain[matcher] as Checker)(...args);
    } catch (thrown) {
      respell(thrown, word, name);
      throw thrown;
    }
  };
}

/** A getter for `T.not` or `T.query`. A test that reads one and never calls it fails. */
function variant(word: string, mapping: Mapping): PropertyDescriptor {
  const check = checker(word, mapping);
  const complaint = `${word} was never called: write ${word}(${mapping.form})`;
  return { get: () => new Caller().mustCall(check, complaint) };
}

export function defineCheck(word: string, mapping: Mapping): unknown {
  return Object.defineProperties(checker(word, mapping), {
    not: variant(`${word}.not`, mapping),
    query: variant(`${word}.query`, mapping),
  });
}
