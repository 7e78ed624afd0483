import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parse } from 'yaml';
import { PLAIN, SPECS, fileIn, ofType, once, report, timeless } from './support.js';

const formats = ['rdox', 'markdown', 'dots', 'failures', 'yaml'];

const stack = once(() =>
  report(
    {
      'stack.spec.js': `${SPECS}
context('A new stack', () => {
  specify('is empty', () => { should([]).be.empty(); });
  specify('accepts an item', () => { should(0).be(1); });
  xspecify('grows');
  specify('shrinks');
  context('when full', () => {
    setup(() => { throw new RangeError('no room'); });
    specify('refuses a push', () => {});
  });
  specify('does nothing', () => {});
});
specify('stands alone', (t) => { t.diagnostic('a note'); should(1).be(1); });`,
    },
    { formats },
  ),
);

const SUMMARY =
  '7 specifications, 1 disabled, 1 pending, 1 empty (3 requirements), 1 failure, 1 error\n';

describe('The specdox format', () => {
  it('prints contexts as headings and specs as marked lines', async () => {
    const { stdout, code } = await stack();
    assert.equal(
      stdout.slice(0, stdout.indexOf('1) ')),
      `
A new stack
- is empty
- accepts an item (FAILED - 1)
- grows (disabled)
- shrinks (pending)
  when full
  - refuses a push (ERROR - 2)
- does nothing (empty)

stack.spec.js
- stands alone
  # a note

`,
    );
    assert.equal(code, 1);
  });

  it('follows them with the numbered failures, the time and the summary', async () => {
    const { stdout } = await stack();
    assert.deepEqual(stdout.match(/^\d\).*/gm), [
      '1) A new stack accepts an item',
      '2) RangeError in setup of A new stack when full refuses a push',
    ]);
    assert.ok(timeless(stdout).endsWith(`\n\nFinished in 0 seconds.\n\n${SUMMARY}`), stdout);
  });

  it('leaves counts of zero out of the summary, but never the failures', async () => {
    const { stdout, code } = await report({ 'a.spec.js': `${PLAIN} test('works', () => {});` });
    assert.equal(
      timeless(stdout),
      '\na.spec.js\n- works\n\nFinished in 0 seconds.\n\n1 specification, 0 failures\n',
    );
    assert.equal(code, 0);
  });
});

describe('The rdox format', () => {
  it("puts a context's own specs before its sub-contexts, and holds no times", async () => {
    assert.equal(
      (await stack()).rdox,
      `== stack.spec.js
* stands alone

== A new stack
* is empty
* accepts an item (FAILED - 1)
* grows (disabled)
* shrinks (pending)
* does nothing (empty)

=== when full
* refuses a push (ERROR - 2)

${SUMMARY}`,
    );
  });
});

describe('The markdown format', () => {
  it('prints the outline as headings and lists, and each failure in a code block', async () => {
    const { markdown } = await stack();
    assert.match(markdown, /^## A new stack\n\n- is empty\n- accepts an item \(FAILED - 1\)\n/m);
    assert.match(markdown, /^### when full\n\n- refuses a push \(ERROR - 2\)\n\n## Failures\n/m);
    assert.match(markdown, /^### 2\) RangeError in setup of .*\n\n```text\nno room\n/m);
    assert.ok(markdown.endsWith(`\n\`\`\`\n\n${SUMMARY}`));
    assert.doesNotMatch(markdown, /seconds/);
  });
});

describe('The dots format', () => {
  it('prints one mark for each spec, and then the failures and the summary', async () => {
    const { dots, failures } = await stack();
    assert.equal(timeless(dots), `.FDPE..\n\n${timeless(failures)}`);
  });
});

describe('The failures format', () => {
  it('prints only how the specdox format ends', async () => {
    const { failures, stdout } = await stack();
    assert.equal(timeless(failures), timeless(stdout.slice(stdout.indexOf('1) '))));
  });
});

describe('The json format', () => {
  it('gives its version, the verdict and the totals', async () => {
    const { version, ok, totals } = (await stack()).tree;
    assert.deepEqual([version, ok], [1, false]);
    assert.deepEqual(totals, {
      specifications: 7,
      passed: 2,
      disabled: 1,
      pending: 1,
      empty: 1,
      notRun: 0,
      requirements: 3,
      failures: 1,
      errors: 1,
    });
  });

  it('gives each spec its status, place, time, requirements, notes and problems', async () => {
    const { duration, ...spec } = ofType('spec', fileIn((await stack()).tree, 'stack.spec.js')).at(
      -1,
    );
    assert.equal(typeof duration, 'number');
    assert.deepEqual(spec, {
      type: 'spec',
      title: 'stands alone',
      status: 'passed',
      place: { file: 'stack.spec.js', line: 13, column: 1 },
      requirements: 1,
      notes: ['a note'],
      problems: [],
    });
  });

  it('holds no absolute path', async () => {
    const { json, folder } = await stack();
    assert.ok(!json.includes(folder.folder), json);
  });
});

describe('The yaml format', () => {
  it('holds the same tree as the json format', async () => {
    const { yaml, tree } = await stack();
    assert.deepEqual(parse(yaml), tree);
  });
});

describe("A user's text", () => {
  const titles = [
    'two\nlines',
    '\x1b[2Jwiped\x9b2J\u202e',
    '::error::boo',
    '  ::warning::boo',
    'a ##[error]boo',
    '<b>bold</b> | *star* _low_ [a](b) `tick` &amp;',
    '# 1. ```',
    'half \ud83d',
  ];
  const hostile = once(() =>
    report(
      {
        'a.spec.js': `${PLAIN}
for (const title of ${JSON.stringify(titles)}) {
  describe(title, () => it(title, (t) => {
    console.log(title); console.error(title); t.diagnostic(title);
    throw new Error(title + '\\n' + title, { cause: new Error(title) });
  }));
}`,
      },
      { formats },
    ),
  );

  it('is never a terminal escape or a workflow command, in any format', async () => {
    const run = await hostile();
    for (const name of ['stdout', 'json', ...formats]) {
      assert.doesNotMatch(run[name], /(?!\n)[\p{Cc}\u202e]|^\s*::|##\[/mu, name);
    }
  });

  it('stays on one line in a title', async () => {
    const { stdout, rdox, markdown } = await hostile();
    assert.match(stdout, /^two\\nlines\n/m);
    assert.match(rdox, /^== two\\nlines\n\* two\\nlines \(ERROR - 1\)$/m);
    assert.match(markdown, /^- two\\\\nlines \(ERROR - 1\)$/m);
  });

  it('is not markup in Markdown or RDoc', async () => {
    const { markdown, rdox } = await hostile();
    const escaped = String.raw`\<b\>bold\</b\> \| \*star\* \_low\_ \[a\](b) \`tick\` \&amp;`;
    assert.ok(markdown.includes(`\n## ${escaped}\n`), markdown);
    assert.match(markdown, /^````text\n# 1\. ```\n/m);
    assert.ok(rdox.includes(String.raw`== \<b>bold\</b> | \*star* \_low_ `), rdox);
  });

  it('comes back unchanged from JSON and YAML', async () => {
    const { tree, yaml } = await hostile();
    for (const { files } of [tree, parse(yaml)]) {
      assert.deepEqual(
        ofType('spec', files[0]).map(({ title }) => title),
        titles,
      );
    }
  });
});
