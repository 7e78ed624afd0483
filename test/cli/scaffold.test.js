import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { project } from '../support/project.js';
import { specFile, specsOf } from './support.js';

const YAML = `A new stack:
  - is empty
  - 404
  - yes
  - 'reads a: b'
  - when full:
      - isn't *café*
A queue:
  - waits
`;
const SOURCE = `import { context, specify } from 'specdox';

context('A new stack', () => {
  specify('is empty');
  specify('404');
  specify('yes');
  specify('reads a: b');

  context('when full', () => {
    specify("isn't *café*");
  });
});

context('A queue', () => {
  specify('waits');
});
`;
const folder = project({ 'stack.spec.js': SOURCE });
let outlines = 0;

function scaffold(content, extension = 'yaml', ...args) {
  const name = `outline${outlines++}.${extension}`;
  folder.write(name, content);
  return folder.specdox(['scaffold', name, ...args]);
}

describe('specdox scaffold', { concurrency: 2 }, () => {
  it('turns a YAML outline into pending specs', async () => {
    assert.deepEqual(await scaffold(YAML), { code: 0, signal: null, stdout: SOURCE, stderr: '' });
  });

  it('turns the SpecDox and RDox reports of those specs into the same source', async () => {
    for (const format of ['-s', '--rdox']) {
      const report = await folder.specdox(['stack.spec.js', format]);
      assert.equal((await scaffold(report.stdout, 'txt')).stdout, SOURCE);
    }
  });

  it('leaves out the marks, failures and colours of a report', async () => {
    folder.write(
      'failing.js',
      specFile(`context('Outer', () => {
        context('inner', () => specify('fails', (t) => { t.diagnostic('note'); should(['- x']).be.empty(); }));
        context('broken', () => { beforeAll(() => { throw new Error('no'); }); specify('waits', () => {}); });
        specify('follows', () => {});
      });`),
    );
    const report = await folder.specdox(['failing.js'], { env: { FORCE_COLOR: '1' } });
    await scaffold(report.stdout, 'txt', '-o', 'again/failing.cjs');
    assert.deepEqual(specsOf((await folder.specdox(['again/failing.cjs', '-f', 'json'])).stdout), [
      'Outer inner fails: pending',
      'Outer broken waits: pending',
      'Outer follows: pending',
    ]);
  });

  it('reads outlines however they were saved or indented', async () => {
    const typed = `A new stack\n\t- is empty\n\n\t- 404 \n\t- yes\n\twhen full\n\t\t- isn't *café*\n\t- reads a: b\nA queue\n* waits`;
    const moved = "  specify('reads a: b');\n";
    const reordered = SOURCE.replace(moved, '').replace('  });\n', `  });\n\n${moved}`);
    assert.equal((await scaffold(typed, 'txt')).stdout, reordered);
    const saved = [
      `\ufeff${YAML.replaceAll('\n', '\r\n\r\n')}`,
      Buffer.from(`\ufeff${YAML}`, 'utf16le'),
      Buffer.from(YAML, 'utf16le').swap16(),
    ];
    for (const content of saved) assert.equal((await scaffold(content, 'txt')).stdout, SOURCE);
  });

  it('names the line of what it cannot read, or could misread', async () => {
    const cases = [
      ['A:\n  - one\n  - a: b\n', /:3: 'a: b' can be read in two ways/],
      ['A:\n  - fixes bug #12\n', /:2: YAML reads # as the start of a comment/],
      ['A:\n  - !important thing\n', /:2: YAML gives a meaning/],
      ['A:\n  - one\n - two\n', /:3: this is not valid YAML/],
      [Buffer.from('A:\n  - café\n', 'latin1'), /:2: this is not UTF-8/],
      ['# nothing\n', /lists no spec/],
    ];
    for (const [content, message] of cases) {
      const { code, stdout, stderr } = await scaffold(content);
      assert.match(stderr, message);
      assert.deepEqual([code, stdout], [2, '']);
    }
  });

  it('makes a safe string of any title', async () => {
    const awkward = ["'); process.exit(3); ('", '"\'`${x}\\', 'a\nb\u2028c\0\u202e', '\ud800'];
    const generated = fc.sample(fc.string({ unit: 'binary' }), { seed: 5, numRuns: 200 });
    const titles = [...awkward, ...generated].map((title) => `<${title}>`);
    await scaffold(JSON.stringify(titles), 'yaml', '-o', 'titles.js');
    const { stdout } = await folder.specdox(['titles.js', '-f', 'json']);
    assert.deepEqual(
      specsOf(stdout),
      titles.map((title) => `${title}: pending`),
    );
  });

  it('never overwrites a file', async () => {
    const { code, stderr } = await scaffold('- other', 'yaml', '-o', 'stack.spec.js');
    assert.match(stderr, /stack\.spec\.js exists already/);
    assert.deepEqual([code, folder.read('stack.spec.js')], [2, SOURCE]);
  });
});
