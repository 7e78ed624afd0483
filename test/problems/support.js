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
