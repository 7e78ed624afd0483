import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { SPECS, count, once } from './support.js';
import { context, file, merged, problem, spec, tree } from './trees.js';

const TEXTS = ['specdox', 'dots', 'failures', 'rdox', 'markdown', 'yaml', 'tap', 'junit', 'html'];
const passing = [file('a.spec.js', [spec('passes')])];

const covering = (uncovered) => {
  const missed = uncovered.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  const none = { covered: 0, total: 0 };
  const lines = { covered: 10 - missed, total: 10 };
  return [{ path: 'a.js', lines, branches: none, functions: none, uncovered }];
};

describe('A run in which no spec failed', { concurrency: 2 }, () => {
  const cases = {
    'it bailed': [tree(passing, { stopped: 'bail' }), 'before all its specs had run'],
    'it was interrupted': [tree(passing, { stopped: 'interrupt' }), 'The run was interrupted'],
    'a spec has no result': [
      tree([file('a.spec.js', [spec('is lost', { status: 'not-run' })])]),
      'One spec has no result',
    ],
    'its coverage is under the minimum': [
      tree(passing, { coverage: covering([[1, 3]]), coverageMinimum: 70.5 }),
      'Coverage is 70.0% (7 of 10 lines), which is under the minimum of 70.5%',
    ],
    'it has a minimum and measured nothing': [
      tree(passing, { coverageMinimum: 1 }),
      'No line was measured',
    ],
  };
  for (const [name, [stored, reason]] of Object.entries(cases)) {
    it(`fails, and says why in every format, if ${name}`, async () => {
      const run = await merged([stored], TEXTS);
      assert.deepEqual([run.code, run.tree.ok, run.tree.totals.errors], [1, false, 1]);
      for (const format of TEXTS) assert.ok(run[format].includes(reason), format);
    });
  }

  it('is failed only once when its merged report is merged again', async () => {
    const first = await merged([tree(passing, { coverageMinimum: 1 })]);
    assert.deepEqual((await merged([first.tree])).tree, first.tree);
  });

  it('passes if its shards meet the minimum together, and exactly', async () => {
    const shard = (uncovered) =>
      tree(passing, { coverage: covering(uncovered), coverageMinimum: 90 });
    assert.equal((await merged([shard([[1, 5]]), shard([[5, 9]])])).code, 0);
    assert.equal((await merged([shard([[1, 5]]), shard([[4, 9]])])).code, 1);
  });
});

describe('Flaky specs, expected failures and notices', () => {
  const flaky = { tries: 3, problems: [problem('the line was busy')] };
  const run = once(() =>
    merged(
      [
        tree([file('a.spec.js', [context('A phone', [spec('rings', { flaky })])])], {
          notices: ['The seed is 7.'],
        }),
        tree([file('b.spec.js', [spec('flies', { expectedFailure: true })])], {
          notices: ['The seed is 7.'],
          partial: '2 of 9 files',
        }),
      ],
      TEXTS,
    ),
  );

  it('do not fail the run, and are counted in the summary', async () => {
    const { code, stdout, tree } = await run();
    assert.deepEqual([code, tree.totals.flaky, tree.totals.expectedFailures], [0, 1, 1]);
    assert.ok(stdout.endsWith('\n2 specifications, 1 flaky, 1 expected to fail, 0 failures\n'));
  });

  it('are marked where the specs are listed', async () => {
    const texts = await run();
    for (const format of ['specdox', 'rdox', 'markdown']) {
      assert.match(texts[format], /rings \(flaky\)\n[^]*flies \(expected failure\)\n/, format);
    }
    assert.match(texts.dots, /^RX\n/);
  });

  it('show the first failure wherever failures are shown', async () => {
    const texts = await run();
    assert.match(texts.failures, /^Flaky, passed on try 3: A phone rings\n {3}the line was busy\n/);
    for (const format of TEXTS.filter((name) => name !== 'rdox')) {
      assert.ok(texts[format].includes('the line was busy'), format);
    }
  });

  it('give each notice once in every format', async () => {
    const texts = await run();
    for (const format of TEXTS) {
      const counts = ['The seed is 7.', '2 of 9 files'].map((n) => count(texts[format], n));
      assert.deepEqual(counts, [1, 1], format);
    }
  });
});

describe("A run that is printed in one of Node's formats", () => {
  it('has its flaky specs, and the cause of its failure, on standard error', async () => {
    const { specdox } = project({
      'half.js': 'export const one = 1;\nexport function unused() {\n  return 2;\n}\n',
      'a.spec.js': `${SPECS} import { one } from './half.js'; let tries = 0;
specify('rings', { retry: 1 }, () => { should(tries++).equal(one); });`,
    });
    const { stdout, stderr, code } = await specdox(['-f', 'tap', '--coverage-min', '100']);
    assert.match(stdout, /^ok 1 - rings$/m);
    assert.match(
      stderr,
      /^Flaky, passed on try 2: rings: expected 0 to equal 1\nThe run failed\. Cov/,
    );
    assert.equal(code, 1);
  });
});
