import assert from 'node:assert/strict';
import { project } from '../support/project.js';

/** On one line, so that the lines of a fixture keep their numbers. */
const IMPORTS =
  "import assert from 'node:assert/strict';" +
  "import { afterAll, beforeAll, context, setup, should, specify, teardown } from 'specdox';" +
  "import { fakeClock, fn, mocked, spyOn, stubEnv, stubGlobal } from 'specdox/mock';";

/** Runs the files under the command, and gives the problems of each spec by its title. */
export async function problemsOf(sources, { args = [], packages } = {}) {
  const files = Object.entries(sources).map(([name, source]) => [name, IMPORTS + source]);
  const folder = project(Object.fromEntries(files), { packages });
  const { stdout, stderr } = await folder.specdox(['-f', 'json', ...args]);
  assert.ok(stdout, stderr);
  const found = {};
  JSON.parse(stdout, (key, node) => {
    if (node?.status) found[node.title] = node.problems ?? [];
    else if (key !== 'flaky' && node?.problems?.length) found.incidents = node.problems;
    return node;
  });
  return found;
}

/** Asserts that there were `count` specs, and that all but those in `failing` passed. */
export function assertOutcome(found, count, failing = {}) {
  const failed = Object.entries(found).filter(([, problems]) => problems.length > 0);
  assert.deepEqual(
    failed.filter(([title]) => !(title in failing)),
    [],
  );
  assert.equal(Object.keys(found).length, count);
  for (const [title, message] of Object.entries(failing))
    assert.match(found[title].map((problem) => problem.message).join('\n'), message, title);
}
