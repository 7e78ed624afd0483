import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { hasPseudoTerminal, launchOnTerminal, screenOf } from './progress.support.js';
import { specFile, until } from './support.js';

/** The report must wait for the first file, which waits for the test. */
const FILES = {
  'a.spec.js': specFile(`import { existsSync } from 'node:fs';
specify('is quick', () => should(1).equal(1));
specify('waits', () => should(() => existsSync('go')).eventually({ timeout: 170_000 }).be.true());`),
  'b.spec.js': specFile(`
context('漢字漢字漢字漢字漢字漢字', () => specify('fails', () => should({ a: 1 }).equal({ a: 2 })));`),
};

async function watch(tail, waiting, options) {
  const own = project(FILES);
  const run = launchOnTerminal(own, tail, options);
  try {
    await until(() => waiting.test(run.screen()), run.screen);
  } finally {
    own.write('go', '');
  }
  assert.equal((await run.done).code, 1);
  return { ...own, ...run };
}

const skip = !hasPseudoTerminal && 'it needs the script command of util-linux';
const timeless = (screen) => screen.replace(/Finished in[^]*?\n\n/, '');

describe('A run on a terminal', { skip, concurrency: 2 }, () => {
  it('shows its progress and a failure in a later file at once, and leaves only the report', async () => {
    const { printed, screen, specdox } = await watch(
      '-j2',
      /^! 漢+.* fails \(b\.spec\.js:2\)\n.*\n {2}\.a: expected 2, got 1\n1\/2 files, 2 specs, 1 failure, \d+ s, running a\.spec\.js \(\d+ s\)$/m,
    );
    assert.match(printed, /^[^\n]*0\/2 files, 0 specs, 0 failures, 0 s/);
    const { stdout } = await specdox(['-j2']);
    assert.ok(!stdout.includes('\x1b') && !stdout.includes('\r'));
    assert.equal(timeless(screen()), timeless(screenOf(stdout.replaceAll('\n', '\r\n'))));
  });

  it('cuts those lines to a narrow terminal, and keeps a row of dots whole', async () => {
    const { screen, specdox } = await watch(
      '-j2 --no-isolate -f dots',
      /^\.\n! 漢字漢字漢字漢字\n.*\n.*\n1\/2 files, 2 specs,$/,
      { columns: 20, rows: 8 },
    );
    const { stdout } = await specdox(['-f', 'dots']);
    assert.equal(timeless(screen()), timeless(screenOf(stdout.replaceAll('\n', '\r\n'), 20)));
  });

  it('erases them on Ctrl-C, and reports the failure that was waiting for its turn', async () => {
    const run = launchOnTerminal(project(FILES), '-j2');
    await until(() => /1\/2 files, 2 specs, 1 failure/.test(run.screen()), run.screen);
    run.child.stdin.write('\x03');
    await run.done;
    assert.match(run.screen(), /^1\) 漢.* fails\n[^]*The run was interrupted/m);
    assert.doesNotMatch(run.screen(), /files, |^! 漢|\^C/m);
  });

  it('shows them on standard error when the report goes to a file', async () => {
    const { screen, read } = await watch('-j2 -f json > out.json', /1 failure/);
    assert.deepEqual([screen(), JSON.parse(read('out.json')).totals.failures], ['', 1]);
  });
});
