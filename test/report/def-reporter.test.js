import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as entry from 'specdox/report';
import { nodeMajor, project } from '../support/project.js';
import { SPECS } from './support.js';

const { defReporter } = entry;

const files = {
  'mine.js': `import { defReporter } from 'specdox/report';
export default defReporter(({ col, escape }) => {
  let specs = 0;
  return {
    start: () => 'start\\n',
    file: ({ path }) => path + '\\n',
    context: ({ title }, { contexts }) => contexts.length + ' ' + title + '\\n',
    spec({ title, requirements }, { file, contexts }) {
      specs++;
      return [file.path, contexts[0].title, escape(title), requirements].join('/') + '\\n';
    },
    note: (note) => note + '\\n',
    incident: ({ problems }) => problems[0].message + '\\n',
    end: ({ totals }) => col(specs + ' of ' + totals.specifications).red,
  };
});`,
  'a.spec.js': `${SPECS} import './mine.js';
context('Outer', () => {
  afterAll(() => { throw new Error('cannot stop'); });
  specify('two\\nlines', (t) => { t.diagnostic('a note'); should(1).be(1); });
});`,
};
const HEARD = 'start\na.spec.js\n0 Outer\na.spec.js/Outer/two\\nlines/1\na note\ncannot stop\n';

describe("The main entry's reporter", { concurrency: 2 }, () => {
  // Node 22 starts the first files inside run(), unless it has a `setup` to wait for.
  const setup = nodeMajor === 22 ? 'setup() {}' : '';
  const main = (use) => `import { run } from 'node:test'; import { pipeline } from 'node:stream';
import specdox from 'specdox'; const events = run({ files: ['a.spec.js'], ${setup} }); ${use}`;
  const { node, specdox } = project({
    'a.spec.js': `${SPECS} context('Outer', () => { specify('fails', () => should(1).be(2)); });`,
    'composed.js': main('events.compose(specdox).pipe(process.stdout);'),
    'piped.js': main('pipeline(events, specdox, process.stdout, () => {});'),
    'called.js': main('for await (const text of specdox(events)) process.stdout.write(text);'),
    'passed-on.js': `export { default } from 'specdox';`,
  });
  const uses = {
    "composed with node:test's run()": () => node(['composed.js']),
    'in a pipeline': () => node(['piped.js']),
    'called with the events': () => node(['called.js']),
    "as another module's export, under node": () =>
      node(['--test', '--test-reporter=./passed-on.js', 'a.spec.js']),
    "as another module's export, under the command": () => specdox(['-f', './passed-on.js']),
  };
  for (const [name, use] of Object.entries(uses)) {
    it(`works ${name}`, async () => {
      const { stdout, code } = await use();
      assert.match(
        stdout,
        /Outer\n- fails \(FAILED - 1\)\n[^]*1 specification \(1 requirement\), 1 failure\n/,
      );
      assert.equal(code, 1);
    });
  }
});

describe('defReporter', () => {
  it('is all that specdox/report exports', () => {
    assert.deepEqual(Object.keys(entry), ['defReporter']);
  });

  it('makes a reporter that prints what its callbacks return, in the order of the tree', async () => {
    const args = ['--test', '--test-reporter=./mine.js', 'a.spec.js'];
    const { stdout } = await project(files).node(args, { env: { FORCE_COLOR: '1' } });
    assert.equal(stdout, `${HEARD}\x1b[31m1 of 1\x1b[39m`);
  });

  it("makes one that a program can compose with node:test's run()", async () => {
    const { stdout, code } = await project({
      ...files,
      'main.js': `import { run } from 'node:test'; import mine from './mine.js';
run({ files: ['a.spec.js'] }).compose(mine).pipe(process.stdout);`,
    }).node(['main.js']);
    assert.deepEqual([stdout, code], [`${HEARD}1 of 1`, 1]);
  });

  it('leaves the counts of checks for a reporter that starts when the run is over', async () => {
    const { specdox } = project({
      'a.spec.js': `import { should, specify } from 'specdox'; specify('s', () => { should(1).equal(1); });`,
      'late.js': `export default async function* (events) {
        const all = [];
        for await (const event of events) all.push(event);
        yield* (await import('specdox')).default(all);
      }`,
    });
    const { stdout } = await specdox(['--no-isolate', '-f', './late.js']);
    assert.match(stdout, /- s\n[^]*1 specification \(1 requirement\), 0 failures/);
  });

  it('refuses a callback that would never be called', () => {
    assert.throws(() => defReporter({ test() {} }), /has no test\. The callbacks are start, file,/);
    assert.throws(() => defReporter({ spec: 'text' }), /spec must be a function/);
    assert.throws(() => defReporter(), /takes an object of callbacks/);
  });

  it('refuses a callback that returns a promise', async () => {
    const reporter = defReporter({ start: async () => 'late' });
    await assert.rejects(reporter([]).next(), /start must return its text, not a promise/);
  });
});

describe('A reporter that is written in TypeScript', () => {
  it('is loaded by the command', async () => {
    const { stdout } = await project({
      'a.spec.js': "import { test } from 'node:test'; test('one', () => {});",
      'count.ts': `import { defReporter, type Report } from 'specdox/report';
        enum Word { Passed = 'passed' }
        export default defReporter({ end: ({ totals }: Report) => totals.passed + ' ' + Word.Passed });`,
    }).specdox(['-f', './count.ts']);
    assert.equal(stdout, '1 passed');
  });
});
