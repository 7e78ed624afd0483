import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { checkout, project, start } from '../../support/project.js';
import { countsOf, outcomesOf, underNode } from './support.js';

const files = {
  'should.js': `import { should } from 'specdox';
    describe('a', () => {
      afterEach(function () { console.error(this.currentTest.state); });
      it('differs', () => { should({ a: 1 }).equal({ a: 2 }); });
      it('is unfinished', () => { should(true).be.true; });
      it('forgets await', () => { should(Promise.resolve()).resolve(); });
      it('swallows', (done) => { try { should(1).equal(2); } catch { done(); } });
      it('checks nothing', () => {});
    });`,
  'retries.js': `import { lazy, should } from 'specdox';
    const list = lazy(() => []);
    it('passes', function () {
      list().push(1);
      should(list()).equal([1]);
      should.soft(this.test.currentRetry()).equal(2);
    }).retries(2);`,
  'mixed.js': `import * as specdox from 'specdox';
    const log = [];
    describe('mocha', () => {
      describe('inner', () => it('a', () => log.push('a')));
      specdox.beforeAll(() => log.push('all'));
      specdox.setup(() => log.push('setup'));
      beforeEach(function () { log.push('for-' + this.currentTest.title); });
      specdox.specify('b', () => specdox.should(log.push('b')).be.above(0));
    });
    describe('other', () => it('c', () => log.push('c')));
    specdox.context('specdox', () => {
      describe('mocha', () => { beforeEach(() => log.push('own')); it('d', () => log.push('d')); });
      it('e', () => log.push('e'));
    });
    after(() => console.error(log.join(' ')));`,
  'only.js': `describe('a', () => { before(() => console.error('never')); it('x', () => {}); });
    describe('b', () => { it('y', () => {}); it.only('z', () => {}); });`,
  'hooks.js': `
    describe('a', () => { beforeEach('seeds', () => null.x); it('x', () => {}); it('y', () => {}); });
    describe('b', () => { afterEach(function wipe() { null.x; }); it('x', () => {}); });`,
  'mistakes.js': `
    it('waits', (done) => {}).timeout(1);
    it('passes a value', (done) => done(42));
    it('names no duration', function () { this.timeout('soon'); });`,
  'dropped.js': `
    it('a', (done) => { done(); throw new Error('late'); });
    it('b', () => { it('inner', () => {}); Promise.reject(new Error('lost')); });
    it('c', () => {});`,
  'plain.js': `import { test } from 'node:test';
    it('mocha', () => {});
    test('plain', () => new Promise(() => Promise.reject(new Error('boom'))));`,
  'untitled.js': `describe('', () => it('', () => {}));`,
  'broken.js': `it('x', () => {});\ndescribe('a', () => {\n  it(42, () => {});\n});`,
};

