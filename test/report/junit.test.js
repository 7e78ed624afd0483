import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { launch, until } from '../cli/support.js';
import { project } from '../support/project.js';
import { SPECS, once } from './support.js';
import { context, file, merged, problem, spec, tree } from './trees.js';

/** Every element of a document in order. The parser throws at anything that is not well formed. */
function elementsOf(xml) {
  const [all, open] = [[], []];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    all.push({ tag: name, ...attributes, text: '', parent: open.at(-1) });
    open.push(all.at(-1));
  });
  parser.on('text', (text) => open.length > 0 && (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  return (tag) => all.filter((element) => element.tag === tag);
}

const fieldsOf = (elements, ...names) => elements.map((each) => names.map((name) => each[name]));

describe('The junit format', { concurrency: 2 }, () => {
  const folder = project({
    'spec/a.spec.js': `${SPECS}
context('Stack', () => {
  specify('says "hi"', (t) => { t.diagnostic('a note'); should(1).equal(1); });
  context('when full', () => {
    specify('fails', () => { console.log('out'); console.error('err'); should({ a: 1 }).equal({ a: 2 }); });
    specify('throws', () => { throw new RangeError('\\x1b[31mred\\x1b[39m'); });
  });
  specify('is off', { skip: 'too slow' }, () => {});
  specify('is to do');
});
context('Queue', () => {
  afterAll(() => { throw new TypeError('cannot stop'); });
  specify('waits', () => { should(1).equal(1); });
});
specify('stands alone', () => { should(1).equal(1); });`,
  });
  const junit = async (...args) =>
    elementsOf((await folder.specdox(['-f', 'junit', ...args])).stdout);
  const run = once(junit);

  it('gives each case its class name, file, line and time', async () => {
    const cases = (await run())('testcase');
    assert.deepEqual(fieldsOf(cases, 'classname', 'name', 'line'), [
      ['Stack', 'says "hi"', '3'],
      ['Stack.when full', 'fails', '5'],
      ['Stack.when full', 'throws', '6'],
      ['Stack', 'is off', '8'],
      ['Stack', 'is to do', '9'],
      ['Queue', 'waits', '13'],
      ['Queue', 'TypeError in afterAll of Queue', '12'],
      ['spec/a.spec.js', 'stands alone', '15'],
    ]);
    for (const { file, time, parent } of cases) {
      assert.deepEqual([file, parent.tag], ['spec/a.spec.js', 'testsuite']);
      assert.match(time, /^\d+\.\d{6}$/);
    }
  });

  it('nests a suite for each context, and counts the cases in it', async () => {
    const all = await run();
    const suites = [...all('testsuites'), ...all('testsuite')];
    assert.deepEqual(fieldsOf(suites, 'name', 'tests', 'failures', 'skipped', 'errors'), [
      [undefined, '8', '3', '2', '0'],
      ['Stack', '5', '2', '2', '0'],
      ['when full', '2', '2', '0', '0'],
      ['Queue', '2', '1', '0', '0'],
      ['spec/a.spec.js', '1', '0', '0', '0'],
    ]);
    assert.equal(suites[2].parent, suites[1]);
  });

  it('shows each failure and failed hook with its cause, without colour or our own frames', async () => {
    const failures = (await run())('failure');
    assert.deepEqual(fieldsOf(failures.slice(1), 'type', 'message'), [
      ['RangeError', 'red'],
      ['TypeError', 'cannot stop'],
    ]);
    assert.match(failures[0].text, /\.a: expected 2, got 1[^]*\nat spec\/a\.spec\.js:5:\d+$/);
    assert.equal(failures[1].parent.failure, 'red');
  });

  it('keeps the reason for a skip, and puts notes and output into their case, where GitLab reads them', async () => {
    const all = await run();
    assert.deepEqual(fieldsOf(all('skipped'), 'type', 'message', 'text'), [
      ['skipped', 'too slow', 'too slow'],
      ['todo', 'pending', ''],
    ]);
    const printed = [...all('system-out'), ...all('system-err')];
    assert.deepEqual(
      printed.map(({ parent, text }) => `${parent.tag} ${parent.name}: ${text}`),
      ['testcase says "hi": a note', 'testcase fails: out', 'testcase fails: err'],
    );
  });

  it('gives no two cases the same class and name', async () => {
    const parser = (...titles) =>
      context(
        'A parser',
        titles.map((title) => spec(title)),
      );
    const files = [
      file('a.spec.js', [parser('works', 'works', 'works'), context('Alone', [spec('works')])]),
      file('b.spec.js', [parser('works')]),
      ...['web', 'api'].map((project) => ({ ...file('c.spec.js', [parser('works')]), project })),
    ];
    const { junit } = await merged([tree(files)], ['junit']);
    assert.deepEqual(fieldsOf(elementsOf(junit)('testcase'), 'classname', 'name'), [
      ['a.spec.js.A parser', 'works'],
      ['a.spec.js.A parser (2)', 'works'],
      ['a.spec.js.A parser (3)', 'works'],
      ['Alone', 'works'],
      ['b.spec.js.A parser', 'works'],
      ['[web] A parser', 'works'],
      ['[api] A parser', 'works'],
    ]);
  });

  it("stays under GitLab's 30 MB by leaving out what passing specs printed", async () => {
    const printing = (id, text, more) => [
      { type: 'output', stream: 'stdout', text, spec: id },
      spec(`${id}`, { id, ...more }),
    ];
    const children = [
      ...printing(1, 'a'.repeat(30_000_000)),
      ...printing(2, 'a clue', { status: 'failed', problems: [problem('no')] }),
    ];
    const { specdox } = project({
      'run.json': JSON.stringify(tree([file('a.spec.js', children)])),
    });
    const { stdout } = await specdox(['merge', 'run.json', '-f', 'junit']);
    assert.match(
      fieldsOf(elementsOf(stdout)('system-out'), 'text').join(),
      /^a clue,Printed output was left out/,
    );
  });

  it('leaves out what a filter did not select', async () => {
    const all = await junit('-n', 'says');
    assert.deepEqual(fieldsOf([...all('testsuite'), ...all('testcase')], 'name'), [
      ['Stack'],
      ['says "hi"'],
    ]);
  });

  it('shows a failure for a run that was ended by SIGTERM', async () => {
    const stuck = project({
      'a.spec.js': `${SPECS} specify('waits', async () => { console.log('begun'); await sleep(100_000); });`,
    });
    const running = launch(stuck, ['-f', 'junit=out.xml']);
    await until(() => running.printed.includes('begun'));
    running.child.kill('SIGTERM');
    await running.done;
    assert.match(elementsOf(stuck.read('out.xml'))('failure')[0].message, /interrupted/);
  });

  it('is well formed for any text, and gives back all that XML can hold', async () => {
    const bits = ['&', '<', '>', '"', "'", ']]>', '-->', '&#10;', '&amp;', '\n', '\r', '\t', ' '];
    const odd = ['##[error]', '::error::', '\x85', '\u2028', '\u202e', 'é', '😀', 'a'];
    const illegal = ['\0', '\x07', '\x1b[2J', '\ud83d', '\uffff'];
    const sample = (units) =>
      fc.sample(fc.string({ unit: fc.constantFrom(...units), minLength: 1 }), {
        seed: 1,
        numRuns: 200,
      });
    const legal = sample([...bits, ...odd]);
    const specs = [...legal, ...sample([...bits, ...illegal])].map((text) =>
      context(text, [
        spec(text, { status: 'failed', notes: [text], problems: [problem(text, { name: text })] }),
        { type: 'output', stream: 'stdout', text },
      ]),
    );
    const { junit } = await merged(
      [tree([file('a.spec.js', specs)], { notices: legal })],
      ['junit'],
    );
    const names = elementsOf(junit)('testcase').map(({ name }) => name);
    assert.deepEqual([names.slice(0, 200), names.length], [legal, 400]);
    assert.doesNotMatch(junit, /(?![\n\t])[\p{Cc}\u202e]|^\s*::|##\[/mu);
  });
});
