import assert from 'node:assert/strict';
import { runSpec } from '../support/project.js';

/** Runs one file, and gives the problems of each of its specs by title. */
export async function problemsBySpec(source, options) {
  const { stdout } = await runSpec(source, { reporter: 'specdox/json', ...options });
  const found = {};
  JSON.parse(stdout, (_, node) => {
    if (node?.problems) found[node.title] = node.problems;
    return node;
  });
  return found;
}

/** Compares only the keys of `expected`, which may say that one is absent with `undefined`. */
export function assertHas(problem, expected) {
  const found = Object.fromEntries(Object.keys(expected).map((key) => [key, problem[key]]));
  assert.deepEqual(found, expected);
}
