import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { file, spec, tree } from '../../report/trees.js';
import { project } from '../../support/project.js';
import { specFile } from '../support.js';

const messagesIn = (json) => JSON.parse(json).incidents.map(({ problems }) => problems[0].message);
const configOf = (value) => `export default ${JSON.stringify(value)};`;

describe('A coverage gate', { concurrency: 2 }, () => {
  const of10 = (covered) => ({ covered, total: 10 });
  const coverage = Object.entries({
    'app/(shop)/[id].js': [10, 10, 10],
    'src/core/a.js': [9, 5, 10],
    'src/core/b.js': [7, 9, 10],
    'src/c.js': [2, 4, 0],
  }).map(([path, [lines, branches, functions]]) => ({
    path,
    lines: of10(lines),
    branches: of10(branches),
    functions: of10(functions),
    uncovered: [],
  }));
  const stored = JSON.stringify(tree([file('a.spec.js', [spec('passes')])], { coverage }));
  const judge = (coverageMin, ...args) =>
    project({ 'run.json': stored, 'specdox.config.js': configOf({ coverageMin }) }).specdox([
      ...['merge', 'run.json', '-f', 'json'],
      ...args,
    ]);

  it('is named when it is missed, with the files below it', async () => {
    const { code, stdout } = await judge({
      lines: 70,
      branches: 71,
      functions: -9,
      'src/core/**': { statements: 81, branches: 70 },
      src: { lines: 80, perFile: true },
      'app/(shop)/**': { lines: 100 },
      'app/(shop)/[id].js': { lines: 100 },
      '?.js': { functions: 1, perFile: true },
      'scr/**': { lines: 1, branches: 1 },
    });
    assert.deepEqual(messagesIn(stdout), [
      'Coverage is 70.0% (28 of 40 branches), which is under the minimum of 71%.\nFiles below it: src/c.js 40.0%, src/core/a.js 50.0%',
      'Coverage is 75.0% (30 of 40 functions), which is under the minimum of all but 9 of the functions.\nFiles below it: src/c.js 0.0%',
      'Coverage of src/core/** is 80.0% (16 of 20 lines), which is under the minimum of 81%.\nFiles below it: src/core/b.js 70.0%',
      'Coverage of 2 files is under the minimum of 80% of lines in each file of src.\nsrc/c.js 20.0%, src/core/b.js 70.0%',
      'Coverage of 1 file is under the minimum of 1% of functions in each file of **/?.js.\nsrc/c.js 0.0%',
      'The coverage minimum for scr/** matches no file that was measured. A file is measured if a spec loads it, or if --coverage-include names it.',
    ]);
    assert.equal(code, 1);
  });

  it('can leave out the files that have their own, and passes perFile down to those', async () => {
    const { stdout } = await judge({
      lines: 70,
      perFile: true,
      globsApart: true,
      'src/c.js': { lines: 21 },
    });
    assert.match(
      messagesIn(stdout).join(),
      /^Coverage of 1 file .* 21% of lines in each file of src\/c\.js/,
    );
  });

  it('on the command line replaces only the same one in the configuration', async () => {
    const args = ['--coverage-min=70', '--coverage-min=functions=76'];
    const { stdout } = await judge({ lines: 99, branches: 99 }, ...args);
    assert.deepEqual(
      messagesIn(stdout)
        .join()
        .match(/\d+ [a-z]+(?=\))/g),
      ['40 branches', '40 functions'],
    );
  });

  it('is refused if it is wrong, with the values that would do', async () => {
    for (const [given, args, message] of [
      [{ line: 90 }, [], /coverageMin has line, .* Did you mean lines\?/],
      [{ 'src/**': 90 }, [], /A glob takes an object/],
      [
        { 'src/**': { branches: '90' } },
        [],
        /'src\/\*\*': branches takes a percentage from 0 to 100, not '90'/,
      ],
      [1, ['--coverage-min=classes=90'], /It may follow lines=, branches= or functions=/],
    ]) {
      const { code, stderr } = await judge(given, ...args);
      assert.match(stderr, message);
      assert.equal(code, 2);
    }
  });
});

