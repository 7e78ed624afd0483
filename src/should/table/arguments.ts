import { abandon, isThenable, nearest, UsageError } from '../../base/index.js';
import { show } from '../../values/index.js';
import { Choices } from '../fuzz.js';
import type { Definition, Kind, Msg } from './definition.js';
import { matcherMakers } from './value-types.js';

type Signature = Pick<Definition, 'name' | 'args' | 'optional' | 'rest'>;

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

function refuseArgument(name: string, kind: Kind, value: unknown): never {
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

export function checkArguments(definition: Definition, args: readonly unknown[]): void {
  // They may turn out to be a predicate's.
  if (definition.choose) return;
  checkSignature(definition, args);
  const complaint = definition.senseless?.(args as never);
  if (complaint !== undefined) throw new UsageError(complaint);
}

/** A custom matcher that declares nothing accepts any call; its body reads them from `msgs`. */
export function checkRefinement(definition: Definition, { name, args }: Msg): void {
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
