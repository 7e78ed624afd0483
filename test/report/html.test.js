// What the page does in a browser is tested in html.browser.js.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { SPECS, report } from './support.js';
import { file, merged, spec, tree } from './trees.js';

describe('The html format', { concurrency: 2 }, () => {
  it('holds the failures, then the specification, then the slowest specs, with no script needed', async () => {
    const { html } = await report(
      {
        'package.json': '{ "name": "shop", "type": "module" }',
        'a.spec.js': `${SPECS}
context('A cart', () => { specify('adds up', () => { should({ sum: 1 }).equal({ sum: 2 }); }); });`,
      },
      { formats: ['html'] },
    );
    const text = html.replace(/<(script|style|nav)\b[^]*?<\/\1>|<.*?>/g, '').replace(/\s+/g, ' ');
    assert.match(text, /^ shop: failed shop Failed 1 failed /);
    assert.match(
      text,
      /Failures 1 A cart adds up .*\.sum: expected 2, got 1 .*2 \| context.* Specification .*A cart .*adds up failed.* Slowest A cart adds up a\.spec\.js:2/,
    );
  });

  it('flags a source that has changed since it was measured, and does not show its lines', async () => {
    const source = 'export function f() {\n  return 1;\n}\n';
    const { specdox, write } = project({
      'a.js': source,
      'b.js': source,
      'a.spec.js': `${SPECS} import './a.js'; import './b.js'; specify('passes', () => {});`,
    });
    await specdox(['--coverage', '-f', 'json=run.json']);
    write('a.js', source.replaceAll('\n', '\r\n'));
    write('b.js', source.replace('1', '2'));
    const { stdout } = await specdox(['merge', 'run.json', '-f', 'html']);
    assert.deepEqual(stdout.match(/return \d|\w+\.js <span[^>]*>changed since/g), [
      'return 1',
      'b.js <span class="tag yellow">changed since',
    ]);
  });

  it('shows the uncovered lines of source only from scripts inside the project', async () => {
    const outside = project({ 'other.js': 'from outside\n' });
    const paths = ['a.js', 'short.js', 'gone.js', '.env', `${outside.folder}/other.js`];
    paths.push(`../${outside.folder.split(/[\\/]/).at(-1)}/other.js`);
    const half = { covered: 1, total: 2 };
    const ranges = {
      'a.js': [
        [2, 2],
        [4, 5],
        [9, 9],
      ],
      'short.js': [[1, 7]],
    };
    const coverage = paths.map((path) => {
      const uncovered = ranges[path] ?? [[1, 1]];
      return { path, lines: half, branches: half, functions: half, uncovered };
    });
    const stored = tree([file('a.spec.js', [spec('passes')])], { coverage });
    const sources = { 'a.js': [...'abcdefghi'].join('\n'), 'short.js': 'stale', '.env': 'secret' };
    const { html } = await merged([stored], ['html'], sources);
    const rows = [...html.matchAll(/class="row (\w+)">(.*?)</g)];
    assert.equal(
      rows.map(([, kind, text]) => (kind === 'missed' ? `[${text}]` : text)).join(', '),
      '1 | a, [2 | b], 3 | c, [4 | d], [5 | e], 6 | f, 8 | h, [9 | i]',
    );
    assert.equal(html.match(/Lines that never ran: /g).length, paths.length);
    assert.match(html, /Lines that never ran: 2, 4–5, 9</);
  });
});
