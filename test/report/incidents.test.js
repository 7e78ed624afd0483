import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { nodeMajor, project } from '../support/project.js';
import { PLAIN, SPECS, count, failureIn, fileIn, ofType, once, report } from './support.js';
import { statusesIn } from './support.js';

const problemsOf = (tree, path) =>
  ofType('incident', fileIn(tree, path)).flatMap(({ problems }) => problems);

describe('What goes wrong around plain tests', () => {
  const run = once(() =>
    report(
      {
        'hooks.spec.js': `${PLAIN}
describe('Hooked', () => {
  before(() => { throw new RangeError('no database'); });
  for (let n = 0; n < 19; n++) it('waits', () => {});
  describe('deeper', () => it('waits', () => {}));
});
describe('Each', () => {
  afterEach(() => { throw new TypeError('cannot clean'); });
  it('is cleaned', () => {});
});
test('takes too long', { timeout: 10 }, () => sleep(300));
test('Parent', async (t) => { await t.test('child', () => assert.ok(false)); });
test('skips, then throws', (t) => { t.skip(); throw new Error('went on'); });
after(() => { throw new Error('cannot stop'); });`,
        'root-hook.spec.js': `${PLAIN}
before(() => { throw new Error('cannot start'); });
test('first', () => {}); test('second', () => {});`,
        'syntax.spec.js': `const fine = 1;\nconst wrong = = 2;`,
        'throws.spec.js': `console.error('about to load');\nthrow new RangeError('bad setting');`,
        'import.spec.js': `import './missing.js';`,
        'quits.spec.js': `console.error('no licence key'); process.exit(3);`,
        'killed.spec.js': `${PLAIN} test('dies', async () => { await sleep(50); process.kill(process.pid, 'SIGKILL'); await sleep(5000); });`,
        'late.spec.js': `${PLAIN}
test('starts a timer', () => { setTimeout(() => { throw new TypeError('too late'); }, 20); });`,
      },
      { args: ['--test-concurrency=3'] },
    ),
  );

  it('shows a failed before hook once, and its tests as not run', async () => {
    const { tree, stdout } = await run();
    const statuses = statusesIn(fileIn(tree, 'hooks.spec.js'));
    assert.deepEqual(statuses.slice(0, 20), Array(20).fill('waits: not-run'));
    assert.match(stdout, /^- waits \(not run\)\n.*\n.*\n! RangeError in before \(ERROR - \d+\)$/m);
    assert.equal(count(stdout, ') RangeError in before of Hooked\n'), 1);
  });

  it("shows a file's own failed hooks once each", async () => {
    const { tree, stdout } = await run();
    const file = fileIn(tree, 'root-hook.spec.js');
    assert.deepEqual(statusesIn(file), ['first: not-run', 'second: not-run']);
    assert.deepEqual(
      problemsOf(tree, file.path).map(({ message }) => message),
      ['cannot start'],
    );
    assert.match(failureIn(stdout, 'Error in after of hooks.spec.js'), /\ncannot stop\n/);
  });

  it('names the hook that failed a test', async () => {
    const { stdout } = await run();
    assert.match(failureIn(stdout, 'TypeError in afterEach of Each is cleaned'), /cannot clean/);
  });

  it('points a timeout to its test', async () => {
    const text = failureIn((await run()).stdout, 'Timeout in takes too long');
    assert.match(text, /\ntest timed out after 10ms\n[^]*\nat hooks\.spec\.js:11:1$/);
  });

  it('blames a failed subtest, and not its parent as well', async () => {
    const statuses = statusesIn(fileIn((await run()).tree, 'hooks.spec.js'));
    assert.deepEqual(statuses.slice(-3), [
      'child: failed',
      'Parent: passed',
      'skips, then throws: error',
    ]);
  });

  it('shows a syntax error once, with its place', async () => {
    const { stdout, tree } = await run();
    assert.match(
      failureIn(stdout, 'SyntaxError in syntax.spec.js'),
      /\nUnexpected token '='\n[^]*> 2 \| const wrong = = 2;\n {4}\| {15}\^\nat syntax\.spec\.js:2:15$/,
    );
    assert.deepEqual(ofType('output', fileIn(tree, 'syntax.spec.js')), []);
  });

  it('shows what a file threw as it loaded, and keeps what it printed before', async () => {
    const { stdout } = await run();
    assert.match(failureIn(stdout, 'RangeError in throws.spec.js'), /\nbad setting\n[^]*:2:7$/);
    assert.match(failureIn(stdout, 'in import.spec.js'), /Cannot find module .*missing\.js/);
    assert.match(stdout, /^about to load$/m);
  });

  it('says how a process ended, with its last words', async () => {
    const { stdout } = await run();
    assert.match(failureIn(stdout, 'quits.spec.js'), /exited with code 3\.\nno licence key$/);
    assert.match(failureIn(stdout, 'killed.spec.js'), /killed by SIGKILL before all[^]*"dies"/);
  });

  it('shows an error after a test has ended once, and names that test', async () => {
    const { stdout, tree } = await run();
    assert.match(failureIn(stdout, 'TypeError in starts a timer'), /\ntoo late\n.*after the test/);
    assert.equal(problemsOf(tree, 'late.spec.js').length, 1);
  });
});

