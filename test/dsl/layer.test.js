import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { prelude, runSpecs, runUnderNode } from '../support/specs.js';

describe('The layer on node:test', { concurrency: 2 }, () => {
  it("gives each event the user's file, line and column", async () => {
    const source = `
context('outer', () => {
  specify('spec', async (t) => {
    await t.test('subtest', () => {});
  });
      xit('disabled');
});`;
    const { list, folder } = await runSpecs(source, { file: 'a (b) é#%.spec.js' });
    const places = list.map(({ name, file, line, column }) => [name, file, line, column]);
    const file = join(folder, 'a (b) é#%.spec.js');
    assert.deepEqual(places, [
      ['subtest', file, 4, 13],
      ['spec', file, 3, 3],
      ['disabled', file, 6, 7],
      ['outer', file, 2, 1],
    ]);
  });

  it('gives a spec that a helper defines in a context its line in the helper', async () => {
    const helper = `import { specify } from 'specdox';\nexport const add = () => specify('added', () => {});`;
    const source = `import { add } from './helper.js';\ncontext('c', () => {\n  add();\n  specify('own', () => {});\n});`;
    const { results, folder } = await runSpecs(source, { files: { 'helper.js': helper } });
    assert.deepEqual(
      [results.added, results.own].map(({ file, line, column }) => [file, line, column]),
      [
        [join(folder, 'helper.js'), 2, 26],
        [join(folder, 'a.spec.js'), 4, 3],
      ],
    );
  });

  for (const flags of [['--import=tsx'], ['--import=tsx', '--enable-source-maps']]) {
    it(`gives the line in the TypeScript source with ${flags.join(' ')}`, async () => {
      const source = `\ninterface Gap {\n  n: number;\n}\nspecify('typed', () => {\n  should<number>(1).equal(2);\n});`;
      const { results, summary } = await runSpecs(source, {
        file: 'a.spec.ts',
        args: flags,
        packages: ['tsx'],
      });
      assert.equal(results.typed.line, 5);
      assert.match(results.typed.error.stack, /a\.spec\.ts:6:/);
      assert.equal(summary, '1 specification (1 requirement), 1 failure');
    });
  }

  for (const reporter of ['spec', 'tap', 'junit']) {
    it(`prints nothing of its own under node's ${reporter} reporter, even beside specdox`, async () => {
      const body = `describe('c', () => { it('passes', () => check(1)); it.skip('off', () => {}); });`;
      const run = async (imports) => {
        const folder = project({ 'a.spec.js': `${imports}\n${body}` });
        const pairs = [reporter, 'stdout', 'specdox', 'report'];
        const flags = pairs.map(
          (value, index) => `--test-reporter${index % 2 ? '-destination' : ''}=${value}`,
        );
        const { stdout, stderr } = await folder.node(['--test', ...flags, 'a.spec.js']);
        return (stdout + stderr)
          .replaceAll(folder.folder, '')
          .replace(/timestamp="[^"]*"|[\d.]+/g, '');
      };
      const [ours, plain] = await Promise.all([
        run(
          `import { describe, it, should } from 'specdox'; const check = (n) => should(n).equal(1);`,
        ),
        run(`import { describe, it } from 'node:test'; const check = () => {};`),
      ]);
      assert.equal(ours, plain);
    });
  }

  it("shows a failure's message and line under node's own reporter", async () => {
    const { code, stdout } = await runUnderNode(
      `\n\nspecify('s', () => {\n  should({ n: 1 }).equal({ n: 2 });\n});`,
    );
    assert.match(stdout, /test at a\.spec\.js:3:1/);
    assert.match(stdout, /\.n: expected 2, got 1\n +at .*a\.spec\.js:4:/);
    assert.equal(code, 1);
  });

  it("obeys node's name filter", async () => {
    const { traced, code } = await runSpecs(
      `context('c', () => { specify('wanted', () => trace('wanted')); specify('other', () => trace('other')); });`,
      { args: ['--test-name-pattern=wanted'] },
    );
    assert.deepEqual(traced, ['wanted']);
    assert.equal(code, 0);
  });

  it("lets a spec use node's mocks, fake timers and t.after", async () => {
    const { summary } = await runSpecs(`
      const clock = { now: () => 1 };
      teardown(() => sleep(1));
      specify('mocks', async (t) => {
        t.mock.method(clock, 'now', () => 2);
        t.mock.timers.enable({ apis: ['setTimeout', 'Date'] });
        let calls = 0;
        await should(() => ++calls).eventually.equal(3);
        should(clock.now()).equal(2);
        t.mock.timers.reset();
      });
      specify('restores them', () => should(clock.now()).equal(1));
      specify('checks afterwards', (t) => { t.after(() => should(1).equal(1)); });`);
    assert.equal(summary, '3 specifications (4 requirements), 0 failures');
  });

  it("leaves node's coverage as it would be without specdox", async () => {
    const reporter = `export default async function* (events) {
      for await (const { type, data } of events) {
        if (type !== 'test:coverage') continue;
        const { coveredLineCount, totalFunctionCount, totalBranchCount } = data.summary.files.find(({ path }) => path.endsWith('a.js'));
        yield JSON.stringify([coveredLineCount, totalFunctionCount, totalBranchCount]);
      }
    }`;
    const run = async (from) => {
      const source = `import { it } from '${from}';\nfunction unused() {\n  return 1;\n}\nit('s', () => {});\n`;
      const folder = project({ 'a.js': source, 'r.js': reporter });
      return (
        await folder.node([
          '--test',
          '--experimental-test-coverage',
          '--test-reporter=./r.js',
          'a.js',
        ])
      ).stdout;
    };
    const [ours, plain] = await Promise.all([run('specdox'), run('node:test')]);
    assert.match(plain, /^\[\d/);
    assert.equal(ours, plain);
  });

  it('counts requirements for each of several concurrent specs, even of one title', async () => {
    const { report, summary } = await runSpecs(`
      context('c', { concurrency: true }, () => {
        specify.each([[30, 0], [20, 2], [1, 3]])('same', async (delay, checks) => {
          await sleep(delay);
          for (let n = 0; n < checks; n++) { should(n).equal(n); await sleep(5); }
        });
      });`);
    assert.match(report, /- same \(empty\)\n- same\n- same\n/);
    assert.equal(summary, '3 specifications, 1 empty (5 requirements), 0 failures');
  });

  it('keeps the failure of a subtest to that subtest', async () => {
    const { results } = await runSpecs(`
      specify('parent', async (t) => { await t.test('planned', { todo: true }, () => should(1).equal(2)); });
      specify('unawaited', (t) => { t.test('unfinished', async () => { await sleep(5); should(1).be.true; }); });`);
    assert.equal(results.parent.status, 'pass');
    assert.match(results.unfinished.error.message, /never called/);
  });

  it('touches no global or prototype, and defines no test, when it is imported', async () => {
    const source = `
      const holders = [globalThis, Object.prototype, Function.prototype, Array.prototype, Promise.prototype, Error, process.env];
      const keys = () => JSON.stringify(holders.map((holder) => Reflect.ownKeys(holder).map(String)));
      const before = keys();
      const { should } = await import('specdox');
      should(1).equal(1);
      console.log(keys() === before, process.moduleLoadList.some((name) => name.includes('test_runner')));`;
    const { stdout, stderr } = await project({ 'a.js': source }).node(['a.js']);
    assert.equal(stdout + stderr, 'true false\n');
  });

  it('runs a spec file that is given straight to node', async () => {
    const folder = project({
      'a.js': `${prelude} context('c', () => specify('s', () => should(1).equal(2)));`,
    });
    const { code, stdout } = await folder.node(['--test-reporter=specdox', 'a.js']);
    assert.match(stdout, /1 specification \(1 requirement\), 1 failure\n$/);
    assert.equal(code, 1);
  });
});

describe('A spec that makes no check', { concurrency: 2 }, () => {
  const source = `specify('loops over nothing', () => { for (const row of []) should(row).be.true(); });
    specify('only asks', () => { should.query(1).equal(1); });
    specify('skips', (t) => t.skip()); specify('pending');`;

  it('is marked empty, and passes', async () => {
    const { report, code } = await runSpecs(source);
    assert.match(report, /- loops over nothing \(empty\)\n- only asks \(empty\)\n/);
    assert.equal(code, 0);
  });

  it('fails with SPECDOX_FORBID_EMPTY=1', async () => {
    const { list, code } = await runSpecs(source, { env: { SPECDOX_FORBID_EMPTY: '1' } });
    assert.deepEqual(
      list.map(({ status }) => status),
      ['fail', 'fail', 'skip', 'todo'],
    );
    assert.match(list[0].error.message, /made no check/);
    assert.equal(code, 1);
  });

  const others = {
    'node:assert': `import { ok } from 'node:assert/strict'; specify('s', () => ok(true));`,
    't.assert': `specify('s', (t) => t.assert.ok(true));`,
    chai: `import { expect as e } from 'chai'; specify('s', () => { e(1).to.equal(1); });`,
    'a late import': `specify('s', async () => (await import('node:assert')).ok(1));`,
    'a call': `const expect = () => {}; specify('s', () => expect /* it */ (1));`,
  };
  const mentions = {
    comments: `// expect(total).toBe(3)\n/* import 'chai'; assert.ok(1) */`,
    strings: `["require('assert')", \`expect(\${1})\`, /assert(ed)?/];`,
    names: `function expect() {} const unexpected = () => {}; unexpected(); ({ assert() {} });`,
  };
  const sources = [
    ...Object.values(others),
    ...Object.values(mentions).map((text) => `${text}\nspecify('s', () => {});`),
  ];
  const { specdox } = project(
    Object.fromEntries(sources.map((text, index) => [`${index}.spec.js`, prelude + text])),
    { packages: ['chai'] },
  );

  for (const [flags, status] of [
    [[], 'empty'],
    [['--forbid-empty'], 'error'],
  ]) {
    it(`counts as ${status} unless the code of its file uses another library`, async () => {
      const { stdout } = await specdox([...flags, '--no-isolate', '-f', 'json']);
      assert.deepEqual(
        JSON.parse(stdout).files.map(({ children }) => children[0].status),
        [...Object.keys(others).map(() => 'passed'), ...Object.keys(mentions).map(() => status)],
      );
    });
  }
});