describe('A mocha suite under specdox', () => {
  const suites = project(files);
  let report;
  before(async () => {
    const args = ['--test-concurrency=2', ...Object.keys(files)];
    report = await underNode(suites, args, { env: { SPECDOX_FORBID_EMPTY: '1' } });
  });
  const resultsOf = (file) => report.files.find(({ path }) => path === file).children;
  const outcomesIn = (file) => outcomesOf(resultsOf(file));
  const printed = (results) =>
    results.map((result) => result.text ?? printed(result.children ?? [])).join('');

  it('explains a failed should, at the lines of the check and of the test', () => {
    const [{ place, problems }] = outcomesIn('should.js');
    assert.deepEqual([place.file, place.line, problems[0].place.line], ['should.js', 4, 4]);
    assert.match(problems[0].differences[0], /^\.a: /);
  });

  it('keeps the guards of should, and lets afterEach see their verdict', () => {
    const [, unfinished, open, swallowed] = outcomesIn('should.js');
    assert.match(unfinished.problems[0].message, /never called/);
    assert.match(open.problems[0].message, /still open/);
    assert.match(swallowed.problems[0].message, /swallowed/);
    assert.equal(printed(resultsOf('should.js')), 'failed\nfailed\nfailed\nfailed\npassed\n');
  });

  it('calls no test empty', () => {
    assert.equal(outcomesIn('should.js').at(-1).status, 'passed');
  });

  it('starts each retry afresh, with new lazy values and no old failures', () => {
    const outcomes = outcomesIn('retries.js').map((spec) => [spec.status, spec.requirements]);
    assert.deepEqual(outcomes, [['passed', 2]]);
  });

  it('may hold the words of specdox, and stand inside them', () => {
    const order = 'own d e all setup for-b b setup for-a a c\n';
    assert.equal(printed(resultsOf('mixed.js')), order);
    assert.deepEqual(countsOf(resultsOf('mixed.js')), [5, 0, 0]);
  });

  it('is focused by .only, which is an error when CI is set', async () => {
    const statuses = outcomesIn('only.js').map(({ status }) => status);
    assert.deepEqual(statuses, ['disabled', 'disabled', 'passed']);
    assert.equal(printed(resultsOf('only.js')), '');
    const refused = await underNode(suites, ['only.js'], { env: { CI: '1' } });
    assert.match(JSON.stringify(refused), /remove \.only/);
    assert.equal(refused.ok, false);
  });

  it('names a failed hook, and lists the tests that it kept from running', () => {
    const outcomes = outcomesIn('hooks.js').map(
      ({ status, problems }) => problems[0]?.during ?? status,
    );
    assert.deepEqual(outcomes.sort(), [
      "afterEach 'wipe'",
      "beforeEach 'seeds'",
      'not-run',
      'passed',
    ]);
  });

  it('says what to do about a timeout, a wrong call of done and a wrong duration', () => {
    const problems = outcomesIn('mistakes.js').map(({ problems }) => problems[0]);
    assert.deepEqual(
      problems.map(({ message, place }) => [place.line, message]),
      [
        [2, 'the test timed out after 1ms: call done sooner, or allow more with this.timeout(ms)'],
        [3, 'done was called with 42, which is not an error'],
        [4, "'soon' is not a duration: write 5000 or '5s'"],
      ],
    );
  });

  it('warns of the mistakes that mocha drops in silence', () => {
    const warnings = printed(resultsOf('dropped.js'));
    assert.match(warnings, /an error after done at .*dropped\.js:2:.*late/);
    assert.match(warnings, /'inner' at .*dropped\.js:3:\d+ never runs/);
    assert.match(warnings, /an unhandled rejection at .*dropped\.js:3:.*lost/);
    assert.deepEqual(countsOf(resultsOf('dropped.js')), [3, 0, 0]);
  });

  it('may have empty titles', () => {
    const [{ title, children }] = resultsOf('untitled.js');
    assert.deepEqual([title, children[0].title], ['<anonymous>', '<anonymous>']);
  });

  it('leaves plain node:test tests their own rules', () => {
    assert.equal(outcomesIn('plain.js')[1].problems[0].message, 'boom');
  });

  it('fails a file whose describe throws, with the cause and the line', () => {
    const problems = outcomesIn('broken.js').flatMap(({ problems }) => problems);
    assert.equal(problems.length, 1);
    assert.match(problems[0].message, /the title of it must be a string, but got 42/);
  });

  it("reads well under node's own reporters", async () => {
    const args = ['--test', '--import=specdox/mocha', '--test-reporter=tap', 'hooks.js'];
    const { code, stdout } = await suites.node(args);
    assert.match(stdout, /not ok 1 - x[^]*hooks\.js:2:[^]*in beforeEach 'seeds'/);
    assert.match(stdout, /in afterEach 'wipe' of b x/);
    assert.equal(code, 1);
  });

  it('runs as in the example', async () => {
    const args = ['--test', '--test-reporter=specdox', 'examples/mocha/cache.spec.cjs'];
    const { stdout } = await start(process.execPath, args, { cwd: checkout }).done;
    assert.match(stdout, /^3 specifications, 1 pending, 0 failures$/m);
  });
});
