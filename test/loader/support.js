import assert from 'node:assert/strict';

/** A spec file. The imports share its first line, so that lines count from the text given. */
export const spec = (body) =>
  `import assert from 'node:assert/strict'; import { beforeAll, context, specify } from 'specdox';${body}`;

export const commonJsSpec = (body) =>
  `const assert = require('node:assert/strict'); const { specify } = require('specdox');${body}`;

export const tsconfig = (compilerOptions, rest) => JSON.stringify({ compilerOptions, ...rest });

/** Runs the command. `problems` has, for each file that has any, what went wrong in it. */
export async function outcomeOf({ specdox }, args = [], options) {
  const run = await specdox([...args, '--format', 'json'], options);
  assert.match(run.stdout, /^\{/, run.stderr);
  const report = JSON.parse(run.stdout);
  const within = (node) => [node, ...(node.children ?? []).flatMap(within)];
  const problemsOf = (file) => within(file).flatMap((node) => node.problems ?? node.problem ?? []);
  const problems = report.files.map((file) => [file.path, problemsOf(file)]);
  const specs = report.files.flatMap(within).filter(({ type }) => type === 'spec');
  return {
    ...run,
    report,
    specs,
    problems: Object.fromEntries(problems.filter(([, found]) => found.length > 0)),
  };
}

/** Checks that the run passes, with this many specs and nothing on stderr. */
export async function assertPasses(app, count, args, options) {
  const { code, problems, specs, stdout, stderr } = await outcomeOf(app, args, options);
  assert.deepEqual(problems, {});
  assert.equal(code, 0, stdout);
  assert.equal(specs.length, count);
  // Node 22.12 warns of a spec's own require of an ES module.
  assert.doesNotMatch(
    stdout + stderr,
    /(ExperimentalWarning|TYPELESS)(?!: CommonJS module \S*\.c[jt]s)/,
  );
}

/** Checks a file's one problem: its message, and its place as `file:line`. */
export function assertProblem({ problems }, file, message, place) {
  assert.equal(problems[file]?.length, 1, JSON.stringify(problems[file] ?? problems));
  const [problem] = problems[file];
  assert.match(problem.message, message);
  assert.equal(`${problem.place?.file}:${problem.place?.line}`, place, JSON.stringify(problem));
}
