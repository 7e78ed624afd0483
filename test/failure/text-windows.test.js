import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertHas, problemsBySpec } from './support.js';

const lines = (length, word = 'line') =>
  Array.from({ length }, (_, n) => `${word} ${n + 1}\n`).join('');
const wide = (column, letter) => `a\n${'b'.repeat(column)}${letter}${'c'.repeat(300)}\n`;

const pairs = {
  'first character': ['a\nb\n', '\nb\n'],
  'after a blank': ['\na', '\nb'],
  'at a line end': [`${lines(5)}a\nb`, `${lines(5)}ax\nb`],
  'first line': [`a\n${lines(9)}`, `b\n${lines(9)}`],
  repeated: ['a\n'.repeat(10), 'a\n'.repeat(11)],
  'repeated the other way': ['a\n'.repeat(11), 'a\n'.repeat(10)],
  forty: [`a\n${lines(20)}${lines(19, 'x')}`, `b\n${lines(20)}${lines(19, 'y')}`],
  'one side long': [`a\n${lines(10)}`, `b\n${lines(60)}`],
  'other side long': [`a\n${lines(60)}`, `b\n${lines(10)}`],
  'shared blanks': ['x\n \n'.repeat(30), 'y\n \n'.repeat(30)],
  'shared first': [`same\n${lines(50, 'x')}`, `same\n${lines(18, 'y')}`],
  'shared far back': [`a\n${lines(19)}${lines(50, 'x')}`, `b\n${lines(19)}${lines(50, 'y')}`],
  'shared near': [`a\n${lines(20)}${lines(50, 'x')}`, `b\n${lines(20)}${lines(50, 'y')}`],
  'column 199': [wide(199, 'X'), wide(199, 'Y')],
  'column 200': [wide(200, 'X'), wide(200, 'Y')],
  'wide neighbour': [
    `${'d'.repeat(300)}\n${wide(250, 'X')}`,
    `${'d'.repeat(300)}\n${wide(250, 'Y')}`,
  ],
  'text and number': ['a\nb', 1],
  'number and text': [1, 'a\nb'],
  'after ten': [
    [...Array(10).fill(1), 'a\nb'],
    [...Array(10).fill(2), 'a\nc'],
  ],
};

describe('The window of a line diff', async () => {
  const found = await problemsBySpec(`import { it, should } from 'specdox';
    for (const [title, [actual, expected]] of Object.entries(${JSON.stringify(pairs)}))
      it(title, () => should(actual).equal(expected));`);
  const has = (title, expected) => assertHas(found[title][0].texts[0], expected);
  const omitted = (actual, expected) => ({ omittedLines: { actual, expected } });

  it('starts at the top when the difference is near it', () => {
    has('first character', { actual: 'a\nb\n', expected: '\nb\n', firstLine: 1 });
    has('after a blank', { actual: '\na', expected: '\nb', firstLine: 1 });
    has('first line', { actual: `a\n${lines(3)}`, expected: `b\n${lines(3)}`, ...omitted(6, 6) });
  });

  it('takes a difference at the end of a line as being on that line', () => {
    has('at a line end', { actual: 'line 3\nline 4\nline 5\na\nb', firstLine: 3 });
  });

  it('shows one more of a repeated line', () => {
    const [three, four] = ['a\n'.repeat(3), 'a\n'.repeat(4)];
    has('repeated', { actual: three, expected: four, firstLine: 8 });
    has('repeated the other way', { actual: four, expected: three, firstLine: 8 });
  });

  it('holds forty lines whole', () => {
    has('forty', omitted(0, 0));
  });

  it('ends after a line that both texts have, when one of them must be cut', () => {
    has('one side long', { expected: `b\n${lines(3)}`, ...omitted(7, 57) });
    has('other side long', { actual: `a\n${lines(3)}`, ...omitted(57, 7) });
    has('shared near', omitted(67, 67));
  });

  it('does not end on a shared line that is blank, before the difference or far back', () => {
    has('shared blanks', omitted(20, 20));
    has('shared first', omitted(11, 0));
    has('shared far back', omitted(30, 30));
  });

  it('moves along a long line only when the difference would be out of sight', () => {
    has('column 199', { actual: `a\n${'b'.repeat(199)}X...\n` });
    has('column 200', { actual: `a\n...${'b'.repeat(100)}X${'c'.repeat(99)}...\n` });
    assert.ok(found['wide neighbour'][0].texts[0].actual.startsWith(`${'d'.repeat(200)}...\n`));
  });

  it('is made only for two texts whose difference is listed', () => {
    for (const title of ['text and number', 'number and text'])
      assertHas(found[title][0], { texts: undefined, differences: undefined });
    assertHas(found['after ten'][0], { texts: undefined, omittedDifferences: 1 });
  });
});
