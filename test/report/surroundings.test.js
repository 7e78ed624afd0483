// Runs on every Node: node --test handles signals, --watch and a slow reader in its own way on each.
import assert from 'node:assert/strict';
import { once as onceEmitted } from 'node:events';
import { describe, it } from 'node:test';
import { until } from '../cli/support.js';
import { project, start } from '../support/project.js';
import { PLAIN, count, flagsFor, once, report } from './support.js';
import { file, problem, spec, tree } from './trees.js';

const ESCAPE = '\x1b[';
const FAILING = `${PLAIN}\ntest('100% odd, a: b', () => { throw new Error('one\\ntwo 5%'); });`;
/** Makes the runner's own standard output claim to be a terminal. */
const TERMINAL = `if (!process.env.NODE_TEST_CONTEXT) Object.assign(process.stdout, { isTTY: true, columns: 80, getColorDepth: () => 4 });`;

/** Starts node in a project. `printed(pattern)` waits until its standard output matches. */
function watch(folder, args, env) {
  const { child, done } = start(process.execPath, args, { cwd: folder.folder, env });
  let text = '';
  child.stdout.on('data', (more) => (text += more));
  async function printed(pattern) {
    while (!pattern.test(text)) {
      const ended = await Promise.race([onceEmitted(child.stdout, 'data').then(() => false), done]);
      assert.ok(!ended || pattern.test(text), `${pattern} never came:\n${text}`);
    }
  }
  return { child, done, printed };
}

describe('A report on a terminal', () => {
  const files = {
    'terminal.cjs': TERMINAL,
    'a.spec.js': `${FAILING} import { existsSync } from 'node:fs';
test('waits', async () => { while (!existsSync('go')) await sleep(20); });`,
  };
  const args = ['--require=./terminal.cjs', '--test'];
  const run = once(async () => {
    const folder = project(files);
    const flags = flagsFor({ 'specdox/dots': 'out.txt', specdox: 'stdout' });
    const { printed, done } = watch(folder, [...args, ...flags, 'a.spec.js'], { TERM: 'xterm' });
    await printed(/100% odd[^]*1 specification in \d+ s, running a\.spec\.js/);
    folder.write('go', '');
    return { ...(await done), file: folder.read('out.txt') };
  });

  it('has its lines as results arrive, and a line of progress that is erased', async () => {
    assert.ok((await run()).stdout.includes(`running a.spec.js\r${ESCAPE}K- waits\n`));
  });

  it('is coloured, while one that goes to a file in the same run is not', async () => {
    const { stdout, file } = await run();
    assert.ok(stdout.includes(`${ESCAPE}31m- 100% odd, a: b (ERROR - 1)${ESCAPE}39m\n`));
    assert.ok(file.startsWith('E.\n') && !file.includes(ESCAPE), file);
  });

  it('is not coloured under NO_COLOR', async () => {
    const { stdout } = await project({ ...files, go: '' }).node(
      [...args, '--test-reporter=specdox', 'a.spec.js'],
      { env: { TERM: 'xterm', NO_COLOR: '1' } },
    );
    assert.match(stdout, /- 100% odd/);
    assert.ok(!stdout.replaceAll(`${ESCAPE}K`, '').includes(ESCAPE));
  });
});

describe('A report into a pipe', () => {
  it('is coloured under FORCE_COLOR, though a file is not', async () => {
    const options = { env: { FORCE_COLOR: '1' }, formats: ['failures'] };
    const { stdout, failures } = await report({ 'a.spec.js': FAILING }, options);
    assert.deepEqual([stdout.includes(ESCAPE), failures.includes(ESCAPE)], [true, false]);
  });

  it('loses nothing when the reader is slow', async () => {
    const folder = project({
      'a.spec.js': `${PLAIN}
describe('Many', () => { for (let n = 0; n < 3000; n++) it('spec ' + n + '.'.repeat(200), () => {}); });`,
    });
    const { child, done } = watch(folder, ['--test', '--test-reporter=specdox', 'a.spec.js']);
    child.stdout.pause();
    // The pipe and the reader's buffer are full, so the reporter has to wait.
    await until(() => child.stdout.readableLength >= child.stdout.readableHighWaterMark);
    child.stdout.resume();
    const { stdout } = await done;
    assert.equal(count(stdout, '\n- spec '), 3000);
    assert.ok(stdout.endsWith('\n3000 specifications, 0 failures\n'));
  });
});

describe('A run that is interrupted', () => {
  it('reports what it has so far, to each destination, and names the running spec', async () => {
    const folder = project({
      'a.spec.js': `${PLAIN}
test('passes', () => {});
test('hangs', async () => { await sleep(50); console.log('hanging'); await sleep(100_000); });`,
    });
    const flags = flagsFor({ specdox: 'stdout', 'specdox/json': 'out.json' });
    const { child, done, printed } = watch(folder, ['--test', ...flags, 'a.spec.js']);
    await printed(/^(?=[^]*- passes)(?=[^]*hanging)/);
    child.kill('SIGINT');
    const { stdout, code } = await done;
    assert.match(stdout, /- hangs \(not run\)\n[^]*The run was interrupted\.\n.*"hangs"/);
    assert.ok(stdout.endsWith('\n2 specifications, 1 not run, 0 failures, 1 error\n'), stdout);
    assert.deepEqual([JSON.parse(folder.read('out.json')).ok, code], [false, 1]);
  });
});

