// Runs on every Node: each writes stacks in its own way, and only some strip types.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { PLAIN, SPECS, failureIn, once, report } from './support.js';

const run = once(() =>
  report(
    {
      'lib.js': `export function connect() {\n\tthrow new TypeError('bad port');\n}\n`,
      'a.spec.js': `${SPECS} import { connect } from './lib.js';
const letter = (word) => Array.from({ length: 200 }, (_, at) => at === 120 ? word : 'line ' + (at + 1)).join('\\n');
specify('deep field', () => {
  should({ users: [{ name: 'Anne' }] }).equal({ users: [{ name: 'Ann' }] });
});
specify('long text', () => { should(letter('wrong')).equal(letter('right')); });
specify('trailing space', () => { should('a \\nb\\t\\nc').equal('a\\nb\\nc'); });
specify('line endings', () => { should('a\\r\\nb').equal('a\\nb'); });
specify('last line break', () => { should('a\\nb').equal('a\\nb\\n'); });
specify('lookalikes', () => { should('5\\u00a0kg\\ncafe\\u0301\\n').equal('5 kg\\ncaf\\u00e9\\n'); });
specify('wide line', () => { should('a\\n' + 'x'.repeat(150) + 'L').equal('a\\n' + 'x'.repeat(150) + 'R'); });
specify('all different', () => {
  const text = (word) => Array.from({ length: 200_000 }, (_, at) => word + at).join('\\n');
  should(text('a')).equal(text('b'));
});
specify('cause', () => {
  try { connect(); } catch (cause) { throw Object.assign(new Error('no server', { cause }), { code: 'E_DOWN' }); }
});
specify('aggregate', () => { throw new AggregateError([new RangeError('one'), new TypeError('two')], 'many'); });
specify('soft', () => {
  should.soft(1).be(2);
  should.soft(3).be(4);
});
specify('very soft', () => { for (let n = 0; n < 15; n++) should.soft(n).be(-1); });
specify('deep stack', () => { const dive = (n) => (n ? dive(n - 1) : connect()); Error.stackTraceLimit = 50; dive(30); });
specify('long message', () => { throw new Error('word\\n'.repeat(5000) + 'x'.repeat(1e6)); });`,
      'plain.spec.js': `${PLAIN} import { expect } from 'chai';
test('node assert', () => assert.deepStrictEqual({ list: [1, 2] }, { list: [1, 3] }));
test('chai', () => expect('a\\nb\\n').to.equal('a\\nc\\n'));
test('not an error', () => { throw 'stop'; });`,
    },
    { packages: ['chai'] },
  ),
);
const failure = async (title) => failureIn((await run()).stdout, title);

