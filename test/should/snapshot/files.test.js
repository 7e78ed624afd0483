import assert from 'node:assert/strict';
import { readFileSync, readdirSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { a, should } from 'specdox';
import { assertRun, fileOf, IMPORTS, SNAP, specs, UPDATE } from './support.js';

describe('A snapshot in a file', () => {
  it('is written, compared, shown as a line diff and updated', async () => {
    const folder = specs(`context('A user', () => specify('prints', () => {
      should({ name: V, id: 1 }).matchSnapshot();
      should(1).matchSnapshot('count');
      should(2).matchSnapshot();
    }));`);
    const stored = (name) =>
      fileOf(
        `"A user" > "prints" #1\n  {\n    "id": 1,\n    "name": "${name}",\n  }`,
        '"A user" > "prints" #2\n  2',
        '"A user" > "prints": "count" #1\n  1',
      );
    await assertRun(folder.test({ V: 'Ann' }), 0, /Wrote 3 snapshots in __snapshots__\/a\.spec/);
    assert.equal(folder.read(SNAP), stored('Ann'));
    const { mtimeMs } = statSync(join(folder.folder, SNAP));
    assert.doesNotMatch(await assertRun(folder.test({ V: 'Ann', CI: '1' }), 0), /snapshot/);
    await assertRun(
      folder.test({ V: 'Bo' }),
      1,
      /- 3 \| {3}"name": "Ann",\n *\+ 3 \| {3}"name": "Bo",/,
      /--update/,
    );
    await assertRun(
      folder.test({ V: 'Bo' }, ['--test-reporter=spec']),
      1,
      /- {3}"name": "Ann",\n *\+ {3}"name": "Bo",/,
    );
    assert.equal(statSync(join(folder.folder, SNAP)).mtimeMs, mtimeMs);
    await assertRun(
      folder.test({ V: 'Bo', ...UPDATE }, ['--test-reporter=spec']),
      0,
      /Updated 1 snapshot in/,
    );
    assert.equal(folder.read(SNAP), stored('Bo'));
    assert.deepEqual(readdirSync(join(folder.folder, '__snapshots__')), ['a.spec.js.snap']);
  });

  it('fails when it is missing and CI is set, unless the run updates', async () => {
    const folder = specs("specify('x', () => should(1).matchSnapshot());");
    await assertRun(folder.run({ CI: 'true' }), 1, /"x" #1 .* has not been written/);
    assert.equal(folder.has('__snapshots__'), false);
    await assertRun(folder.run({ CI: 'true', ...UPDATE }), 0, /Wrote 1 snapshot /);
  });

  it('fails every try when it differs, and is numbered afresh in each', async () => {
    const stored = fileOf('"differs" #1\n  1', '"flaky" #1\n  1');
    const folder = specs(
      `let tries = 0, others = 0;
      specify('differs', { retry: 2 }, () => should(2).matchSnapshot());
      specify('flaky', { retry: 2 }, () => { should(1).matchSnapshot(); should(++tries).equal(2); });
      specify('new', { retry: 2 }, () => { should(++others).matchSnapshot(); should(others).equal(2); });`,
      { [SNAP]: stored },
    );
    await assertRun(folder.run(), 1, /1 failure/, /2 flaky/);
    assert.equal(folder.read(SNAP), stored.replace('# end', '"new" #1\n  2\n\n# end'));
  });

  it('is numbered afresh in each try of a subtest, and apart from a twin of it', async () => {
    const folder = specs(`specify('x', async (t) => {
      let tries = 0;
      await t.test('sub', { retry: 1 }, () => { should(++tries).matchSnapshot(); should(tries).be(2); });
      await t.test('sub', () => should(3).matchSnapshot());
    });`);
    await assertRun(folder.run(), 0);
    assert.equal(folder.read(SNAP), fileOf('"x" > "sub" #1\n  2', '"x" > "sub" (2) #1\n  3'));
  });

  it('belongs to one spec, among specs with one title and specs that overlap', async () => {
    const folder = specs(`context('c', { concurrency: true }, () => {
      for (const [n, wait] of [[1, 40], [2, 0]]) {
        specify('twin', { skip: V === String(n) }, async (t) => {
          should(n).matchSnapshot();
          await new Promise((resolve) => setTimeout(resolve, wait));
          await t.test('sub', () => should(n * 100).matchSnapshot());
          should(n * 10).matchSnapshot();
        });
      }
    });
    specify('c" > "twin', () => should(3).matchSnapshot());`);
    await assertRun(folder.run(), 0);
    const stored = fileOf(
      '"c" > "twin" #1\n  1',
      '"c" > "twin" #2\n  10',
      '"c" > "twin" (2) #1\n  2',
      '"c" > "twin" (2) #2\n  20',
      '"c" > "twin" (2) > "sub" #1\n  200',
      '"c" > "twin" > "sub" #1\n  100',
      String.raw`"c\" > \"twin" #1` + '\n  3',
    );
    assert.equal(folder.read(SNAP), stored);
    await assertRun(folder.run({ V: '1', ...UPDATE }), 0);
    assert.equal(folder.read(SNAP), stored);
  });

  it('still matches with CRLF and a BOM, and a \\r in the value still counts', async () => {
    const crlf = (text) => fileOf(`"x" #1\n  "a${text}\n\n  b"`).replaceAll('\n', '\r\n');
    const folder = specs(
      "specify('x', () => should(`a${V ? '\\r' : ''}\\n\\nb`).matchSnapshot());",
      {
        [SNAP]: `\ufeff${crlf('')}`,
      },
    );
    await assertRun(folder.run({ CI: '1' }), 0);
    await assertRun(folder.run({ V: '1' }), 1, /\+ 1 \| "a\\r/);
    await assertRun(folder.run({ V: '1', ...UPDATE }), 0);
    assert.equal(folder.read(SNAP), crlf('\\r'));
  });

  it('is counted once by eventually, as a matcher value and in a soft check', async () => {
    const stored = fileOf('"x" #1\n  3', '"x" #2\n  4', '"x" #3\n  5', '"x" #4\n  6');
    const folder = specs(
      `specify('x', async () => {
        let n = 0;
        await should(() => ++n).eventually.matchSnapshot();
        await should(Promise.resolve(4)).eventually.matchSnapshot();
        should({ n: 5 }).equal({ n: a.matchSnapshot() });
        should.soft(6).matchSnapshot();
      });`,
      { [SNAP]: stored },
    );
    await assertRun(folder.run(UPDATE), 0);
    assert.equal(folder.read(SNAP), stored);
  });

  it('is saved although the spec mocks the file system and changes the folder', async () => {
    const folder = specs(`import fs from 'node:fs';
      specify('x', () => {
        fs.writeFileSync = fs.renameSync = () => {};
        process.chdir('..');
        should(1).matchSnapshot();
      });`);
    await assertRun(folder.run(), 0, /in __snapshots__/);
    assert.deepEqual(folder.keys(), ['"x" #1']);
  });

  it('is announced when the reporter runs in the process of the spec', async () => {
    const folder = specs("specify('x', () => should(1).matchSnapshot());");
    await assertRun(folder.run(), 0, /Wrote 1 snapshot /);
  });

  it('fails the run when it cannot be saved', async () => {
    const folder = specs(`import fs from 'node:fs';
      specify('x', () => { should(1).matchSnapshot(); fs.writeFileSync('__snapshots__', ''); });`);
    await assertRun(folder.test(), 1, /the snapshots were not saved/);
  });

  it('is refused under not, and outside a spec', () => {
    assert.throws(() => should(1).not.matchSnapshot(), { name: 'UsageError' });
    assert.throws(() => should(1).not.matchInlineSnapshot('2'), { name: 'UsageError' });
    assert.throws(() => should(1).matchSnapshot(), /move it into specify/);
  });
});

describe('An update', () => {
  it('saves only for a spec that ran to its end and was meant to pass', async () => {
    const titles = ['known bug', 'passes', 'skips', 'throws', 'todo', 'torn down'];
    const stored = fileOf(...titles.map((title) => `"${title}" #1\n  42`));
    const folder = specs(
      `import { teardown } from 'specdox';
      const check = () => should(41).matchSnapshot();
      specify('known bug', { expectFailure: true }, check);
      specify.todo('todo', check);
      specify.todo('new todo', () => should(41).matchInlineSnapshot());
      specify('passes', check);
      specify('skips', (t) => { check(); t.skip(); });
      specify('throws', () => { check(); should(41).matchInlineSnapshot('42'); throw new Error('no'); });
      specify('torn down', (t) => { check(); t.after(() => { throw new Error('no'); }); });`,
      { [SNAP]: stored },
    );
    const before = folder.read('a.spec.js');
    await assertRun(folder.specdox(['-u']), 1, /0 failures, 2 errors/, /Did not save 3 snapshots/);
    assert.equal(folder.read(SNAP), stored.replace('"passes" #1\n  42', '"passes" #1\n  41'));
    assert.equal(folder.read('a.spec.js'), before);
  });

  it('leaves the inline snapshot of a plain test that is to do', async () => {
    const source = (text) => `import { test } from 'node:test';
      test('to do', { todo: true }, () => should(41).matchInlineSnapshot('42'));
      test('passes', () => should(41).matchInlineSnapshot(${text}));`;
    const folder = specs(source("'42'"));
    await assertRun(folder.specdox(['-u']), 0, /Updated 1 inline/);
    assert.ok(folder.read('a.spec.js').endsWith(source('`41`')));
  });

  it('counts a snapshot once under --repeat, and saves none that changes between rounds', async () => {
    const folder = specs(`let round = 0;
      specify('steady', () => { should(1).matchSnapshot(); should(1).matchInlineSnapshot(); });
      specify('drifts', () => should(++round).matchSnapshot());`);
    await assertRun(folder.specdox(['-u', '--repeat', '3']), 1, /reached twice/, /Wrote 1 inline/);
    assert.equal(folder.read(SNAP), fileOf('"steady" #1\n  1'));
  });

  it('loses nothing to another that runs at the same time, or that died', async () => {
    const source = (text) => `import fs from 'node:fs';
      async function meet(title) {
        should(2).matchSnapshot();
        fs.writeFileSync(title, '');
        await should(() => ['a', 'b'].every(fs.existsSync)).eventually({ timeout: 100_000 }).be.true();
      }
      specify('a', async () => { await meet('a'); should([2]).matchInlineSnapshot(${text}); });
      specify('b', async () => { await meet('b'); should([2]).matchInlineSnapshot(${text}); });`;
    const draft = `${SNAP}.specdox.tmp`;
    const folder = specs(source(''), { [SNAP]: fileOf('"a" #1\n  1', '"b" #1\n  1'), [draft]: '' });
    utimesSync(join(folder.folder, draft), 1, 1);
    const update = (title) =>
      assertRun(folder.specdox(['-u', '-n', `/^${title}$/`]), 0, /Updated 1/);
    await Promise.all(['a', 'b'].map(update));
    assert.equal(folder.read(SNAP), fileOf('"a" #1\n  2', '"b" #1\n  2'));
    assert.ok(
      folder.read('a.spec.js').endsWith(source('`\n        [\n          2,\n        ]\n      `')),
    );
    assert.equal(folder.has(draft), false);
  });
});

describe('A snapshot with a pattern', () => {
  it('stores the matchers in place of the fields that they check', async () => {
    const source = (text) => `specify('x', () => {
      const user = { id: Number(V), name: 'Ann', posts: [{ at: new Date(), title: 'Hi' }] };
      should(user).matchSnapshot({ id: a.above(0), posts: [{ at: a.defined() }] }, 'user');
      should([Number(V)]).matchInlineSnapshot([a.above(0)]${text},);
    });`;
    const folder = specs(source(''));
    await assertRun(folder.run({ V: '1' }), 0);
    const posts =
      '"posts": [\n      {\n        "at": a.defined(),\n        "title": "Hi",\n      },\n    ],';
    const stored = fileOf(
      `"x": "user" #1\n  {\n    "id": a.above(0),\n    "name": "Ann",\n    ${posts}\n  }`,
    );
    assert.equal(folder.read(SNAP), stored);
    assert.ok(
      folder
        .read('a.spec.js')
        .endsWith(source(', `\n        [\n          a.above(0),\n        ]\n      `')),
    );
    await assertRun(folder.run({ V: '2', CI: '1' }), 0);
    await assertRun(
      folder.run({ V: '0', ...UPDATE }),
      1,
      /match the pattern[^]*\.id: expected 0 to be above 0/,
    );
    assert.equal(folder.read(SNAP), stored);
  });

  it('refuses a pattern that is no object or array, or that follows the text', () => {
    assert.throws(() => should({}).matchSnapshot(a.defined()), /an object or array as a pattern/);
    assert.throws(
      () => should({}).matchSnapshot('name', 'other'),
      /only if the first is a pattern/,
    );
  });
});

describe('An unused snapshot', () => {
  const old = '"gone" #1\n  0';
  const kept = ['"a" #1\n  1', '"b" #1\n  2', '"pending" #1\n  4', '"skipped" #1\n  3'];
  const stored = fileOf(kept[0], '"a" #2\n  0', kept[1], old, ...kept.slice(2));
  const source = `specify('a', () => should(1).matchSnapshot());
      specify('b', { only: V === 'only', tags: ['slow'] }, (t) => {
        if (V === 'skips') return t.skip();
        if (V === 'fails') throw new Error('no');
        should(2).matchSnapshot();
      });
      specify.skip('skipped', () => should(3).matchSnapshot());
      specify('pending');
      afterAll(() => { if (V === 'hook') throw new Error('no'); });
      context('broken', () => { if (V === 'context') throw new Error('no'); specify('c', () => should(1).be(1)); });
      if (V === 'load') throw new Error('no');`;

  it('is announced, and removed by an update, but not those of skipped and pending specs', async () => {
    const folder = specs(source, { [SNAP]: stored });
    await assertRun(folder.test(), 0, /has 2 unused snapshots, which --update removes/);
    assert.equal(folder.read(SNAP), stored);
    await assertRun(folder.test(UPDATE), 0, /Removed 2 unused snapshots from/);
    assert.equal(folder.read(SNAP), fileOf(...kept));
  });

  it('stays after a run that was not whole, or did not pass', async () => {
    const causes = ['only', 'skips', 'fails', 'hook', 'context', 'load'];
    const snapOf = (V) => `__snapshots__/${V}.spec.js.snap`;
    const files = causes.flatMap((V) => [
      [`${V}.spec.js`, `${IMPORTS}const V = '${V}'; ${source}`],
      [snapOf(V), stored],
    ]);
    const folder = specs(source, { ...Object.fromEntries(files), [SNAP]: stored });
    const named = (...some) => some.map((V) => `${V}.spec.js`);
    const underNode = (...some) => folder.node(['--test', ...named(...some)], { env: UPDATE });
    await assertRun(underNode('only', 'skips'), 0);
    for (const V of causes.slice(2)) await assertRun(underNode(V), 1);
    await assertRun(folder.specdox(['-u', ...named('hook', 'load')]), 1, /2 errors/);
    await assertRun(folder.test(UPDATE, ['--test-name-pattern=^a$']), 0);
    for (const args of [['-n', 'a', 'a.spec.js'], ['a.spec.js:3'], ['--tag', '!slow', 'a.spec.js']])
      await assertRun(folder.specdox(['--update', ...args]), 0);
    await assertRun(folder.specdox(['--list', 'a.spec.js'], { env: UPDATE }), 0);
    for (const V of ['a', ...causes]) assert.equal(folder.read(snapOf(V)), stored, V);
  });

  it("stays after mocha's dry run", async () => {
    const snap = 'test/__snapshots__/b.cjs.snap';
    const folder = specs('', {
      'test/b.cjs': "it('one', () => require('specdox').should(1).matchSnapshot());",
      [snap]: fileOf('"one" #1\n  1'),
    });
    await assertRun(folder.specdox(['--mocha', '--dry-run', '--update']), 0, /1 specification/);
    assert.equal(folder.has(snap), true);
  });

  it('stays while its spec is written in the file, though the run did not define it', async () => {
    const kept = ['"outer" > "row 1" #1\n  1', '"windows" #1\n  2'];
    const folder = specs(
      `import { describe } from 'node:test';
      describe('outer', { skip: true }, () => specify.each([1])('row %d', (n) => should(n).matchSnapshot()));
      if (V) specify('windows', () => should(2).matchSnapshot());
      // specify('gone', () => {});
      context('here', () => specify('moved', () => should('gone').be.truthy()));`,
      { [SNAP]: fileOf(old, '"moved" #1\n  0', ...kept) },
    );
    await assertRun(folder.specdox(['-u']), 0, /Removed 2 unused/);
    assert.equal(folder.read(SNAP), fileOf(...kept));
  });

  it('has its file named, and removed by an update, once the spec file is gone', async () => {
    const [ours, jests] = ['old/__snapshots__/b.spec.js.snap', '__snapshots__/c.test.js.snap'];
    const folder = specs("specify('a', () => should(V).be.undefined());", {
      [ours]: fileOf(old),
      [jests]: '// Jest Snapshot v1\n',
    });
    const output = await assertRun(folder.specdox(), 0, /b\.spec\.js\.snap is unused/);
    assert.doesNotMatch(output, /c\.test/);
    await assertRun(folder.specdox(['-u', 'a.spec.js']), 0);
    await assertRun(folder.specdox(['-u'], { env: { V: 'fails' } }), 1);
    assert.equal(folder.has(ours), true);
    await assertRun(folder.specdox(['-u']), 0, /Removed old\/__snapshots__\/b/);
    assert.deepEqual([folder.has(ours), folder.has(jests)], [false, true]);
  });

  it('takes its file with it when it is the last', async () => {
    const folder = specs("specify('a', () => should(1).be(1));", { [SNAP]: fileOf(old) });
    await assertRun(folder.specdox(['-u']), 0, /Removed 1 unused snapshot /);
    assert.equal(folder.has(SNAP), false);
  });
});

describe('A snapshot file that cannot be used', () => {
  const good = fileOf('"x" #1\n  1');
  const contents = {
    newer: [good.replace('version 1', 'version 2'), /has format version 2.*upgrade specdox/],
    jest: ['// Jest Snapshot v1\n\nprocess.exit(0);\n', /snapshots of another test runner/],
    empty: ['', /damaged at line 1/],
    cut: [good.slice(0, -8), /damaged at line 4 \(the last line should be/],
    conflict: [good.replace('  1', '<<<<<<< HEAD\n  1'), /damaged at line 4/],
    twice: [fileOf('"x" #1\n  1', '"x" #1\n  2'), /damaged at line 6 \(this name is there twice/],
    binary: [Buffer.from([0xff, 0xfe, 0]), /cannot be read: it is not UTF-8/],
  };

  it('is named in an error, and is never overwritten', async () => {
    const files = Object.entries(contents).flatMap(([name, [content]]) => [
      [`${name}.spec.js`, `${IMPORTS}specify('x', () => should(5).matchSnapshot());`],
      [`__snapshots__/${name}.spec.js.snap`, content],
    ]);
    const folder = specs("specify('x', () => should(1).be(1));", {
      ...Object.fromEntries(files),
      [SNAP]: 'foreign',
    });
    const output = await assertRun(folder.specdox(['--update', '--no-isolate']), 1, /7 errors/);
    for (const [name, [content, message]] of Object.entries(contents)) {
      const path = `__snapshots__/${name}.spec.js.snap`;
      assert.match(
        output.split('\n').find((line) => line.includes(path)),
        message,
      );
      assert.deepEqual(readFileSync(join(folder.folder, path)), Buffer.from(content));
    }
    assert.equal(folder.read(SNAP), 'foreign');
  });
});

describe('Snapshots under the command', () => {
  const ways = {
    'in a process for each file': [['-j', '2']],
    'in one process': [['--no-isolate']],
    'in a process that is used again': [['--isolate', 'modules', '-j', '1']],
    'in shards': [
      ['--shard', '1/2'],
      ['--shard', '2/2'],
    ],
  };
  for (const [name, runs] of Object.entries(ways)) {
    it(`are kept for each spec file ${name}`, async () => {
      const source = (n) => `import { check } from './helper.js';
        specify('x', () => { check(${n}); should(${n}).matchInlineSnapshot(); });`;
      const folder = specs(source(1), {
        'b.spec.js': IMPORTS + source(2),
        'helper.js': `${IMPORTS}export const check = (n) => should(n).matchSnapshot();`,
        '__snapshots__/b.spec.js.snap': fileOf('"gone" #1\n  0', '"x" #1\n  0'),
      });
      let output = '';
      for (const args of runs) output += await assertRun(folder.specdox(['-u', ...args]), 0);
      for (const notice of [
        /Wrote 1 snapshot /,
        /Updated 1/,
        /Removed 1/,
        /inline snapshot in b\./,
      ])
        assert.match(output, notice);
      assert.equal(folder.read(SNAP), fileOf('"x" #1\n  1'));
      assert.equal(folder.read('__snapshots__/b.spec.js.snap'), fileOf('"x" #1\n  2'));
      assert.match(folder.read('b.spec.js'), /matchInlineSnapshot\(`2`\)/);
    });
  }
});

describe('The stored sample of format version 1', () => {
  const sample = (path) =>
    readFileSync(new URL(`fixtures/version-1/${path}`, import.meta.url), 'utf8');

  it('still matches, and is what would be written today', async () => {
    const stored = sample('sample.snap').replaceAll('\r\n', '\n');
    const files = { 'a.spec.js': sample('sample.js') };
    const options = { packages: ['happy-dom'] };
    await assertRun(specs('', { ...files, [SNAP]: stored }, options).run({ CI: '1' }), 0);
    const fresh = specs('', files, options);
    await assertRun(fresh.run(), 0);
    assert.equal(fresh.read(SNAP), stored);
  });
});
