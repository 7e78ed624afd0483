// Runs on every Node: each has other options and members.
// Every option of node:test's test(), and every member of its context, with a spec that shows it
// being obeyed. Each spec passes, unless its row says what the report must hold instead.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { nodeMajor, project } from '../support/project.js';
import { prelude, runDirectly } from '../support/specs.js';

const spec = (body, options = '{}') => `specify(TITLE, ${options}, async (t) => { ${body} });`;

const options = {
  concurrency: spec(
    `let go; const gate = new Promise((resolve) => (go = resolve));
    await Promise.all([t.test('waits', async () => should(await gate).equal(1)), t.test('opens', () => { go(1); should(1).equal(1); })]);`,
    '{ concurrency: 2 }',
  ),
  expectFailure: [
    spec('should(1).equal(2)', '{ expectFailure: true }'),
    /TITLE \(expected failure/,
  ],
  fn: [`specify(TITLE, { fn: () => should('fn').equal('') });`, /expected 'fn' to equal ''/],
  name: `specify('replaced', { name: TITLE }, (t) => should(t.name).equal(TITLE));`,
  only: spec('should(1).equal(1)', '{ only: false }'),
  plan: [
    spec('should(1).equal(1); t.assert.ok(1);', '{ plan: 3 }'),
    /plan expected 3 assertions but received 2/,
  ],
  signal: [
    `const stopper = new AbortController(); ${spec(`stopper.abort(new Error('stopped from outside')); await sleep(5000, 0, { signal: t.signal });`, '{ signal: stopper.signal }')}`,
    /TITLE\n +stopped from outside(?![^]*AbortError)/,
  ],
  skip: [spec('should(1).equal(2)', "{ skip: 'not here' }"), /TITLE \(disabled/],
  tags: spec("should(t.tags).equal(['slow']);", "{ tags: ['slow'] }"),
  timeout: [
    spec('await sleep(5000, 0, { signal: t.signal });', '{ timeout: 10 }'),
    /timed out after 10ms/,
  ],
  todo: [spec('should(1).equal(2)', "{ todo: 'later' }"), /TITLE \(pending/],
};

const around = (hook, expected) =>
  spec(`const seen = []; t.${hook}(() => seen.push('hook'));
    for (const name of ['a', 'b']) await t.test(name, () => { seen.push(name); should(1).equal(1); });
    should(seen.join(' ')).equal('${expected}');`);
const inTeardown = (check, body) =>
  `context('teardown', () => { teardown((t) => { ${check} }); ${spec(body)} });`;

const members = {
  after: [spec("t.after(() => should('after').equal(''));"), /expected 'after' to equal ''/],
  afterEach: around('afterEach', 'a hook b hook'),
  assert: [spec("t.assert.match('text', /other/);"), /TITLE \(FAILED/],
  attempt: spec('should(t.attempt).equal(0);'),
  before: around('before', 'hook a b'),
  beforeEach: around('beforeEach', 'hook a hook b'),
  diagnostic: [spec("t.diagnostic('a ' + 'diagnostic'); should(1).equal(1);"), /a diagnostic/],
  error: [
    inTeardown("t.diagnostic('saw ' + t.error.cause.name + ' ' + t.passed);", 'null.name;'),
    /saw TypeError false/,
  ],
  filePath: spec('should(t.filePath).equal(import.meta.filename);'),
  fullName: `context('outer', () => { ${spec("should(t.fullName).equal('outer > ' + TITLE);")} });`,
  log: [spec("t.log('a ' + 'logged line'); should(1).equal(1);"), /a logged line/],
  mock: spec('const fn = t.mock.fn(); fn(1); should(fn).be.calledWith(1);'),
  name: spec('should(t.name).equal(TITLE);'),
  passed: inTeardown(
    'should([t.passed, t.error]).equal([true, null]);',
    'should(t.passed).be.false();',
  ),
  plan: spec(
    "t.plan(3); should(1).equal(1); t.assert.ok(1); await t.test('sub', () => should(1).equal(1));",
  ),
  runOnly: [spec("t.runOnly(true); await t.test('sub', () => should(1).equal(1));"), /TITLE/],
  signal: spec('should(t.signal.aborted).be.false(); should(t.signal).be(t.signal);'),
  skip: [
    `context('setup', () => { setup((t) => t.skip('no database')); setup(() => should.fail());
      teardown((t) => t.diagnostic('torn ' + 'down')); ${spec('should.fail();')} });`,
    /TITLE \(disabled.*\n.*torn down/,
  ],
  tags: spec('should(t.tags).equal([]);'),
  test: [
    spec("await t.test('inner', () => should('inner').equal(''));"),
    /expected 'inner' to equal ''/,
  ],
  todo: [spec("t.todo('half done'); should(1).equal(2);"), /TITLE \(pending/],
  waitFor: spec(
    'let n = 0; await t.waitFor(() => should(++n).equal(3), { interval: 1, timeout: 60000 });',
  ),
  workerId: spec('should(t.workerId).be.above(0);'),
};

const rows = Object.entries({ option: options, member: members }).flatMap(([kind, table]) =>
  Object.entries(table).map(([name, row]) => {
    const title = `${kind} ${name}`;
    const [source, expected] = [row].flat();
    const passed = new RegExp(`^ *(- )?${title}$`, 'm');
    const pattern = expected ? new RegExp(expected.source.replace('TITLE', title)) : passed;
    return {
      name,
      title,
      source: source.replaceAll('TITLE', `'${title}'`),
      pattern,
      passes: !expected,
    };
  }),
);

describe("node:test's options and context", { concurrency: 2 }, () => {
  it('are all in the table', async (t) => {
    // The options that Node reads are those that its Test class takes from its argument.
    const read = `process.stdout.write(process.binding('natives')['internal/test_runner/test'])`;
    const { stdout } = await project().node(['-e', read]);
    const [constructor] = /^class Test extends[^]*?^ {2}}$/m.exec(stdout);
    const taken = [...constructor.matchAll(/\{ ([\w, ]+) \} = options;|= options\.(\w+);/g)];
    const internal = ['entryFile', 'harness', 'loc', 'parent'];
    const names = taken.flatMap(([, list, one]) => one ?? list.split(', '));
    assert.ok(names.includes('timeout'));
    const missing = (table, known) => known.filter((name) => !Object.hasOwn(table, name));
    assert.deepEqual(
      missing(
        options,
        names.filter((name) => !internal.includes(name)),
      ),
      [],
    );
    assert.deepEqual(missing(members, Object.getOwnPropertyNames(Object.getPrototypeOf(t))), [
      'constructor',
    ]);
  });

  const folder = project({
    'a.spec.js': `${prelude}\n${rows.map(({ source }) => source).join('\n')}`,
  });
  const runners = {
    'node --test': () => folder.node(['--test', '--test-reporter=specdox', 'a.spec.js']),
    'the command': () => folder.specdox(),
  };
  // specdox gives these on every Node.
  const OURS = ['attempt', 'expectFailure'];
  const isOption = ({ title, name }) => title.startsWith('option') && name !== 'tags';
  for (const [runner, run] of Object.entries(runners)) {
    it(`are each obeyed under ${runner}`, async (t) => {
      const { stdout } = await run();
      for (const row of rows) {
        const { name, title, pattern, passes } = row;
        const isThere = isOption(row) || OURS.includes(name) || name in t;
        await t.test(title, { skip: !isThere && 'this Node lacks it' }, () => {
          assert.match(stdout, pattern);
          if (passes) assert.doesNotMatch(stdout, new RegExp(`^\\d+\\) .*${title}\\b`, 'm'));
        });
      }
    });
  }

  const skip = nodeMajor < 22 && 'Node 20 cannot run tests in the calling process';
  it('let run() choose the specs that are marked only', { skip }, async () => {
    const { stdout } = await project({
      'a.js': `${prelude} specify('other', () => {}); context('c', () => { specify.only('marked', () => should(1).equal(2)); });`,
      'run.js': `import { run } from 'node:test';
        for await (const { type, data } of run({ files: ['a.js'], only: true, isolation: 'none' }))
          if (type === 'test:fail' && data.details.type !== 'suite') console.log(data.name);`,
    }).node(['run.js']);
    assert.equal(stdout, 'marked\n');
  });

  const cannotRerun = !process.allowedNodeEnvironmentFlags.has('--test-rerun-failures');
  it('let node rerun only the specs that failed', { skip: cannotRerun }, async () => {
    const { node, read } = project({
      'a.spec.js': `${prelude} import { appendFileSync } from 'node:fs';
        context('c', () => {
          specify('passes', () => { appendFileSync('ran', 'passes '); });
          specify('fails', () => { appendFileSync('ran', 'fails '); should(1).equal(2); });
        });`,
    });
    const args = ['--test', '--test-rerun-failures=state', 'a.spec.js'];
    await node(args);
    await node(args);
    assert.equal(read('ran'), 'passes fails fails ');
  });

  it('tell which tests --tag chooses and --list prints', async () => {
    const { stdout } = await project({
      'a.spec.js': `import { before, describe, it } from 'node:test';
        before(() => { throw new Error('ran'); });
        describe('d', { tags: ['db'] }, () => { it('a', { tags: ['slow'] }, () => {}); it('b', () => {}); });`,
    }).specdox(['--list', '--tag=db', '--tag=!slow']);
    assert.equal(stdout, 'a.spec.js:3  d > b #db\n');
  });
});

describe('A signal that is aborted with no reason', () => {
  it('fails its spec, context or hook with a message that says so', async () => {
    const { stdout } = await project({
      'a.spec.js': `${prelude}
        const stopper = new AbortController();
        specify('during', { signal: stopper.signal }, async () => { await null; stopper.abort(); await sleep(20); });
        specify('before', { signal: AbortSignal.abort() }, () => {});
        context('hook', () => { setup(() => {}, { signal: AbortSignal.abort() }); specify('s', () => {}); });
        context('context', { signal: AbortSignal.abort() }, () => { specify('t', () => {}); });`,
    }).node(['--test', '--test-reporter=specdox/failures', 'a.spec.js']);
    assert.equal(stdout.match(/^ +Th\w+ \w+ was aborted$/gm)?.length, 4, stdout);
  });
});

describe('A plan', async () => {
  const { stdout } = await project({
    'a.spec.js': `${prelude}
      specify('too many', (t) => { t.plan(1); should(1).equal(1); should(1).equal(1); });
      specify('as node counts', (t) => { t.plan(1); t.assert.ok(1); should(1).equal(1); });
      specify('waits', (t) => { t.plan(1, { wait: true }); setTimeout(() => should(1).equal(1), 20); });
      specify('waits in vain', (t) => { t.plan(1, { wait: 20 }); });
      specify('asserts', (t) => { t.assert.ok(1); t.assert.equal(1, 1); });`,
  }).node(['--test', '--test-reporter=specdox/json', 'a.spec.js']);
  const specs = JSON.parse(stdout).files[0].children;
  const outcomes = specs.map(({ problems }) => problems[0]?.message ?? 'passed');

  it('counts requirements, and is met too by what node:test alone would count', () => {
    assert.deepEqual(outcomes.slice(0, 2), ['plan expected 1 assertions but received 2', 'passed']);
  });

  it('can wait for its checks', () => {
    assert.deepEqual(outcomes.slice(2, 4), [
      'passed',
      'plan expected 1 assertions but received 0 in 20ms',
    ]);
  });

  it('is not needed for each t.assert to count as a requirement', () => {
    assert.equal(specs[4].requirements, 2);
  });
});

describe('t.mock', async () => {
  const { results } = await runDirectly(`
    const mailer = { send: () => 'real', get size() { return 0; } };
    const mockTwice = (t) => {
      for (const n of [1, 2, 3]) { t.mock.method(mailer, 'send', () => n); t.mock.getter(mailer, 'size', () => n); }
      should([mailer.send(), mailer.size]).equal([3, 3]);
    };
    const isReal = () => should([mailer.send(), mailer.size]).equal(['real', 0]);
    specify('twice', (t) => { mockTwice(t); t.mock.restoreAll(); isReal(); t.mock.reset(); mockTwice(t); });
    specify('real again', isReal);
    const sleepOnMockTimers = async (t) => {
      t.mock.timers.enable({ apis: ['setTimeout'] });
      const woken = sleep(60000, 0, { ref: false });
      t.mock.timers.tick(60000);
      await woken;
    };
    specify("node's timer", { timeout: 50 }, sleepOnMockTimers);
    specify('our timer', { timeout: 50, retry: 1 }, sleepOnMockTimers);`);

  it('restores a member that was mocked several times', () => {
    assert.deepEqual([results.twice.status, results['real again'].status], ['pass', 'pass']);
  });

  it('is named in the timeout of a spec that waits for a timer which was imported by name', () => {
    for (const title of ["node's timer", 'our timer'])
      assert.match(results[title].error.message, /timed out after 50ms\n.*imported by name/);
  });
});