describe('A run that node:test would let pass', () => {
  const failing = async (source) => {
    const run = await report({ 'a.spec.js': `${PLAIN}\n${source}` });
    assert.deepEqual([run.code, run.tree.totals.errors], [1, 1], run.stdout);
    return run;
  };

  it('fails when the body of a suite throws', async () => {
    const { stdout } = await failing(`describe('Broken', () => { throw new TypeError('oops'); });`);
    assert.match(failureIn(stdout, 'TypeError in Broken'), /\noops\n[^]*at a\.spec\.js:2:/);
  });

  it('fails when the process exits with tests still to run, and lists them', async () => {
    const { tree, stdout } = await failing(`describe('Early', () => {
  it('passes', () => {});
  it('exits', async () => { await sleep(100); process.exit(0); });
  it('is lost', () => {});
});`);
    assert.deepEqual(statusesIn(tree.files[0]), [
      'passes: passed',
      'exits: not-run',
      'is lost: not-run',
    ]);
    assert.match(stdout, /exited with code 0 before all its specs had run/);
  });

  it('keeps the result of a concurrent test that had ended when the process exited', async () => {
    const { tree } = await failing(`describe('Both', { concurrency: true }, () => {
  it('exits', async () => { await sleep(100); process.exit(0); });
  it('had failed', () => assert.ok(false));
});`);
    assert.deepEqual(statusesIn(tree.files[0]), ['exits: not-run', 'had failed: failed']);
  });

  it('fails when the process exits before it has reported anything', async () => {
    await failing(`test('exits', () => process.exit(0));\ntest('is lost', () => {});`);
  });

  it('fails when a file that is run without --test exits early', async () => {
    const folder = project({
      'a.js': `${PLAIN} test('exits', async () => { await sleep(100); process.exit(0); });`,
    });
    const { code, stdout } = await folder.node(['--test-reporter=specdox/dots', 'a.js']);
    assert.match(
      stdout,
      /exited before all[^]*\n1 specification, 1 not run, 0 failures, 1 error\n$/,
    );
    assert.equal(code, 1);
  });

  it('still passes when a file only has no tests', async () => {
    const { code, stdout } = await report({
      'a.spec.js': `${PLAIN}\nexport const fixture = \`\ntest('only text', () => {});\`;
if (!fixture)
test('is for another system', () => {});`,
    });
    assert.match(stdout, /^0 specifications, 0 failures$/m);
    assert.equal(code, 0);
  });
});

