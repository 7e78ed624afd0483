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
  // chai gives `above` and others an equality's operator too, so its words have to decide.
  const isEquality = /(?<! not) to (deeply equal|equal|have (\w+ )*property .* of) /.test(message);
  return failure.showDiff === true && isEquality ? { classes: true } : undefined;
}

/**
 * Nothing, if it is not about equality or no difference can be found, as when only prototypes
 * differed and they were lost on the way to the reporter. The library's own message then stands.
 */
export function explainForeign(failure: Failure, message: string): Partial<Problem> | undefined {
  const leniency = leniencyOf(failure, message);
  if (!leniency || !('actual' in failure && 'expected' in failure)) return undefined;
  const { actual, expected } = failure;
  const found = new Explainer(leniency).explain(actual, expected, false);
  if (found.distance === 0) {
    // node:assert would print all the workings of two nodes that have the same markup.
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
