// Result trees written by hand, and the formats that `specdox merge` makes of them.
import { project } from '../support/project.js';

export const problem = (message, more) => ({
  kind: 'failure',
  name: 'AssertionError',
  message,
  stack: [],
  ...more,
});

export const spec = (title, more) => ({
  type: 'spec',
  title,
  status: 'passed',
  duration: 1,
  requirements: 0,
  notes: [],
  problems: [],
  ...more,
});

export const context = (title, children, more) => ({
  type: 'context',
  title,
  duration: 1,
  notes: [],
  children,
  ...more,
});

export const file = (path, children) => ({ path, requirements: 0, notes: [], children });

const COUNTED_AS = { failed: 'failures', error: 'errors', 'not-run': 'notRun' };

export function tree(files, more) {
  const names = 'specifications passed disabled pending empty notRun requirements failures errors';
  const totals = Object.fromEntries(names.split(' ').map((name) => [name, 0]));
  const count = ({ type, status, problems, children = [] }) => {
    if (type === 'incident') totals[problems[0].kind === 'failure' ? 'failures' : 'errors']++;
    if (type === 'spec') {
      totals.specifications++;
      totals[COUNTED_AS[status] ?? status]++;
    }
    children.forEach(count);
  };
  [...files, ...(more?.incidents ?? [])].forEach(count);
  const ok = totals.failures + totals.errors === 0;
  return { version: 1, ok, totals, duration: 5, files, incidents: [], notes: [], ...more };
}

/** Merges `trees`, as the shards of one run if there are several. Each format is under its name. */
export async function merged(trees, formats = [], files = {}) {
  const folder = project(files);
  for (const [at, each] of trees.entries()) {
    const shard = trees.length > 1 ? { index: at + 1, total: trees.length } : undefined;
    folder.write(`shards/${at}.json`, JSON.stringify({ ...each, shard }));
  }
  const names = ['json', ...formats];
  const flags = names.flatMap((name) => ['-f', `${name}=out.${name}`]);
  const run = await folder.specdox(['merge', 'shards', ...flags]);
  if (run.code > 1) return run;
  const texts = Object.fromEntries(names.map((name) => [name, folder.read(`out.${name}`)]));
  return { ...run, ...texts, tree: JSON.parse(texts.json), folder };
}
