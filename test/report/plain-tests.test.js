import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { nodeMajor, project } from '../support/project.js';
import { PLAIN, SPECS, count, failureIn, fileIn, flagsFor } from './support.js';
import { ofType, once, report, statusesIn } from './support.js';

describe('A report of plain node:test files', () => {
  const run = once(() =>
    report(
      {
        'a.spec.js': `${PLAIN}
describe('Outer', () => {
  it('passes with no check', () => { process.stdout.write('half '); console.log('a line'); });
  it.skip('is skipped');
  it('skips itself', (t) => { t.skip('not here'); });
  it('may fail', { todo: true }, () => { throw new Error('not yet'); });
  describe('Nothing inside', () => {});
  describe.skip('Unopened', () => { it('is never listed'); });
});
test('Parent', async (t) => {
  await t.test('child', () => { console.error('to stderr'); });
  await t.test('Middle', (t) => t.test('grandchild', () => {}));
  t.diagnostic({ any: 'value' });
});`,
      },
      { args: flagsFor({ tap: 'out.tap' }) },
    ),
  );

  it("counts as node's own summary does", async () => {
    const { tree, folder, code } = await run();
    const counter = (name) => Number(folder.read('out.tap').match(`\n# ${name} (\\d+)`)[1]);
    const { specifications, passed, disabled, pending } = tree.totals;
    assert.deepEqual(
      [specifications, passed, disabled, pending],
      ['tests', 'pass', 'skipped', 'todo'].map(counter),
    );
    assert.deepEqual([specifications, code], [8, 0]);
  });

  it('calls no test empty, and a failing todo pending', async () => {
    const { tree } = await run();
    assert.deepEqual(statusesIn(tree.files[0]).slice(0, 4), [
      'passes with no check: passed',
      'is skipped: disabled',
      'skips itself: disabled',
      'may fail: pending',
    ]);
    assert.equal(ofType('spec', tree.files[0])[2].reason, 'not here');
  });

  it('shows a test with subtests as a heading', async () => {
    const lines = (await run()).stdout.replace('to stderr\n', '');
    assert.match(lines, /\nParent\n- child\n {2}Middle\n {2}- grandchild\n {2}# .*any.*\n\n/);
  });

  it('shows a skipped suite, and not an empty one', async () => {
    const { stdout } = await run();
    assert.match(stdout, /^ {2}Unopened \(disabled\)$/m);
    assert.doesNotMatch(stdout, /Nothing inside/);
  });

  it('keeps what was printed, in whole lines', async () => {
    const { stdout } = await run();
    assert.match(stdout, /^half a line$/m);
    assert.match(stdout, /^to stderr$/m);
  });

  it('leaves out the tests that a filter did not select', async () => {
    const files = {
      'a.spec.js': `${PLAIN} const only = process.env.ONLY ? true : undefined;
describe('Kept', { only }, () => { it('wanted', { only }, () => {}); it('other', () => {}); });
describe('Dropped', () => { it('another', () => {}); });`,
    };
    for (const flag of ['--test-name-pattern=wanted', '--test-only']) {
      const { stdout } = await report(files, {
        args: [flag],
        env: { ONLY: flag === '--test-only' ? '1' : '' },
      });
      assert.match(
        stdout,
        /^\nKept\n- wanted\n\nFinished.*\n\n1 specification, 0 failures\n$/,
        flag,
      );
    }
  });

  it('reports a file that is run without --test', async () => {
    const folder = project({
      'a.js': `${SPECS} context('Direct', () => specify('runs', () => { should(1).be(1); }));`,
    });
    const { stdout, code } = await folder.node(['--test-reporter=specdox', 'a.js']);
    assert.match(
      stdout,
      /^\nDirect\n- runs\n[^]*\n1 specification \(1 requirement\), 0 failures\n$/,
    );
    assert.equal(code, 0);
  });

  it('tells the files apart when they share one process', async () => {
    const { tree, stdout } = await report(
      {
        'a.spec.js': `${SPECS} specify('first', () => { should(1).be(1); });`,
        'b.spec.js': `throw new RangeError('cannot load');`,
        'c.spec.js': `${PLAIN} test('third', () => {});`,
      },
      // Node 20 always isolates.
      { args: nodeMajor >= 22 ? ['--experimental-test-isolation=none'] : [] },
    );
    assert.deepEqual(
      tree.files.map((file) => [file.path, ...statusesIn(file)]),
      [['a.spec.js', 'first: passed'], ['b.spec.js'], ['c.spec.js', 'third: passed']],
    );
    assert.match(failureIn(stdout, 'RangeError in b.spec.js'), /\ncannot load\n/);
    assert.match(stdout, /^2 specifications \(1 requirement\), 0 failures, 1 error$/m);
  });

  it('is whole under --test-force-exit', async () => {
    const { stdout, tree, code } = await report(
      { 'a.spec.js': `${PLAIN} test('lingers', () => { setInterval(() => {}, 1000); });` },
      { args: ['--test-force-exit'] },
    );
    assert.match(stdout, /- lingers\n[^]*\n1 specification, 0 failures\n$/);
    assert.deepEqual([tree.ok, code], [true, 0]);
  });
});

describe('Files that run at the same time', () => {
  const shared = (name) => `import { define } from './shared.js'; await define('${name}');`;
  const run = once(() =>
    report(
      {
        // The first file outlasts the others, so the runner sends all their events at once.
        'a.spec.js': `${PLAIN} import { readdirSync } from 'node:fs';
test('waits', async () => {
  while (readdirSync('.').filter((name) => name.endsWith('.done')).length < 4) await sleep(20);
  await sleep(200);
});`,
        'shared.js': `${PLAIN} import { writeFileSync } from 'node:fs';
export async function define(name) {
  process.on('exit', () => writeFileSync(name + '.done', ''));
  await describe('Shared', () => it('one of ' + name, () => {}));
  await sleep(10);
  await test('two of ' + name, () => {});
}`,
        'b.spec.js': shared('b'),
        'c.spec.js': shared('c'),
        'd.spec.js': `${shared('d')} console.log('printed by d');`,
        'e.spec.js': shared('e'),
      },
      { args: ['--test-concurrency=5'] },
    ),
  );

  it('each keep their own tests, even those that a shared module defines', async () => {
    const { tree } = await run();
    assert.deepEqual(
      tree.files.slice(1).map((file) => [file.path, ...statusesIn(file)]),
      [...'bcde'].map((name) => [
        `${name}.spec.js`,
        `one of ${name}: passed`,
        `two of ${name}: passed`,
      ]),
    );
  });

  it('each keep their own output', async () => {
    const { tree, stdout } = await run();
    assert.equal(ofType('output', fileIn(tree, 'd.spec.js'))[0].text, 'printed by d\n');
    assert.equal(count(stdout, 'printed by d'), 1);
  });
});

describe('Requirements', () => {
  it('are counted for their own spec, among concurrent specs of one name and place', async () => {
    const { tree } = await report({
      'a.spec.js': `${SPECS}
context('Twins', { concurrency: true }, () => {
  beforeAll(() => { should(1).be(1); });
  for (const checks of [3, 2, 1]) {
    specify('twin', async () => {
      await sleep(checks * 10);
      for (let made = 0; made < checks; made++) should(made).be(made);
    });
  }
});`,
    });
    assert.deepEqual(
      ofType('spec', tree.files[0]).map(({ requirements }) => requirements),
      [3, 2, 1],
    );
    assert.equal(tree.totals.requirements, 7);
  });
});
