import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { a, should } from 'specdox';
import { runSpec } from '../support/project.js';
import { problemsBySpec } from './support.js';

describe('A failure on large values', () => {
  it('is reported in a screen or so each, under a 512 MB heap', async () => {
    const source = String.raw`
      import { it, should } from 'specdox';
      const records = (from) =>
        Array.from({ length: 100_000 }, (_, n) => ({ id: from + n, tags: ['a'], home: { n } }));
      it('records', () => should(records(0)).equal(records(0.5)));
      it('strings', () => should('a'.repeat(1e7)).equal('b'.repeat(1e7)));
      it('lines', () => should('a\n'.repeat(5e6)).equal('b\n'.repeat(5e6)));
      it('buffer', () => should(Buffer.alloc(5e7)).equal(Buffer.alloc(5e7, 1)));
      it('error', () => { throw Object.assign(new Error('big'), { body: Buffer.alloc(5e7) }); });`;
    const env = { NODE_OPTIONS: '--max-old-space-size=512' };
    const { stdout } = await runSpec(source, { env });
    assert.match(stdout, /\b99,?990 more differences[^]*\b49,?999,?990 more differences/);
    assert.match(stdout, /4 failures, 1 error/);
    assert.ok(stdout.length < 10_000, stdout);
  });

  it('still has them as actual and expected', () => {
    const [actual, expected] = [{ f() {} }, Array(99).fill(0)];
    assert.throws(
      () => should(actual).equal(expected),
      (error) => {
        assert.ok(
          error instanceof assert.AssertionError && 'actual' in error && 'message' in error,
        );
        assert.ok(error.actual === actual && error.expected === expected);
        Object.assign(error, { actual: 1, note: 2 });
        assert.deepEqual([error.actual, error.note], [1, 2]);
        return true;
      },
    );
  });

  it('is refused when the values have no end', () => {
    const handler = { get: (target, key) => (key === 'next' ? endless() : target[key]) };
    const shape = { next: 0 };
    const endless = () => new Proxy(shape, handler);
    const refusal = { name: 'UsageError', message: /nested over 1048576 levels deep/ };
    assert.throws(() => should([endless()]).pass(a.equal([endless()])), refusal);
  });
});

describe('The text that is kept for a line diff', async () => {
  const found = await problemsBySpec(String.raw`
    import { it, should } from 'specdox';
    const lines = Array.from({ length: 100 }, (_, n) => 'line ' + (n + 1) + '\n');
    const all = lines.join('');
    const long = (letter) => 'a\n' + 'b'.repeat(300) + letter + 'c'.repeat(300) + '\r\n' + 'd'.repeat(201);
    it('one line', () => should('a\n').equal('b\n'));
    it('short', () => should({ text: 'a\nb' }).equal({ text: 'c' }));
    it('changed', () => should(lines.with(49, 'new\n').join('')).equal(all));
    it('inserted', () => should(lines.toSpliced(49, 0, 'new\n').join('')).equal(all));
    it('different', () => should('x\n'.repeat(50)).equal(all));
    it('long', () => should(long('X')).equal(long('Y')));
    it('many', () => should(Array(5).fill('a\nb')).equal(Array(5).fill('a\nc')));`);
  const textOf = (title) => found[title][0].texts[0];
  const [before, after] = ['line 47\nline 48\nline 49\n', 'line 51\nline 52\n'];

  it('is all of a short text, and only of texts with several lines', () => {
    assert.deepEqual(textOf('short'), {
      path: '.text',
      actual: 'a\nb',
      expected: 'c',
      firstLine: 1,
      omittedLines: { actual: 0, expected: 0 },
    });
    assert.equal(found['one line'][0].texts, undefined);
  });

  it('has three lines around the difference', () => {
    assert.deepEqual(textOf('changed'), {
      path: '',
      actual: `${before}new\n${after}line 53\n`,
      expected: `${before}line 50\n${after}line 53\n`,
      firstLine: 47,
      omittedLines: { actual: 47, expected: 47 },
    });
  });

  it('ends on the same line after an insertion', () => {
    assert.equal(textOf('inserted').actual, `${before}new\nline 50\n${after}`);
    assert.equal(textOf('inserted').expected, `${before}line 50\n${after}`);
  });

  it('has at most 40 lines of 200 characters, for three texts', () => {
    assert.equal(textOf('different').actual, 'x\n'.repeat(40));
    assert.deepEqual(textOf('different').omittedLines, { actual: 10, expected: 60 });
    assert.equal(
      textOf('long').actual,
      `a\n...${'b'.repeat(100)}X${'c'.repeat(99)}...\r\n${'d'.repeat(200)}...`,
    );
    assert.equal(found.many[0].texts.length, 3);
  });
});
