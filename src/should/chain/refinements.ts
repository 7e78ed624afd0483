// The calls that may follow a matcher in a chain, such as `.by(1)` after `change(get)`.
import { UsageError } from '../../base/index.js';
import { Fuzz } from '../fuzz.js';
import type { Msg } from '../table/definition.js';
import { checkRefinement } from '../table/refusals.js';
import { NONE, withAnyWord } from '../table/table.js';
import type { Check } from './check.js';
import { blame, type Mode, throwing } from './modes.js';

export function isRefinable({ definition, details, result }: Check, mode: Mode): boolean {
  if (mode !== throwing) return false;
  if (definition.takesAnyCall) return details.hasReadMsgs === true && result === undefined;
  return (definition.refinements ?? NONE) !== NONE;
}

/** Gives `target` a method for each refinement. */
export function refinable<T extends object>(
  target: T,
  check: Check,
  refine: (msg: Msg) => unknown,
): T {
  const { definition, negated, step } = check;
  const { opening, wording } = step;
  const read = (name: string): unknown => {
    opening.awaitCall({ ...wording, words: `${wording.words}.${definition.name}(…)` }, name);
    return (...args: unknown[]): unknown => {
      opening.close();
      try {
        if (opening.subject instanceof Fuzz || negated) {
          throw new UsageError(
            `.${name}() cannot follow ${negated ? 'not' : 'fuzz'}, since ${definition.name}(…) ` +
              `has been checked by then: write .pass(a.${definition.name}(…).${name}(…))`,
          );
        }
        checkRefinement(definition, { name, args });
        return refine({ name, args });
      } catch (thrown) {
        throw blame(thrown, opening.record);
      }
    };
  };
  for (const name of Object.keys(definition.refinements ?? {})) {
    Object.defineProperty(target, name, { get: () => read(name) });
  }
  if (!definition.takesAnyCall) return target;
  // The Proxy becomes the prototype, since the target may be a promise and must stay a real one.
  const inherited = Object.getPrototypeOf(target) as object;
  return Object.setPrototypeOf(target, withAnyWord(inherited, read)) as T;
}
