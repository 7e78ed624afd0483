import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../../support/project.js';
import { specFile } from '../support.js';

const calling = (name) =>
  specFile(
    `import { ${name} } from './src/sums.js'; specify('works', () => { should(${name}(0)).equal(0); });`,
  );
const sumsProject = (more) =>
  project({
    'src/sums.js': ['double', 'half', 'square']
      .map((name) => `export function ${name}(n) {\n  return n ? 1 : 0;\n}\n`)
      .join(''),
    'src/unused.js': 'export const unused = () => 1;\n',
    'src/types.ts': "import type { A } from 'a';\nexport interface B extends A {}\n",
    'src/generated/big.js': 'export default 1;\n',
    'a.spec.js': calling('double'),
    'b.spec.js': calling('half'),
    ...more,
  });
const sums = sumsProject();
const scoped = ['--coverage-include', 'src/**', '--coverage-exclude', 'generated'];

const linesOf = (json) =>
  JSON.parse(json).coverage.map(({ path, lines, uncovered }) => ({ path, lines, uncovered }));
const loaded = { path: 'src/sums.js', lines: { covered: 7, total: 9 }, uncovered: [[8, 9]] };
const unloaded = { path: 'src/unused.js', lines: { covered: 0, total: 1 }, uncovered: [[1, 1]] };

describe('With --coverage the command', { concurrency: 2 }, () => {
  it('measures the code under test, and not the specs, however files are isolated', async () => {
    for (const isolation of ['process', 'modules', 'none']) {
      const { code, stdout } = await sums.specdox(['--coverage', '--isolate', isolation, '-fjson']);
      assert.deepEqual([code, linesOf(stdout)], [0, [loaded]], isolation);
    }
  });

  it('counts an included file that no spec loaded, unless it holds only types', async () => {
    const { code, stdout } = await sums.specdox([...scoped, '--coverage-min', '70', '-f', 'json']);
    assert.deepEqual([code, linesOf(stdout)], [0, [loaded, unloaded]]);
    assert.deepEqual(JSON.parse(stdout).coverage[1].functions, { covered: 0, total: 1 });
  });

  it('fails under the minimum, whatever the format', async () => {
    const { code, stdout } = await sums.specdox([...scoped, '--coverage-min', '70.1']);
    assert.equal(code, 1);
    assert.match(stdout, /70\.0% \(7 of 10 lines\), which is under the minimum of 70\.1%/);
    const tap = await sums.specdox([...scoped, '--coverage-min', '71', '-f', 'tap']);
    assert.equal(tap.code, 1);
    assert.match(tap.stdout, /sums\.js *\| +77\.78 /);
  });

  it('fails when a pattern includes nothing', async () => {
    const { code, stdout } = await sums.specdox([...scoped, '--coverage-include', 'scr/**']);
    assert.equal(code, 1);
    assert.match(stdout, /--coverage-include scr\/\*\* matches no file to measure/);
  });

  it('writes lcov', async () => {
    const { stdout } = await sums.specdox(['a.spec.js', '-f', 'lcov']);
    const expected = `TN: SF:src/sums.js FN:1,double FN:4,half FN:7,square
      FNDA:1,double FNDA:0,half FNDA:0,square FNF:3 FNH:1
      BRDA:2,0,0,0 BRDA:2,0,1,1 BRDA:5,0,2,0 BRDA:5,0,3,0 BRDA:8,0,4,0 BRDA:8,0,5,0 BRF:6 BRH:1
      DA:1,1 DA:2,1 DA:3,1 DA:4,1 DA:5,0 DA:6,0 DA:7,1 DA:8,0 DA:9,0 LF:9 LH:5 end_of_record `;
    assert.equal(stdout, expected.replace(/\s+/g, '\n'));
  });

  it('counts what a child process runs, but not a module mock or the files of Yarn', async () => {
    const { stdout } = await sumsProject({
      'src/main.js': "import { square } from './sums.js';\nsquare(1);\n",
      'a.spec.js': specFile(`import { execFileSync } from 'node:child_process';
        specify('runs', () => { execFileSync(process.execPath, ['src/main.js']); });`),
      'src/rates.cjs': 'exports.rate = () => 2;\n',
      '.pnp.cjs': 'exports.setup = () => {};\n',
      'b.spec.js': specFile(`import './.pnp.cjs'; specify('mocks', async (t) => {
        t.mock.module('./src/rates.cjs', { namedExports: { rate: () => 3 } });
        should((await import('./src/rates.cjs')).rate()).equal(3);
        t.mock.module('./src/unused.js', { namedExports: { unused: () => 2 } });
        should((await import('./src/unused.js')).unused()).equal(2);
      });`),
    }).specdox(['--coverage', '-f', 'json']);
    const { ok, coverage, notes } = JSON.parse(stdout);
    const uncovered = coverage.map(({ path, uncovered }) => `${path} ${uncovered.join(' ')}`);
    assert.deepEqual([ok, uncovered, notes], [true, ['src/main.js ', 'src/sums.js 2,3 5,6'], []]);
  });
});

describe('The coverage of merged shards', { concurrency: 2 }, () => {
  async function sharded(args, between = () => {}) {
    const shards = sumsProject();
    for (const index of [1, 2]) {
      const own = ['--shard', `${index}/2`, '-f', `json=shards/${index}.json`];
      assert.equal((await shards.specdox([...args, ...own])).code, 0);
      between(shards);
    }
    return { ...shards, merge: (...more) => shards.specdox(['merge', 'shards', ...more]) };
  }

  it('is that of one run, to the last count, and is held to the minimum', async () => {
    const { merge } = await sharded([...scoped, '--coverage-min', '90']);
    const whole = await sums.specdox([...scoped, '-f', 'json', '-f', 'lcov=whole.info']);
    const merged = await merge('-f', 'json');
    assert.deepEqual(JSON.parse(merged.stdout).coverage, JSON.parse(whole.stdout).coverage);
    assert.equal(merged.code, 1);
    const lowered = await merge('--coverage-min', '70', '-f', 'lcov');
    assert.deepEqual([lowered.code, lowered.stdout], [0, sums.read('whole.info')]);
  });

  it('is refused if they measured different sources', async () => {
    const edit = ({ write, read }) => write('src/sums.js', `\n${read('src/sums.js')}`);
    const { code, stderr } = await (await sharded(['--coverage'], edit)).merge();
    assert.equal(code, 2);
    assert.match(stderr, /different versions of src\/sums\.js/);
  });

  it('has the right lines where the files hold no counts', async () => {
    const { merge, read, write } = await sharded(['--coverage']);
    for (const file of ['shards/1.json', 'shards/2.json']) {
      const withoutHits = (key, value) => (key === 'hits' ? undefined : value);
      write(file, JSON.stringify(JSON.parse(read(file)), withoutHits));
    }
    const { stdout } = await merge('-f', 'json', '-f', 'lcov=lcov.info');
    assert.deepEqual(linesOf(stdout), [loaded]);
    assert.deepEqual(read('lcov.info').match(/^DA:\d+,0$/gm), ['DA:8,0', 'DA:9,0']);
  });
});
