import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { checkout, nodeMajor, project } from '../support/project.js';
import { LAYOUTS, passing, specFile, specsOf, withoutTimes } from '../cli/support.js';

const SHARED = LAYOUTS.slice(1);
const treeOf = ({ stdout }) => JSON.parse(withoutTimes(stdout));

describe('With --no-isolate the command', { concurrency: 2 }, () => {
  it('gives the same report, file by file, in one process or several', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`
        let setups = 0;
        setup(() => { setups++; });
        beforeAll(() => { should(setups).equal(0); });
        afterAll(() => { should(setups).equal(2); });
        specify('stands alone', () => { should(setups).equal(1); });
        context('Outer', () => context('inner', () => {
          specify('fails', () => { should([1]).equal([2]); });
          specify('is pending');
        }));`),
      'b.spec.js': specFile(`
        await new Promise((resolve) => setTimeout(resolve, 5));
        specify.only('is in focus', () => {});
        specify('is not', () => {});`),
      'c.spec.js': '',
      'd.test.cjs': `const { describe, it, beforeEach } = require('node:test');
        beforeEach(() => {});
        it('has subtests', (t) => t.test('like this', () => {}));
        describe('Broken', () => { throw new RangeError('no'); });`,
      'e.spec.js': passing('comes last'),
    });
    const [isolated, ...shared] = await Promise.all(
      LAYOUTS.map((layout) => specdox([...layout, '-f', 'json'])),
    );
    assert.equal(treeOf(isolated).totals.specifications, 8);
    for (const run of shared) assert.deepEqual([run.code, treeOf(run)], [1, treeOf(isolated)]);
  });

  it('uses one process, or as many as -j says', async () => {
    const file = specFile('specify(String(process.pid), () => {});');
    const { specdox } = project(Object.fromEntries([...'abcd'].map((n) => [`${n}.spec.js`, file])));
    const runs = await Promise.all(LAYOUTS.map((layout) => specdox([...layout, '-f', 'json'])));
    assert.deepEqual(
      runs.map(({ stdout }) => new Set(specsOf(stdout)).size),
      [4, 1, 2],
    );
  });

  it('keeps what each file printed with that file, and out of the JSON around it', async () => {
    const printing = (name) =>
      specFile(`console.log('${name} loads');
        specify('prints', () => { console.error('${name} warns'); process.stdout.write('${name} ends'); });`);
    const { specdox } = project(
      Object.fromEntries([...'abc'].map((n) => [`${n}.spec.js`, printing(n)])),
    );
    for (const layout of SHARED) {
      const { files } = treeOf(await specdox([...layout, '-f', 'json']));
      assert.deepEqual(
        files.map(({ children }) =>
          children
            .flatMap(({ text }) => text ?? [])
            .sort()
            .join(''),
        ),
        [...'abc'].map((name) => `${name} ends\n${name} loads\n${name} warns\n`),
      );
    }
  });

  it('lets a file print after the run is over', async () => {
    const late =
      specFile(`process.once('beforeExit', () => setTimeout(() => console.error('farewell'), 20));
      specify('works', () => { should(1).equal(1); });`);
    const { specdox } = project({ 'a.spec.js': late, 'b.spec.js': passing('follows') });
    for (const layout of SHARED) {
      const { code, stdout, stderr } = await specdox(layout);
      assert.deepEqual([code, (stdout + stderr).includes('farewell')], [0, true]);
    }
  });

  it('goes on after a file that does not load, exits, or waits for ever', async () => {
    const { specdox } = project({
      'a.spec.js': '\nconst = 1;',
      'b.spec.js': specFile("specify('exits', () => { process.exit(0); });"),
      'c.spec.js': specFile("specify('waits', () => new Promise(() => {}));"),
      'd.spec.js': 'await new Promise(() => {});',
      'e.spec.js': passing('still runs'),
    });
    for (const layout of SHARED) {
      const { code, stdout } = await specdox(layout);
      assert.equal(code, 1);
      assert.match(stdout, /SyntaxError[^]*a\.spec\.js:2/);
      assert.match(stdout, /process\.exit\(0\) was called/);
      assert.match(stdout, /- waits \(ERROR/);
      assert.match(stdout, /d\.spec\.js\n! Error/);
      assert.match(stdout, /- still runs\n/);
    }
  });

  it('fails the run for a check that comes after its spec', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(
        "specify('is hasty', () => { setTimeout(() => should(1).equal(2), 30); });",
      ),
      'b.spec.js': passing('is innocent'),
    });
    const { code, stdout } = await specdox(['--no-isolate']);
    assert.equal(code, 1);
    assert.match(stdout, /- is innocent\n[^]*1\) .*is hasty[^]*1 failure\n$/);
  });

  it('runs the root hooks of a module given to -r once, around all the files', async () => {
    const { specdox } = project({
      'hooks.js': `import { after, before } from 'node:test';
        before(() => console.log('open'));
        after(() => console.log('close'));`,
      'a.spec.js': passing('one'),
      'b.spec.js': passing('two'),
    });
    const { stdout } = await specdox(['--no-isolate', '-r', './hooks.js']);
    assert.deepEqual(stdout.match(/open|close|one|two/g), ['open', 'one', 'two', 'close']);
  });

  it('gives tests the names and paths under which their snapshots are stored', async () => {
    const file = `import { describe, it } from 'node:test';
      describe('Outer', () => it('inner', (t) => t.diagnostic(t.fullName + ' ' + t.filePath?.slice(-9))));`;
    const { specdox } = project({ 'a.test.js': file, 'b.test.js': file });
    const { stdout } = await specdox(['--no-isolate']);
    const paths = nodeMajor >= 22 ? ['a.test.js', 'b.test.js'] : [undefined, undefined];
    assert.deepEqual(
      stdout.match(/# .*/g),
      paths.map((path) => `# Outer > inner ${path}`),
    );
  });

  it('gives each of several formats the counts and notes of a spec, once', async () => {
    const { specdox, read } = project({
      'a.spec.js': specFile("specify('s', (t) => { should(1).equal(1); t.diagnostic('noted'); });"),
    });
    await specdox(['--no-isolate', '-f', 'json=one', '-f', 'json=two']);
    for (const name of ['one', 'two']) {
      const [{ requirements, notes }] = JSON.parse(read(name)).files[0].children;
      assert.deepEqual([requirements, notes], [1, ['noted']]);
    }
  });

  it('reports a spec that prints until its stack is full', async () => {
    const { specdox } = project({
      'a.spec.js': specFile("specify('s', function again() { console.log('.'); again(); });"),
    });
    const { code, stdout } = await specdox(['--no-isolate']);
    assert.equal(code, 1);
    assert.match(stdout, /RangeError in s\n[^]*1 specification, 0 failures, 1 error/);
  });

  it('lets go of the specs of the files that have run', async () => {
    // From 24 on, some versions of node:test keep `t` themselves.
    const part = nodeMajor < 24 ? 't' : 'value()';
    const { node } = project({
      'a.spec.js': specFile(`import { lazy } from 'specdox';
      const value = (globalThis.getter = lazy(() => ({})));
      context('c', () => {
        specify('comes first', () => {});
        specify('is watched', (t) => { globalThis.early = [new WeakRef(${part})]; });
        specify('waits', async () => { early.push(new WeakRef(value())); });
        specify('comes last', () => {});
      });`),
      'b.spec.js': passing('comes between'),
      'c.spec.js': specFile(`specify('finds it gone', () =>
        should(() => { gc(); return early.every((each) => each.deref() === undefined); }).eventually({ timeout: 5000 }).be.true());`),
    });
    const { stdout } = await node(['--expose-gc', join(checkout, 'dist/cli.js'), '--no-isolate']);
    assert.match(stdout, /6 specifications.*, 0 failures\n/);
  });

  it('reports in spite of specs that mock timers and leave the folder', async () => {
    const { specdox } = project({
      'a.test.js': `import { it, mock } from 'node:test';
        it('meddles', () => { mock.timers.enable(); process.chdir('..'); });`,
      'b.spec.js': passing('follows'),
    });
    const { code, stdout } = await specdox(['--no-isolate']);
    assert.equal(code, 0);
    assert.match(stdout, /\nb\.spec\.js\n- follows\n[^]*2 specifications/);
  });
});
