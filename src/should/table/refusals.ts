// Refuses the subjects and arguments with which a check would make no sense, also under `not`.
import {
  abandon,
  isThenable,
  nearest,
  types,
  UnsuitableSubject,
  UsageError,
} from '../../base/index.js';
import { show } from '../../values/index.js';
import { Choices } from '../fuzz.js';
import type { MatcherDefinition, Msg, ValueType } from './definition.js';
import { isNil, matcherMakers } from './value-types.js';

type Signature = Pick<MatcherDefinition, 'name' | 'args' | 'optional' | 'rest'>;

function refuseCount({ name, args = [], optional = [] }: Signature, given: number): never {
  const missing = args[given];
  const form = `.${name}(${args.map((kind) => `<${kind.name}>`).join(', ')})`;
  if (missing) throw new UsageError(`${name} needs ${missing.name} as an argument: write ${form}`);
  const most = args.length + optional.length;
  const takes = ['no arguments', 'one argument'][most] ?? `${most} arguments`;
  throw new UsageError(
    `${name} takes ${optional.length > 0 ? 'at most ' : ''}${takes}, but got ${given}: write ` +
      `${form}. To add a message, put .blaming(text) before it`,
  );
}

export function refusePromised(name: string, argument: PromiseLike<unknown>): never {
  abandon(argument);
  throw new UsageError(`${name} was given a promise: write .${name}(await …)`);
}

function refuseArgument(name: string, kind: ValueType, value: unknown): never {
  if (isThenable(value)) refusePromised(name, value);
  if (matcherMakers.has(value as object)) {
    throw new UsageError(`${name} was given a matcher that was not called: add () after its name`);
  }
  if (value instanceof Choices) {
    throw new UsageError(
      `${name} needs ${kind.name}, not the choices of a fuzz: write .be.oneOf([…]) or .be.within(low, high)`,
    );
  }
  const hint = value === undefined ? '. Is a name misspelt, or an import missing?' : '';
  throw new UsageError(`${name} needs ${kind.name} as its argument, but got ${show(value)}${hint}`);
}

export function checkSignature(signature: Signature, given: readonly unknown[]): void {
  const { args, optional, rest } = signature;
  if (args === undefined) return;
  if (given.length < args.length) refuseCount(signature, given.length);
  for (let index = 0; index < given.length; index++) {
    const kind = index < args.length ? args[index] : (optional?.[index - args.length] ?? rest);
    if (kind === undefined) refuseCount(signature, given.length);
    if (!kind.is(given[index])) refuseArgument(signature.name, kind, given[index]);
  }
}

export function checkArguments(definition: MatcherDefinition, args: readonly unknown[]): void {
  // The word may turn out to be a predicate, which takes other arguments.
  if (definition.choose) return;
  checkSignature(definition, args);
  const complaint = definition.senseless?.(args as never);
  if (complaint !== undefined) throw new UsageError(complaint);
}

/** A custom matcher that declares nothing accepts any call; its body reads them from `msgs`. */
export function checkRefinement(definition: MatcherDefinition, { name, args }: Msg): void {
  const { refinements } = definition;
  if (refinements === undefined) return;
  if (Object.hasOwn(refinements, name)) {
    checkSignature({ name, args: refinements[name] ?? [] }, args);
    return;
  }
  const near = nearest(name, Object.keys(refinements));
  throw new UsageError(
    `.${name}() cannot follow ${definition.name}(…)${near ? `. Did you mean .${near}()?` : ''}`,
  );
}

export function refusePromise(name: string, promise: PromiseLike<unknown>): never {
  abandon(promise);
  throw new UnsuitableSubject(
    `${name} was asked about a promise, not its value: write should(await …), ` +
      `or await should(…).eventually.${name}(…)`,
  );
}

export function refuseFunction(name: string, subject: unknown): never {
  const called = (subject as { name?: unknown }).name;
  const call = typeof called === 'string' && called !== '' ? `….${called}()` : 'fn()';
  throw new UnsuitableSubject(
    `${name} was asked about ${show(subject)}, not its result: write should(${call})`,
  );
}

export function checkSubject(
  { name, subject: kind, takesPromise, takesFunction, admits }: MatcherDefinition,
  subject: unknown,
  args: readonly unknown[],
  isNested: boolean,
): void {
  if (admits?.(subject, args, isNested)) return;
  if (!takesPromise && isThenable(subject) && subject !== args[0]) refusePromise(name, subject);
  if (kind?.is(subject) !== false) return;
  if (typeof subject === 'function' && !takesFunction) refuseFunction(name, subject);
  const hint =
    takesFunction && kind.is(() => undefined) ? `: write should(() => …).${name}(…)` : '';
  throw new UnsuitableSubject(
    `${name} needs ${kind.name} as its subject, but got ${show(subject)}${hint}`,
  );
}

function areAll(found: readonly unknown[], test: (item: unknown) => boolean): boolean {
  const present = found.filter((item) => !isNil(item));
  return present.length > 0 && present.every(test);
}

/** Refuses an expected promise as a forgotten `await`, if the subject holds values but no promise. */
export function refuseUnawaited(name: string, expected: unknown, found: readonly unknown[]): void {
  if (isThenable(expected) && areAll(found, (item) => !isThenable(item)))
    refusePromised(name, expected);
}

/** Refuses an expected element that could never be found, such as a RegExp among strings. */
export function refuseMisfit(name: string, expected: unknown, found: readonly unknown[]): void {
  refuseUnawaited(name, expected, found);
  if (!types.isRegExp(expected) || !areAll(found, (item) => typeof item === 'string')) return;
  const pattern = show(expected);
  throw new UnsuitableSubject(
    `${name} compares values, and no string equals ${pattern}: give it a.match(${pattern})`,
  );
}