const calling = (name, from = './sums.js') =>
  specFile(
    `import { ${name} } from '${from}'; specify('${name}', () => should(${name}()).equal(1));`,
  );
const SUMS = 'export function one() {\n  return 1;\n}\nexport function two() {\n  return 1;\n}\n';
const NOT_APPLIED = /The coverage minimum was not applied, since this was a partial run/;

describe('A gate from the configuration', { concurrency: 2 }, () => {
  const sumsProject = () =>
    project({
      'sums.js': `${SUMS}export function unused() {}\n`,
      'test/one.spec.js': calling('one', '../sums.js'),
      'test/two.spec.js': calling('two', '../sums.js'),
      'specdox.config.js': configOf({ coverageMin: { functions: 100 }, noIsolate: true }),
    });

  it('judges a whole run, however its files are named, and no partial one', async () => {
    const { specdox } = sumsProject();
    for (const [args, expected] of [
      [['test'], 1],
      [['--failed'], 0],
      [['test/one.spec.js'], 0],
      [['-n', 'one'], 0],
      [['test/one.spec.js', '--coverage-min=functions=100'], 1],
    ]) {
      const { code, stdout } = await specdox(args);
      assert.deepEqual(
        [code, NOT_APPLIED.test(stdout)],
        [expected, expected === 0],
        args.join(' '),
      );
    }
  });

  it('is applied by merge, which needs no configuration for that, unless the shards were partial', async () => {
    const { specdox, write } = sumsProject();
    for (const index of [1, 2]) {
      await specdox([`--shard=${index}/2`, `-fjson=whole/${index}.json`]);
      await specdox([`--shard=${index}/2`, `-fjson=part/${index}.json`, '-n', 'one']);
    }
    const partial = await specdox(['merge', 'part']);
    assert.deepEqual([partial.code, NOT_APPLIED.test(partial.stdout)], [0, true]);
    write('specdox.config.js', configOf({}));
    const { stdout } = await specdox(['merge', 'whole', '-fjson']);
    assert.match(messagesIn(stdout).join(), /^Coverage is 66\.6% \(2 of 3 functions\)/);
  });
});

describe('A run of several projects', () => {
  const { specdox } = project({
    'specdox.config.js': configOf({ projects: ['packages/*'] }),
    'packages/a/package.json': '{ "name": "a", "type": "module" }',
    'packages/a/specdox.config.js': configOf({
      coverageInclude: '*.js',
      coverageMin: { functions: 100 },
    }),
    'packages/a/sums.js': SUMS,
    'packages/a/unloaded.js': 'export const f = () => 1;\n',
    'packages/a/a.spec.js': calling('one'),
    'packages/b/package.json': '{ "name": "b", "type": "module" }',
    'packages/b/sums.js': SUMS,
    'packages/b/unloaded.js': 'export const f = () => 1;\n',
    'packages/b/b.spec.js': `${calling('two', '../a/sums.js')}
import './sums.js'; specify('fails', () => should(1).equal(2));`,
  });

  it("has one coverage and one report, with each package's own files, gate and name", async () => {
    const { stdout, stderr } = await specdox(['-s', '-f', 'json=stderr']);
    assert.deepEqual(
      JSON.parse(stderr).coverage.map(({ path, functions }) => `${path} ${functions.covered}`),
      ['packages/a/sums.js 2', 'packages/a/unloaded.js 0', 'packages/b/sums.js 0'],
    );
    assert.match(
      messagesIn(stderr).join(),
      /^Coverage of packages\/a is 66\.6% \(2 of 3 functions\)/,
    );
    assert.match(stdout, /^\[a\] packages\/a\/a\.spec\.js\n- one\n[^]*^1\) \[b\] fails\n/m);
    const again = await specdox(/To run again:\n {2}specdox (.*)/.exec(stdout)[1].split(' '));
    assert.match(again.stdout, /\n1 specification \(1 requirement\), 1 failure\n$/);
  });
});
