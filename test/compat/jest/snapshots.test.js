import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { jestProject, runOurs, runTheirs } from './support.js';

const SNAP = '__snapshots__/a.test.js.snap';

describe("jest's snapshots, step by step", () => {
  const folder = jestProject(
    {
      'value.js': 'module.exports = 1;',
      'serializer.js': `module.exports = { test: (v) => v?.isCoin, serialize: () => 'a coin' };`,
      'helper.js': `module.exports = (value) => expect(value).toMatchSnapshot();`,
      'b.test.js': `test('in a helper', () => require('./helper')('text'));`,
      'a.test.js': `const value = require('./value');
describe('A', () => {
  test('file', () => {
    expect({ value, coin: { isCoin: true } }).toMatchSnapshot();
    expect({ id: Math.random() }).toMatchSnapshot({ id: expect.any(Number) }, 'hint');
  });
  test('inline', () => {
    expect([value]).toMatchInlineSnapshot();
  });
  test('error', () => expect(Promise.reject(new Error('no'))).rejects.toThrowErrorMatchingSnapshot());
  (value === 1 ? test : test.skip)('later skipped', () => expect(0).toMatchSnapshot('hint'));
  if (value === 1) test('later gone', () => expect(0).toMatchSnapshot());
});
`,
    },
    { snapshotSerializers: ['./serializer.js'], snapshotFormat: { printBasicPrototype: true } },
  );
  const texts = () => [folder.read(SNAP), folder.read('a.test.js')];
  const failed = ({ verdicts }) => verdicts.filter((line) => line.endsWith('failed'));
  const ours = (args, options) => runOurs(folder, ['-i', ...args], options);

  it('fails a missing one under CI, and writes nothing', async () => {
    const run = await ours([], { env: { CI: 'true' } });
    assert.equal(failed(run).length, 6);
    assert.throws(() => folder.read(SNAP), { code: 'ENOENT' });
  });

  it('writes the missing ones otherwise', async () => {
    const run = await ours([]);
    assert.equal(run.code, 0);
    assert.ok(run.report.notices.includes('Wrote 6 snapshots for a.test.js.'));
    assert.match(folder.read(SNAP), /exports\[`A file 1`\] = `\nObject \{\n {2}"coin": a coin,/);
    assert.match(
      folder.read('a.test.js'),
      /expect\(\[value\]\)\.toMatchInlineSnapshot\(`\s+Array \[/,
    );
    assert.match(folder.read('__snapshots__/b.test.js.snap'), /in a helper 1/);
  });

  it('changes no byte without -u, however often a test runs', async () => {
    folder.write('value.js', 'module.exports = 2;');
    folder.write(SNAP, `${folder.read(SNAP)}\n\n`);
    const before = texts();
    const run = await ours(['--repeat=2']);
    assert.deepEqual(failed(run), ['a.test.js: A file: failed', 'a.test.js: A inline: failed']);
    assert.ok(
      run.report.notices.some((text) => text.startsWith('a.test.js has 1 unused snapshot')),
    );
    assert.deepEqual(texts(), before);
  });

  it('updates with -u, and keeps those of tests that did not run', async () => {
    assert.equal((await ours(['-u', 'a.test.js:3'])).code, 0);
    assert.match(folder.read(SNAP), /"value": 2[^]*later skipped: hint 1/);
    assert.match(folder.read(SNAP), /A error 1/);
    assert.equal((await ours(['-u'])).code, 0);
    assert.doesNotMatch(folder.read(SNAP), /later gone/);
    assert.match(folder.read(SNAP), /later skipped: hint 1/);
  });

  it('leaves them so that jest itself passes', async () => {
    const before = texts();
    assert.equal((await runTheirs(folder, ['--ci'])).code, 0);
    assert.deepEqual(texts(), before);
  });
});
