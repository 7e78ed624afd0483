import { fileURLToPath } from 'node:url';
import * as specdox from 'specdox';
import { project } from './project.js';

// Fixtures take `test` from node:test.
const names = Object.keys(specdox).filter((name) => !['default', 'test'].includes(name));
const reporter = fileURLToPath(new URL('results-reporter.js', import.meta.url));

/** On one line, so that the lines of a fixture keep their numbers. */
export const prelude = `import { ${names.join(', ')} } from 'specdox'; import { setTimeout as sleep } from 'node:timers/promises';`;

/**
 * Runs `source`, which has every name of specdox in scope, and `trace(text)`. Gives the exit
 * `code`, the SpecDox `report`, node's own `results` by title, and what was `traced`, in order.
 */
export async function runSpecs(
  source,
  { args = [], env, files, packages, file = 'a.spec.js', runner = ['--test'] } = {},
) {
  const trace = `import { appendFileSync } from 'node:fs'; const trace = (text) => appendFileSync('trace', text + '\\n');`;
  const folder = project({ ...files, trace: '', [file]: prelude + trace + source }, { packages });
  const reporters = [
    ['specdox', 'stdout'],
    [reporter, 'results'],
  ].flatMap(([name, destination]) => [
    `--test-reporter=${name}`,
    `--test-reporter-destination=${destination}`,
  ]);
  const { code, stdout } = await folder.node([...runner, ...reporters, ...args, file], { env });
  const lines = (name) => folder.read(name).split('\n').filter(Boolean);
  const list = lines('results').map((line) => JSON.parse(line));
  return {
    code,
    report: stdout,
    summary: stdout.trimEnd().split('\n').at(-1),
    list,
    results: Object.fromEntries(list.map((result) => [result.name, result])),
    traced: lines('trace'),
    folder: folder.folder,
  };
}

/** As `runSpecs`, at half the cost: the file is given straight to node, with no runner around it. */
export const runDirectly = (source, options) => runSpecs(source, { ...options, runner: [] });

/** Runs `source` under one of node's own reporters alone. */
export function runUnderNode(source, { reporter = 'spec', args = [], env } = {}) {
  const flags = ['--test', `--test-reporter=${reporter}`, ...args];
  return project({ 'a.spec.js': prelude + source }).node([...flags, 'a.spec.js'], { env });
}
