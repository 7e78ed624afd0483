import assert from 'node:assert/strict';
import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { should } from 'specdox';
import { assertRun, IMPORTS, specs, UPDATE } from './support.js';

describe('An inline snapshot', () => {
  it('is written, compared and updated, and only its argument changes', async () => {
    const source = (...texts) =>
      [
        `\ufeff${IMPORTS.trim()} specify('é😀', () => { should(1).matchInlineSnapshot(${texts[0]}); should(2).matchInlineSnapshot(${texts[1]}); });`,
        '// should(0).matchInlineSnapshot()',
        "specify('x', async () => {",
        '\tshould([process.env.V])',
        `\t\t.matchInlineSnapshot(/* kept */ ${texts[2]})  ;`,
        `\tawait should(Promise.resolve(3)).eventually.matchInlineSnapshot(${texts[3]});`,
        "\tshould(4).matchInlineSnapshot('4',);",
        '});',
      ].join('\r\n');
    const written = (value) =>
      source('`1`', '`2`', `\`\r\n\t\t\t[\r\n\t\t\t  "${value}",\r\n\t\t\t]\r\n\t\t\``, '`3`');
    const folder = specs('', { 'a.spec.js': source('', '', '', '') });
    chmodSync(join(folder.folder, 'a.spec.js'), 0o755);
    const { mode } = statSync(join(folder.folder, 'a.spec.js'));

    await assertRun(
      folder.run({ V: 'a', CI: '1' }),
      1,
      /inline snapshot, which has not been written/,
    );
    await assertRun(folder.run({ V: 'a' }), 0, /Wrote 4 inline snapshots in a\.spec\.js/);
    assert.equal(folder.read('a.spec.js'), written('a'));
    await assertRun(folder.run({ V: 'b' }), 1, /- 2 \| {3}"a",\n *\+ 2 \| {3}"b",/);
    await assertRun(folder.run({ V: 'b', ...UPDATE }), 0, /Updated 1 inline snapshot /);
    assert.equal(folder.read('a.spec.js'), written('b'));
    assert.equal(statSync(join(folder.folder, 'a.spec.js')).mode, mode);
  });

  it('gives back any text, as a snapshot in a file does', async () => {
    const pieces = [
      '`',
      '${',
      '}',
      '\\',
      '\n',
      '\r',
      ' ',
      '\t',
      '"',
      ',',
      'a',
      '\0',
      '\u2028',
      '\ud800',
      '😀',
      '# end',
      '$&',
    ];
    const text = fc.string({ unit: fc.constantFrom(...pieces) });
    const values = fc.sample(fc.oneof(text, fc.dictionary(text, text, { noNullPrototype: true })), {
      seed: 1,
      numRuns: 200,
    });
    const lines = values.map(
      (_, n) =>
        `  specify(JSON.stringify(values[${n}]), () => { should(values[${n}]).matchInlineSnapshot(); should(values[${n}]).matchSnapshot(); });`,
    );
    const folder = specs(`const values = ${JSON.stringify(values)};\n${lines.join('\n')}`);
    await assertRun(folder.run(), 0, /Wrote 200 inline/, /Wrote 200 snap/);
    await assertRun(folder.run({ CI: '1' }), 0, /400 requirements/);
  });

  it('is written into TypeScript and JSX, through their source maps', async () => {
    const ts = (text) => `${IMPORTS}enum E { A }
      @((_: unknown) => {}) class C<T> { value = <T>(<unknown>E.A); }
      specify('x', () => { should<number>(1 as number).matchInlineSnapshot(${text}); should(new C<number>().value + 1).matchInlineSnapshot(${text}); });`;
    const tsx = (text) => `${IMPORTS}const React = { createElement: (name: string) => name.length };
      specify('x', () => should(<p>it's ) </p>).matchInlineSnapshot(${text}));`;
    const files = { 'b.spec.ts': ts(''), 'c.spec.tsx': tsx('') };
    const tsconfig = '{ "compilerOptions": { "experimentalDecorators": true, "jsx": "react" } }';
    const withMocks = (text) =>
      `import { mockModule } from 'specdox/mock'; ${ts(text)} mockModule('node:os');`;
    const all = { ...files, 'd.spec.ts': withMocks(''), 'tsconfig.json': tsconfig };
    for (const loader of ['auto', 'tsx']) {
      const folder = specs('', all, { packages: ['tsx'] });
      const written = {
        'b.spec.ts': ts,
        'c.spec.tsx': tsx,
        ...(loader === 'auto' && { 'd.spec.ts': withMocks }),
      };
      await assertRun(folder.specdox(['--loader', loader, ...Object.keys(written)]), 0);
      for (const [name, source] of Object.entries(written))
        assert.equal(folder.read(name), source('`1`'));
    }
  });

  it('is written into CommonJS, and into a helper that several files run', async () => {
    const uses = (name) =>
      `const { specify } = require('specdox'); specify('x', require('./helper.cjs').${name});`;
    const helper = (text) => `const { should } = require('specdox');
exports.one = () => should([1]).matchInlineSnapshot(${text});
exports.two = () => should([1]).matchInlineSnapshot(${text});`;
    const files = { 'b.spec.cjs': uses('one'), 'c.spec.cjs': uses('two') };
    const folder = specs('', { ...files, 'helper.cjs': helper('') });
    await assertRun(
      folder.specdox(['--no-isolate', ...Object.keys(files)]),
      0,
      /Wrote 2 inline snapshots in helper/,
    );
    assert.equal(folder.read('helper.cjs'), helper('`\n  [\n    1,\n  ]\n`'));
  });

  it('is not written where that would be wrong, and says why', async () => {
    const folder = specs(`
      specify('new', () => { for (const n of [1, 2]) should(n).matchInlineSnapshot(); });
      specify('stored', () => { for (const n of [1, 2]) should(n).matchInlineSnapshot('1'); });
      specify.each([1, 2])('rows', (n) => should(n).matchInlineSnapshot('0'));
      specify('computed', () => should(1).matchInlineSnapshot(String(2)));
      specify('computed and right', () => should(1).matchInlineSnapshot(String(1)));
      specify('indirect', () => should(1)['match' + 'InlineSnapshot']());`);
    const before = folder.read('a.spec.js');
    const output = await assertRun(
      folder.run(UPDATE),
      1,
      /5 errors/,
      /argument is not a literal/,
      /line 9 does not hold this call/,
    );
    assert.equal(output.match(/reached twice with different values/g).length, 3);
    assert.equal(folder.read('a.spec.js'), before);
  });

  it('is written once for a call that is reached twice with one value', async () => {
    const folder = specs("specify.each([1, 2])('rows', () => should(1).matchInlineSnapshot());");
    await assertRun(folder.run(), 0, /Wrote 1 inline snapshot /);
  });

  it('is not written into a file that changed during the run', async () => {
    const folder = specs(`import fs from 'node:fs';
      specify('x', () => {
        should(1).matchInlineSnapshot();
        fs.writeFileSync('a.spec.js', 'edited();');
      });`);
    await assertRun(folder.run(), 1, /it was changed during the run/);
    assert.equal(folder.read('a.spec.js'), 'edited();');
  });

  it('is compared in a plain node:test test, however it is indented', () => {
    should({ a: 'x\n\ny' }).matchInlineSnapshot('\n\t{\n\t  "a": "x\n\n\ty",\n\t}\n');
    assert.throws(() => should('1').matchInlineSnapshot('1'), { name: 'AssertionError' });
  });
});
