// Failures of node:assert and chai carry `actual` and `expected`, so they can be explained as ours are.
import { util } from '../base/index.js';
import type { Problem } from '../protocol/index.js';
import { Explainer, isObject, kindOf, type Leniency, show } from '../values/index.js';

type Failure = Record<string, unknown>;

const NODE_OPERATORS = new Map<unknown, Leniency>([
  ['strictEqual', {}],
  ['deepStrictEqual', {}],
  ['==', { coercion: true }],
  ['deepEqual', { coercion: true, classes: true }],
]);

/** The diff that newer Nodes put after a message of the user's. */
const NODE_DIFF = /\n+\+ actual - expected\n[^]*|\n\n.* !== .*\n$/;

function leniencyOf(failure: Failure, message: string): Leniency | undefined {
  if (failure.code === 'ERR_ASSERTION') return NODE_OPERATORS.get(failure.operator);
  // chai gives `above` and other checks an equality operator too, so detect equality from the message.
  const isEquality = /(?<! not) to (deeply equal|equal|have (\w+ )*property .* of) /.test(message);
  return failure.showDiff === true && isEquality ? { classes: true } : undefined;
}

/**
 * Explains a failure of node:assert or chai. Undefined if it is not about equality, or if no difference is found,
 * as when only prototypes differed and were lost in serialization. The library's own message is then kept.
 */
export function explainForeign(failure: Failure, message: string): Partial<Problem> | undefined {
  const leniency = leniencyOf(failure, message);
  if (!leniency || !('actual' in failure && 'expected' in failure)) return undefined;
  const { actual, expected } = failure;
  const found = new Explainer(leniency).explain(actual, expected, false);
  if (found.distance === 0) {
    // For two DOM nodes with the same markup, node:assert would print all their internal state.
    const isNode = failure.generatedMessage && isObject(actual) && kindOf(actual).isDom;
    return isNode
      ? { message: `expected ${show(actual)} to be the given node, but it is an equal copy` }
      : undefined;
  }
  const { comparison } = found;
  if (failure.code !== 'ERR_ASSERTION') return comparison;
  const sentence = `expected ${show(actual)} to equal ${show(expected)}`;
  if (failure.generatedMessage) return { ...comparison, message: sentence };
  const own = util.stripVTControlCharacters(message).replace(NODE_DIFF, '');
  return { ...comparison, message: `${own}: ${sentence}` };
}