describe('A run under --watch', () => {
  it('has a report of its own for each rerun', async () => {
    const folder = project({ 'a.spec.js': FAILING });
    const args = ['--test', '--watch', '--test-reporter=specdox', 'a.spec.js'];
    const { child, done, printed } = watch(folder, args);
    try {
      await printed(/1 specification, 0 failures, 1 error\n/);
      folder.write('a.spec.js', `${PLAIN} test('one', () => {}); test('two', () => {});`);
      await printed(/- one\n- two\n\nFinished.*\n\n2 specifications, 0 failures\n/);
    } finally {
      child.kill('SIGINT');
      await done;
    }
  });
});

describe('A run on GitHub Actions', () => {
  const annotated = (destinations) => {
    const folder = project({ 'a.spec.js': FAILING });
    const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: folder.folder };
    return folder.node(['--test', ...flagsFor(destinations), 'a.spec.js'], { env });
  };

  it('annotates each failure once, at its file and line, however many reporters run', async () => {
    const { stdout, stderr } = await annotated({ 'specdox/json': 'stdout', specdox: 'out.txt' });
    assert.equal(
      stderr,
      '\n::error file=a.spec.js,line=2,col=38,title=Error in 100%25 odd%2C a%3A b::one%0Atwo 5%25%0A%0Aat a.spec.js:2:38\n',
    );
    assert.equal(JSON.parse(stdout).totals.errors, 1);
  });

  it('annotates ten failures, says how many more there are, and starts paths at the repository', async () => {
    const { folder, node } = project({
      'checkout/.git/HEAD': '',
      'checkout/app/a.spec.js': `${PLAIN} for (let n = 0; n < 13; n++) test('t' + n, () => assert.fail());`,
    });
    const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: folder };
    const args = ['--test', '--test-reporter=specdox', 'a.spec.js'];
    const { stderr } = await node(args, { env, cwd: `${folder}/checkout/app` });
    assert.deepEqual(stderr.match(/^::error[^,]*/gm), Array(10).fill('::error file=app/a.spec.js'));
    assert.match(stderr, /\n::notice::The log has 3 more failures\./);
  });

  it('keeps a job summary under 1 MiB, and says what it leaves out', async () => {
    const problems = [problem('é'.repeat(900))];
    const specs = Array.from({ length: 700 }, (_, n) =>
      spec(`spec ${n}`, { status: 'failed', problems }),
    );
    const { specdox, read } = project({
      'run.json': JSON.stringify(tree([file('a.spec.js', specs)])),
      'job.md': 'Old\n'.repeat(50_000),
    });
    const args = ['merge', 'run.json', '-f', 'markdown=job.md', '-f', 'markdown=whole.md'];
    await specdox(args, { env: { GITHUB_STEP_SUMMARY: 'job.md' } });
    const summary = read('job.md');
    const size = Buffer.byteLength(summary);
    assert.ok(size <= 2 ** 20 && size > 2 ** 20 - 5000, `${size}`);
    const left = 700 - count(summary, '\n### ');
    assert.ok(
      summary.includes(
        `leaves out ${left} more failures, the list of specs.\n\n700 specifications, 700 failures\n`,
      ),
    );
    assert.equal(count(read('whole.md'), '\n### '), 700);
  });

  it('annotates nothing when GITHUB_ACTIONS is set to false', async () => {
    const run = await report({ 'a.spec.js': FAILING }, { env: { GITHUB_ACTIONS: 'False' } });
    assert.deepEqual([run.stderr, run.code], ['', 1]);
  });

  it('adds to a job summary that has text, while any other file is replaced', async () => {
    const { specdox, read } = project({ 'a.spec.js': FAILING, 'job.md': 'Old\n', 'a.md': 'Old\n' });
    const env = { GITHUB_STEP_SUMMARY: 'job.md' };
    await specdox(['-f', 'markdown=./job.md', '-f', 'markdown=a.md'], { env });
    assert.match(read('a.md'), /^## a\.spec\.js/);
    assert.equal(read('job.md'), `Old\n${read('a.md')}`);
  });

  it('keeps annotations out of a document on stderr too', async () => {
    const { stdout, stderr } = await annotated({ 'specdox/json': 'stderr', specdox: 'stdout' });
    assert.equal(count(stdout, '\n::error '), 1);
    assert.equal(JSON.parse(stderr).totals.errors, 1);
  });
});

describe('The settings of the command', () => {
  const settings = { shard: { index: 2, total: 3 }, suite: 'abc', slowest: 1, rerun: true };
  const run = once(() =>
    report(
      {
        "it's.spec.js": `${PLAIN}
describe('Left out', () => it('unwanted', { skip: 'specdox: not selected' }));
test('fails', () => assert.ok(false));
test('comes later', { skip: 'specdox: bailed' });`,
      },
      { env: { SPECDOX_RUN: JSON.stringify(settings) } },
    ),
  );

  it('put the shard and the fingerprint of the suite into the tree', async () => {
    const { shard, suite } = (await run()).tree;
    assert.deepEqual([shard, suite], [settings.shard, 'abc']);
  });

  it('add the slowest specs, and a command that reruns each failure', async () => {
    const { stdout } = await run();
    assert.ok(stdout.includes(`\nTo run again:\n  specdox 'it'\\''s.spec.js:3'\n`), stdout);
    assert.match(stdout, /\nSlowest:\n {2}[\d.]+ ms {2}fails \(it's\.spec\.js:3\)\n\n/);
  });

  it('leave out specs that were not selected, and mark those after a bail', async () => {
    const { stdout } = await run();
    assert.match(stdout, /^\nit's\.spec\.js\n- fails \(FAILED - 1\)\n- comes later \(not run\)\n/);
    assert.ok(stdout.endsWith('\n2 specifications, 1 not run, 1 failure\n'));
  });
});