describe('A run whose exit code is not 0', () => {
  it('shows an error when a file only set its exit code', async () => {
    const { stdout, code } = await report({
      'a.spec.js': `${PLAIN} test('passes', () => { process.exitCode = 1; });`,
    });
    assert.match(stdout, /exited with code 1\.[^]*\n1 specification, 0 failures, 1 error\n$/);
    assert.equal(code, 1);
  });

  it('shows the coverage table, and an error for a threshold that is not met', async () => {
    // Node 20 has no thresholds.
    const threshold = nodeMajor >= 22 ? ['--test-coverage-lines=100'] : [];
    const { stdout, tree, code } = await report(
      {
        'lib.js': 'export function used() {}\nexport function unused() {\n  return 1;\n}\n',
        'a.spec.js': `${PLAIN} import { used } from './lib.js'; test('uses', used);`,
      },
      { args: ['--experimental-test-coverage', ...threshold] },
    );
    assert.match(stdout, /^Coverage:\n {2}file +lines % +branches % +functions % +lines not run$/m);
    assert.match(stdout, /^ {2}lib\.js +50\.0 +100\.0 +50\.0 {2}3-4$/m);
    assert.deepEqual([code, tree.totals.errors], [threshold.length, threshold.length]);
    assert.equal(count(stdout, 'line coverage does not meet threshold'), threshold.length);
  });
});

describe('What goes wrong around specs', () => {
  const run = once(() =>
    report(
      {
        'body.spec.js': `${SPECS} context('Broken', () => { throw new TypeError('oops'); });`,
        'both.spec.js': `${SPECS}
context('Both', () => {
  teardown(() => { throw new RangeError('cannot clean'); });
  specify('fails', () => { should(1).be(2); });
});`,
        'exit.spec.js': `${SPECS}
specify('exits', async () => { await sleep(100); process.exit(0); });
specify('is lost', () => {});`,
        'hook.spec.js': `${SPECS}
context('Hooked', () => {
  beforeAll(() => { throw new RangeError('no database'); });
  for (let n = 0; n < 20; n++) specify('waits', () => {});
});`,
        'late.spec.js': `${SPECS}
context('Late', () => {
  specify('checks in a timer', () => { should(1).be(1); setTimeout(() => should('tardy').be(2), 20); });
});`,
      },
      { args: ['--test-concurrency=3'] },
    ),
  );

  it('is one error for a context whose body throws', async () => {
    const { tree } = await run();
    assert.deepEqual(statusesIn(fileIn(tree, 'body.spec.js')), []);
    assert.deepEqual(
      problemsOf(tree, 'body.spec.js').map(({ name, place }) => [name, place.file]),
      [['TypeError', 'body.spec.js']],
    );
  });

  it('is both problems for a spec that fails and whose teardown does too', async () => {
    const text = failureIn((await run()).stdout, 'Both fails');
    assert.match(text, /both\.spec\.js:4:[^]*\nRangeError in teardown \(2 of 2\)\ncannot clean\n/);
  });

  it('is the cause once, and twenty specs not run, for a failed beforeAll', async () => {
    const { tree, stdout } = await run();
    assert.deepEqual(statusesIn(fileIn(tree, 'hook.spec.js')), Array(20).fill('waits: not-run'));
    assert.equal(problemsOf(tree, 'hook.spec.js').length, 1);
    assert.match(failureIn(stdout, 'RangeError in beforeAll of Hooked'), /\nno database\n/);
  });

  it('is one failure, under the name of its spec, for a late check', async () => {
    const { tree, stdout } = await run();
    assert.equal(problemsOf(tree, 'late.spec.js').length, 1);
    assert.match(failureIn(stdout, 'Late checks in a timer'), /tardy[^]*late\.spec\.js:3:/);
    assert.deepEqual(ofType('output', fileIn(tree, 'late.spec.js')), []);
  });

  it('is one error for an exit with specs still to run', async () => {
    const { tree } = await run();
    assert.equal(problemsOf(tree, 'exit.spec.js').length, 1);
    assert.equal(statusesIn(fileIn(tree, 'exit.spec.js')).at(-1), 'is lost: not-run');
  });
});
