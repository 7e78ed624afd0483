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
const TYPED = {
  'titles that hold #': [
    'Array:\n  - #push adds\n  #pop:\n    - reads the # sign\n',
    'Array(#push adds; #pop(reads the # sign;))',
  ],
  'a list that only looks like YAML': [
    'A:\n  - maps a: b\n  - [x] is done\n  - *really* works\n  - when full\n    - refuses\n',
    'A(maps a: b; is done; *really* works; when full(refuses;))',
  ],
  'Markdown headings, with the prose as comments': [
    '# Shop\n\nSome words\nabout it.\n\n## Cart\n\nWhen empty:\n\n- costs\n  nothing\n\n**When full**\n\n* pays\n\n```\n- code\n```\n\n## Till\n1. opens\n',
    'Shop(/Some words/ /about it./ Cart(When empty(costs nothing;) When full(pays;)) /- code/ Till(opens;))',
  ],
  'underlined headings': [
    'Shop\n====\n\nCart\n----\n- adds\n\n---\n\nTill\n----\n- opens',
    'Shop(Cart(adds;) Till(opens;))',
  ],
  'nested bullets': ['- A\n  - b\n    + c\n  - d\n - e\n- F\n\t* g', 'A(b(c;) d;) e; F(g;)'],
  'the bullets of a word processor': ['A\n•\tb\n\to\tc\n–\td\n-tight', 'A(b(c;) d; tight;)'],
  'repeated bullets': ['* A\n** b\n*** c\n** d\n* e', 'A(b(c;) d;) e;'],
  'a drawn tree': ['A\n├── b\n│   └── c\n└── d', 'A(b(c;) d;)'],
  'numbered lists': [
    '1. A\n1.1 b\n1.2. c\n- d\n2) E\n   a) f\n   b) 1.5 is half of 3',
    'A(b; c(d;)) E(f; 1.5 is half of 3;)',
  ],
  'indents without bullets': [
    '  A\n    b\n    when c:\n      d\n  E\n    f',
    'A(b; when c(d;)) E(f;)',
  ],
  'colons without indents': ['A:\nb\nc\n\nD:\ne', 'A(b; c;) D(e;)'],
  comments: ['A\n- b\n  # why\n// how\n# when\n- c', 'A(b; /why/ /how/ /when/ c;)'],
  'headings alone': ['# A\n## b\n## C\n### d', 'A(b; C(d;))'],
  'a title that ends like a mark': [
    'A button\n- is grey (disabled)',
    'A button(is grey (disabled);)',
  ],
  'part of a report, and says so': [
    'A\n- b (disabled)\n- c (pending)',
    'A(b; c;)',
    /:3: this looks like a report/,
  ],
  'a title on two lines, and says so': [
    'A\n- is very\n  long\n- b',
    'A(is very long; b;)',
    /:3: this line was read as the rest/,
  ],
};

/** A spec file as `context(spec; /comment/ spec;)`. */
const inShort = (source) =>
  source
    .replace(/^import .*/, '')
    .replace(/context\('(.*)', \(\) => \{\s*/g, '$1(')
    .replace(/specify\('(.*)'\)/g, '$1')
    .replace(/\/\/ (.*)/g, '/$1/')
    .replace(/\s*\}\);/g, ')')
    .replace(/\s+/g, ' ')
    .trim();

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
      ['Array:\n  - #push adds\n', /:2: YAML reads # as the start of a comment/],
      ['Array:\n  #pop:\n    - removes\n', /:2: YAML reads # as the start of a comment/],
      ['A:\n  - when full\n    - refuses\n', /:2: YAML would join the list below/],
      ['A:\n  - &more\n  - b\n', /:2: YAML gives a meaning/],
      ['A:\n  - !important thing\n', /:2: YAML gives a meaning/],
      ['A:\n  - one\n - two\n', /:3: this is not valid YAML/],
      [Buffer.from('A:\n  - café\n', 'latin1'), /:2: this is not UTF-8/],
      ['A:\n  - bc\0\n  - d\n', /:2: this is not UTF-8/],
      ['# nothing\n', /lists no spec/],
    ];
    for (const [content, message] of cases) {
      const { code, stdout, stderr } = await scaffold(content);
      assert.match(stderr, message);
      assert.deepEqual([code, stdout], [2, '']);
    }
  });

  it('keeps the comments of YAML, and names one that may be part of a title', async () => {
    const { code, stdout, stderr } = await scaffold(
      '# plan\nA:  # first\n  - reads the # sign\n  # later\n  - b\n# end\n',
    );
    assert.equal(code, 0);
    assert.equal(
      inShort(stdout),
      '/plan/ /first/ A(/reads the # sign/ reads the; /later/ b;) /end/',
    );
    assert.match(stderr, /^specdox: \S+:3: YAML reads # as the start of a comment.*\n$/);
  });

  it('reads every report in a file, whatever its format', async () => {
    folder.write(
      'coverage.js',
      specFile(`context('Coverage', () => specify('is *low*', () => should(1).equal(2)));`),
    );
    let saved = '';
    for (const format of ['specdox', 'markdown', 'rdox']) {
      saved += (await folder.specdox(['coverage.js', '-f', format])).stdout;
    }
    const { stdout } = await scaffold(`${saved}Typed\n- too\n`, 'txt');
    assert.equal(inShort(stdout), `${'Coverage(is *low*;) '.repeat(3)}Typed(too;)`);
  });

  for (const [what, [typed, expected, warning = /^$/]] of Object.entries(TYPED)) {
    it(`reads ${what}`, async () => {
      const { stdout, stderr } = await scaffold(typed, 'txt');
      assert.match(stderr, warning);
      assert.equal(inShort(stdout), expected);
    });
  }

  it('keeps every word of any list', async () => {
    const line = fc.tuple(
      fc.constantFrom('', '', '  ', '    ', '\t'),
      fc.constantFrom(
        '',
        '- ',
        '* ',
        '# ',
        '#',
        '## ',
        '- #',
        '1. ',
        '> ',
        '- [ ] ',
        '! ',
        '~~~ x ',
      ),
      fc.constantFrom('', '', ':', '.', ' # x', ': x', ' (empty)', '\n', '\n---', '\n```'),
    );
    const lines = fc.sample(line, { seed: 7, numRuns: 3000 });
    const typed = lines.map(([indent, sign, end], at) => `${indent}${sign}word${at}${end}\n`);
    const { stdout } = await scaffold(typed.join(''), 'txt');
    assert.deepEqual(
      stdout.match(/word\d+/g).sort(),
      typed
        .join('')
        .match(/word\d+/g)
        .sort(),
    );
  });

  it('refuses an outline that is too long or too deep', async () => {
    const cases = [
      [`A:\n${'  - a\n'.repeat(1e6)}`, 'yaml', /:100001: an outline may have at most 100000 lines/],
      [`[${'a,'.repeat(2e5)}]`, 'json', /:1: an outline may have at most 100000 lines or titles/],
      ['- a'.repeat(4e6), 'txt', /is too large: an outline may have at most 10 MB/],
      [
        Array.from({ length: 200 }, (_, at) => `${'  '.repeat(at)}- a\n`).join(''),
        'txt',
        /:102: contexts may nest at most 100 deep/,
      ],
    ];
    for (const [content, extension, message] of cases) {
      const { code, stderr } = await scaffold(content, extension);
      assert.match(stderr, message);
      assert.equal(code, 2);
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
