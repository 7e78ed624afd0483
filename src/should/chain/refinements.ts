// The calls that may follow a matcher in a chain, such as `.by(1)` after `change(get)`.
import { UsageError } from '../../base/index.js';
import { Fuzz } from '../fuzz.js';
import { checkRefinement } from '../table/arguments.js';
import type { Msg } from '../table/definition.js';
import { NONE } from '../table/table.js';
import { blame } from './blame.js';
import type { Check } from './check.js';
import { type Mode, throwing } from './modes.js';

export const isRefinable = ({ definition }: Check, mode: Mode): boolean =>
  mode === throwing && (definition.refinements ?? NONE) !== NONE;

/** Gives `target` a method for each refinement. */
export function refinable<T extends object>(
  target: T,
  check: Check,
  refine: (msg: Msg) => unknown,
): T {
  const { definition, step } = check;
  const { opening, wording } = step;
  for (const name of Object.keys(definition.refinements ?? {})) {
    const call = (...args: unknown[]): unknown => {
      opening.close();
      try {
        if (opening.subject instanceof Fuzz || check.negated) {
          throw new UsageError(
            `.${name}() cannot follow ${check.negated ? 'not' : 'fuzz'}, since ${definition.name}(…) ` +
              `has been checked by then: write .pass(a.${definition.name}(…).${name}(…))`,
          );
        }
        checkRefinement(definition, { name, args });
        return refine({ name, args });
      } catch (thrown) {
        throw blame(thrown, opening.record);
      }
    };
    const get = (): unknown => {
      opening.awaitCall({ ...wording, words: `${wording.words}.${definition.name}(…)` }, name);
      return call;
    };
    Object.defineProperty(target, name, { get });
  }
  return target;
}
