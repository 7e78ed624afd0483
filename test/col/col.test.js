import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { ColError, createCol } from 'specdox/col';
import { project } from '../support/project.js';

const col = createCol({ enabled: true });
/** The text with `<31>` for the escape that switches on red. */
const readable = (text) =>
  String(text)
    .replaceAll('\x1b[', '<')
    .replace(/(<\d+)m/g, '$1>');

describe('col', () => {
  it('chains the names of formats, and turns into a string', () => {
    const text = col('text').red.bold.onWhite;
    assert.equal(readable(`${text}`), '<31><1><47>text<49><22><39>');
    assert.deepEqual(
      [text + '', inspect(text), JSON.parse(JSON.stringify(text))],
      Array(3).fill(`${text}`),
    );
  });

  it('leaves a chain as it was when it is continued', () => {
    const red = col('a').red;
    assert.deepEqual([red.bold, red].map(readable), ['<31><1>a<22><39>', '<31>a<39>']);
  });

  it('gives the string for a short code: colour, style and background by position', () => {
    assert.equal(col('text').rbow, col('text').red.bold.onWhite.toString());
    assert.deepEqual([col('a')._b, col('a').g_ow, col('a').__oB, col('a')._].map(readable), [
      '<1>a<22>',
      '<32><47>a<49><39>',
      '<40>a<49>',
      'a',
    ]);
  });

  it('has a letter for each colour and style', () => {
    const opening = (code) => Number(/\d+/.exec(col('a')[code])[0]);
    assert.deepEqual([...'Brgybmcw'].map(opening), [30, 31, 32, 33, 34, 35, 36, 37]);
    assert.deepEqual(
      [...'bdiuUkrncs'].map((style) => opening(`_${style}`)),
      [1, 2, 3, 4, 4, 5, 6, 7, 8, 9],
    );
  });

  it('gives each string its own format', () => {
    const expected = '<31><1>a<22><39><32>b<39>';
    assert.equal(readable(col('a', 'b').fmt('rb,g')), expected);
    assert.equal(readable(col('a', 'b').fmt(['red', 'bold'], 'green')), expected);
    assert.equal(readable(col.inline('a', 'rb', 'b', 'green')), expected);
  });

  it('gives a single string all the formats', () => {
    const expected = col('text').rbow;
    assert.equal(col('text').fmt('red', 'bold', 'onWhite'), expected);
    assert.equal(col('text').fmt('red,bold,onWhite'), expected);
    assert.throws(() => col('text').fmt(), /got 0 for 1/);
  });

  it('resumes the outer colour after an inner one', () => {
    assert.equal(readable(col(`a${col('b').g}c`).r), '<31>a<32>b<39><31>c<39>');
  });

  it('strips colour', () => {
    assert.equal(col.plain(col('a', 1).red.underline), 'a1');
    assert.equal(col.uncolored(col('a').rb), 'a');
  });

  it('can be returned from an async function', async () => {
    assert.equal(readable(await (async () => col('a').red)()), '<31>a<39>');
  });

  it('throws ColError for an unknown format or a wrong count, with colour on or off', () => {
    for (const each of [col, createCol({ enabled: false })]) {
      assert.throws(() => each('a').purple, {
        name: 'ColError',
        message: /'purple' is not a format/,
      });
      assert.throws(() => each('a').fmt('rxow'), ColError);
      assert.throws(() => each('a').fmt(3), ColError);
      assert.throws(() => each('a', 'b').fmt('r'), /got 1 for 2/);
      assert.throws(() => each.inline('a', 'red', 'b'), ColError);
    }
  });

  it('is off when the output is not a terminal, unless forced', async () => {
    const folder = project({
      'a.js': `import { col } from 'specdox/col';
const seen = [];
const look = () => seen.push(col('a').r !== 'a');
look();
process.env.FORCE_COLOR = '1'; look();
process.stdout.isTTY = true;
process.env.FORCE_COLOR = '0'; look();
delete process.env.FORCE_COLOR; look();
process.env.NO_COLOR = '1'; look();
process.stdout.write(seen.join());`,
    });
    const { stdout } = await folder.node(['a.js'], { env: { TERM: 'xterm' } });
    assert.equal(stdout, 'false,true,false,true,false');
  });
});