describe('A failure in a report', () => {
  it('gives the path that differs, the source, and a stack of only your own lines', async () => {
    const text = await failure('deep field');
    assert.match(text, /^ {2}\.users\[0\]\.name: expected 'Ann', got 'Anne'$/m);
    assert.match(
      text,
      /\n {2}3 \| specify.*\n> 4 \| {3}should\(.*\n {4}\| {41}\^\n {2}5 \| \}\);\nat a\.spec\.js:4:41$/,
    );
  });

  it('gives a line diff for text, with line numbers', async () => {
    assert.ok(
      (await failure('long text')).includes(`- expected + actual
  119 | line 119
  120 | line 120
- 121 | right
+ 121 | wrong
  122 | line 122
  123 | line 123
`),
      await failure('long text'),
    );
  });

  it('shows differences that cannot be seen, without colour', async () => {
    assert.match(await failure('trailing space'), /^\+ 1 \| a·\n\+ 2 \| b\\t$/m);
    assert.match(await failure('line endings'), /^- 1 \| a\n\+ 1 \| a\\r$/m);
    assert.match(await failure('last line break'), /^\+ 2 \| b \(no line break at the end\)$/m);
    assert.match(
      await failure('lookalikes'),
      /^- 2 \| caf\\u00e9\n.* 5\\u00a0kg\n.* cafe\\u0301$/m,
    );
  });

  it('cuts a wide line to the part that differs', async () => {
    assert.match(await failure('wide line'), /^- 2 \| …x{1,60}R\n\+ 2 \| …x{1,60}L$/m);
  });

  it('stays within a screen or so, and counts what it left out', async () => {
    for (const title of ['all different', 'long message', 'deep stack']) {
      const text = await failure(title);
      assert.ok(text.split('\n').length < 60 && text.length < 6000, text);
      assert.match(text, /… .*\d+ more/);
    }
    assert.match(await failure('all different'), /^- +1 \| b0$[^]*^\+ +1 \| a0$/m);
  });

  it("follows the cause to its source, and gives an error's own data", async () => {
    const text = await failure('in cause');
    assert.match(text, /\nno server\n {2}code: 'E_DOWN'\n/);
    assert.match(
      text,
      /\nCaused by TypeError: bad port\n.*\n {2}> 2 \| {3}throw new.*\n {6}\| {9}\^\n.*\n {2}at connect \(lib\.js:2:8\)\n/,
    );
  });

  it('lists the members of an AggregateError', async () => {
    assert.match(
      await failure('aggregate'),
      /\[1 of 2\] RangeError: one[^]*\[2 of 2\] TypeError: two/,
    );
  });

  it('shows each failed soft check with its line, up to ten', async () => {
    const lines = (await failure(') soft')).match(/^at .*:\d+(?=:)/gm);
    assert.deepEqual(lines, ['at a.spec.js:21', 'at a.spec.js:22']);
    assert.match(await failure('very soft'), /\(10 of 15\)[^]*… 5 more problems$/);
  });

  it('is as full for node:assert and chai', async () => {
    assert.match(await failure('node assert'), /\.list\[1\]: expected 3, got 2/);
    assert.match(await failure('chai'), /^- 2 \| c\n\+ 2 \| b\n[^]*\nat plain\.spec\.js:3:\d+$/m);
    assert.doesNotMatch(await failure('chai'), /node_modules/);
  });

  it('points to the test when what was thrown has no stack', async () => {
    assert.match(
      await failure('Thrown value in not an error'),
      /'stop'[^]*at plain\.spec\.js:4:1$/,
    );
  });

  it('has the whole stack and the local variables on request', async () => {
    const { stdout } = await report(
      {
        'a.spec.js': `${SPECS} specify('fails', () => { const total = 41; should(total).be(42); });`,
      },
      { env: { SPECDOX_FULL_TRACE: '1', SPECDOX_VARS: '1' } },
    );
    assert.match(stdout, /^ {3}at .*node:/m);
    assert.match(stdout, /^ {3}Variables:\n {5}total = 41$/m);
  });

  it('reads true and false in those two variables as in any other switch', async () => {
    const { stdout } = await report(
      {
        'a.spec.js': `${SPECS} specify('fails', () => { const total = 41; should(total).be(42); });`,
      },
      { env: { SPECDOX_FULL_TRACE: 'false', SPECDOX_VARS: 'true' } },
    );
    assert.doesNotMatch(stdout, /^ {3}at .*node:/m);
    assert.match(stdout, /^ {3}Variables:\n {5}total = 41$/m);
  });

  it('shows TypeScript source, by tsx and by type stripping', async () => {
    const files = {
      'a.spec.ts': `${SPECS}
interface Unused { field: string }

specify('typed', (): void => { const n: number = 1; should<number>(n).be(2); });`,
    };
    for (const args of process.features.typescript ? [['--import=tsx'], []] : [['--import=tsx']]) {
      const { stdout } = await report(files, { args, packages: ['tsx'] });
      assert.match(
        stdout,
        /> 4 \| specify\('typed', \(\): void.*\n +\| {71}\^\n +at .*a\.spec\.ts:4:71/,
      );
      assert.match(stdout, /\(1 requirement\)/);
    }
  });
});
