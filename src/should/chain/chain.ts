// Reads a chain word by word. A word of the chain leads to a further step; any other word names a
// definition, and its call ends the chain in run.ts.
import { UsageError } from '../../base/index.js';
import { captureSite } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { countOf, identity } from '../matchers/index.js';
import { predicate, yielding } from '../matchers/predicate.js';
import { currentRecord, processRecord } from '../record/check-record.js';
import type { MatcherDefinition, Msg, ValueType } from '../table/definition.js';
import { checkSignature } from '../table/refusals.js';
import { findMatcher, matcherNames, withAnyWord } from '../table/table.js';
import {
  aNumber,
  type AnyFunction,
  aString,
  matcherMakers,
  optionsOf,
} from '../table/value-types.js';
import { isMatcher, type MatcherPattern, matcherValue, QUESTION } from './matcher-value.js';
import { blame, type Mode } from './modes.js';
import { type ChainStep, NO_WORDS, Opening, type Wording } from './opening.js';
import { runCheck } from './run.js';

/** A chain of the export `a` has no mode and no subject, and ends in a matcher value. */
type Link = ChainStep & { readonly mode: Mode | undefined };

/** Starts a chain about `subject`. `called` is the function that the user called for it. */
export function startChain(
  subject: unknown,
  mode: Mode,
  called: (...args: never[]) => unknown,
): unknown {
  const record = currentRecord();
  const { chains } = record.guards;
  const site = chains.wantsSites ? captureSite(1, called) : undefined;
  const opening = new Opening(mode.name, subject, record, site);
  chains.add(opening);
  return chainAt({ opening, wording: NO_WORDS, mode });
}

/** The built-in matcher names, so that the `in` operator and completion in a REPL find them on a chain. */
const LISTED = Object.fromEntries(matcherNames(processRecord).map((name) => [name, undefined]));

/** The chain object that the user holds. With `call`, it can also be called, as `be` and `have` can. */
function chainAt(link: Link, call?: (link: Link, args: unknown[]) => unknown): object {
  link.opening.reach(link.wording);
  const target = call
    ? (...args: unknown[]) => call(link, args)
    : (Object.create(LISTED) as object);
  Reflect.set(target, Symbol.for('nodejs.util.inspect.custom'), () => 'should(…)');
  const chain = withAnyWord(target, (word) => read(link, word));
  if (!link.mode) matcherMakers.add(chain);
  return chain;
}

/** The link after `text`, which is a word with its dot, or the brackets of a call. */
function after(link: Link, text: string, changes?: Partial<Wording>): Link {
  return { ...link, wording: { ...link.wording, ...changes, words: link.wording.words + text } };
}

function read(link: Link, word: string): unknown {
  const { negated } = link.wording;
  switch (word) {
    case 'not':
      return chainAt(after(link, '.not', { negated: !negated }));
    case 'be':
      return chainAt(after(link, '.be', { verb: 'be' }), callBe);
    case 'have':
      return chainAt(after(link, '.have', { verb: 'have' }), callHave);
    case 'a':
    case 'an':
      return chainAt(after(link, `.${word}`), callArticle);
    case 'eventually':
      if (!link.mode) {
        misuse(link, 'a matcher value cannot wait: write should(…).eventually.pass(…)');
      }
      return chainAt(after(link, '.eventually', { patience: { throughout: negated } }), callWait);
    case 'blaming':
    case 'messaging':
      return (...args: unknown[]) => callBlaming(link, word, args);
    case 'pass':
      return ending(link, word, (...args) => callPass(link, args));
    default:
      return readMatcher(link, word);
  }
}

/** Filler words of other libraries. Here they would be predicates, so a word after one is a UsageError. */
const FOREIGN_FILLERS = new Set(['to', 'is', 'has', 'been', 'that', 'and', 'with', 'deep', 'at']);

