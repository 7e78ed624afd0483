import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { specFile } from './support.js';

const calling = (name) =>
  specFile(
    `import { ${name} } from './sums.js'; specify('works', () => { should(${name}(0)).equal(0); });`,
  );
const sums = project({
  'sums.js': ['double', 'half', 'square']
    .map((name) => `export function ${name}(n) {\n  return n;\n}\n`)
    .join(''),
  'a.spec.js': calling('double'),
  'b.spec.js': calling('half'),
});
const linesOf = (json) =>
  JSON.parse(json).coverage.map(({ path, lines, uncovered }) => ({ path, lines, uncovered }));
const expected = [{ path: 'sums.js', lines: { covered: 7, total: 9 }, uncovered: [[8, 9]] }];

describe('With --coverage the command', { concurrency: 2 }, () => {
  it('measures the code under test, and not the specs', async () => {
    for (const layout of [[], ['--no-isolate']]) {
      const args = ['--coverage', ...layout, '-f', 'json', '-f', 'lcov=lcov.info'];
      const { code, stdout } = await sums.specdox(args);
      assert.deepEqual([code, linesOf(stdout)], [0, expected]);
      assert.deepEqual(sums.read('lcov.info').match(/^SF:.*/gm), ['SF:sums.js']);
    }
  });

  it('counts a line as run if any shard ran it', async () => {
    for (const index of [1, 2]) {
      await sums.specdox([
        '--coverage',
        '--shard',
        `${index}/2`,
        '-f',
        `json=shards/${index}.json`,
      ]);
    }
    const { stdout } = await sums.specdox(['merge', 'shards', '-f', 'json']);
    assert.deepEqual(linesOf(stdout), expected);
  });
});