function readMatcher(link: Link, word: string): AnyFunction {
  const matcher = findMatcher(word, link.mode ? link.opening.record : currentRecord());
  const { verb } = link.wording;
  const definition = matcher?.yields ? yielding(matcher, verb) : (matcher ?? predicate(word, verb));
  const call = ending(link, word, (...args) => end(link, definition, args));
  if (matcher || !FOREIGN_FILLERS.has(word)) return call;
  return withAnyWord(call, (next) =>
    next in call && next !== 'length'
      ? Reflect.get(call, next)
      : misuse(link, `'${word}' is not a word of the chain: leave it out`),
  );
}

/** Returns `call`, after recording that it must be called, so that a forgotten `()` is reported. */
function ending({ opening, wording, mode }: Link, word: string, call: AnyFunction): AnyFunction {
  if (mode) opening.awaitCall(wording, word);
  else matcherMakers.add(Object.defineProperty(call, 'name', { value: `a.${word}` }));
  return call;
}

function end(
  link: Link,
  definition: MatcherDefinition,
  args: readonly unknown[],
  msgs: readonly Msg[] = [],
  negated = link.wording.negated,
): unknown {
  const question = { definition, args, msgs, negated };
  return link.mode ? runCheck(link, question, link.mode) : matcherValue(question);
}

function endWithValue(link: Link, value: MatcherPattern): unknown {
  const { definition, args, msgs, negated } = value[QUESTION];
  return end(link, definition, args, msgs, negated !== link.wording.negated);
}

const aMatcher: ValueType = {
  name: 'a matcher, such as a.above(3) or a.satisfy(fn),',
  is: isMatcher,
};

function callPass(link: Link, args: unknown[]): unknown {
  accept(link, 'pass', aMatcher, args);
  const verb = link.wording.verb ?? 'be';
  return endWithValue(after(link, '.pass', { verb }), args[0] as MatcherPattern);
}

function callBe(link: Link, args: unknown[]): unknown {
  const [expected] = args;
  if (isMatcher(expected) && args.length === 1) return endWithValue(link, expected);
  return end(link, identity, args);
}

/** `have(matcher)` applies the matcher. After `have(n)`, any word is a noun to count. */
function callHave(link: Link, args: unknown[]): unknown {
  const [count] = args;
  if (isMatcher(count) && args.length === 1) return endWithValue(link, count);
  const counted = after(link, '(…)');
  link.opening.reach(counted.wording);
  return withAnyWord({}, (name) =>
    ending(counted, name, (...given) => end(counted, countOf, args, [{ name, args: given }])),
  );
}

function callArticle(link: Link, [type]: unknown[]): never {
  const name = typeof type === 'function' ? type.name : show(type);
  const meant = typeof type === 'string' ? type.replace(/^./, (c) => c.toUpperCase()) : name;
  return misuse(link, `a and an are only fillers: write .be.kindOf(${meant})`);
}

const aDuration: ValueType = {
  name: '',
  is: (value) => aNumber.is(value) && (value as number) >= 0,
};
const aPatience = optionsOf('{ timeout, interval } in milliseconds', {
  timeout: aDuration,
  interval: aDuration,
});

function callWait(link: Link, args: unknown[]): object {
  accept(link, 'eventually', aPatience, args);
  const patience = { ...link.wording.patience, ...(args[0] as object) };
  return chainAt(after(link, '(…)', { patience }));
}

function callBlaming(link: Link, word: string, args: unknown[]): object {
  accept(link, word, aString, args);
  const text = [link.wording.blame, args[0]].filter(Boolean).join(': ');
  return chainAt(after(link, `.${word}(…)`, { blame: text }));
}

/** Ends the chain with a UsageError, unless `args` is one argument of this kind. */
function accept({ opening }: Link, name: string, kind: ValueType, args: unknown[]): void {
  try {
    checkSignature({ name, args: [kind] }, args);
  } catch (error) {
    opening.close();
    throw blame(error, currentRecord());
  }
}

function misuse({ opening }: Link, message: string): never {
  opening.close();
  throw blame(new UsageError(message), currentRecord());
}

/** The chain that ends in matcher values. */
export const valueChain: unknown = chainAt({
  opening: new Opening('a', undefined, processRecord, undefined),
  wording: NO_WORDS,
  mode: undefined,
});
