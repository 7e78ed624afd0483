import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import {
  isAlive,
  launch,
  LAYOUTS,
  passing,
  printedIn,
  specFile,
  specsOf,
  until,
} from './support.js';

const FS = "import fs from 'node:fs'; import { setTimeout as sleep } from 'node:timers/promises';";

describe('With --bail the command', { concurrency: 2 }, () => {
  it('runs nothing after the first failure, except teardowns', async () => {
    const { specdox } = project({
      'a.test.js': `import { after, before, describe, it } from 'node:test';
        describe('First', () => {
          after(() => console.log('cleaned up'));
          it('may fail', { todo: true }, () => { throw new Error('pending'); });
          it('fails', () => { throw new Error('no'); });
          it('is spared', () => console.log('too late'));
        });
        describe('Second', () => { before(() => console.log('too late')); it('too', () => {}); });`,
      'b.spec.js': "console.log('too late');",
      'c.spec.js': "console.log('too late');",
    });
    for (const layout of [['-j', '1'], ['--no-isolate']]) {
      const { code, stdout, stderr } = await specdox(['--bail', '-f', 'json', ...layout]);
      assert.deepEqual(specsOf(stdout), [
        'First may fail: pending',
        'First fails: error',
        'First is spared: not-run',
        'Second too: not-run',
      ]);
      assert.deepEqual(printedIn(stdout), ['cleaned up']);
      assert.equal(JSON.parse(stdout).totals.errors, 1);
      assert.match(stderr, /2 of 3 files did not run/);
      assert.equal(code, 1);
    }
  });

  it('lets the spec that is running in another process finish', async () => {
    const { specdox, read } = project({
      'a.spec.js': specFile(`${FS}
        afterAll(() => { fs.writeFileSync('pid', String(process.pid)); fs.renameSync('pid', 'failed'); });
        specify('fails', async () => { while (!fs.existsSync('begun')) await sleep(5); should(1).equal(2); });`),
      'b.spec.js': specFile(`${FS}
        const isOtherAlive = () => { try { return process.kill(Number(fs.readFileSync('failed')), 0); } catch {} };
        teardown(async () => { while (isOtherAlive()) await sleep(5); fs.writeFileSync('tidy', 'yes'); });
        specify('is under way', async () => {
          fs.writeFileSync('begun', '');
          while (!fs.existsSync('failed')) await sleep(5);
          should(1).equal(1);
        });
        specify('is next', () => {});`),
      'c.spec.js': passing('is never started'),
    });
    const { code, stdout } = await specdox(['--bail', '-j', '2', '-f', 'json']);
    assert.deepEqual(specsOf(stdout), [
      'fails: failed',
      'is under way: passed',
      'is next: not-run',
    ]);
    assert.deepEqual([code, read('tidy'), JSON.parse(stdout).totals.errors], [1, 'yes', 0]);
  });

  it('stops at a file that does not load, and passes when nothing fails', async () => {
    const { specdox } = project({ 'a.spec.js': 'const = 1;', 'b.spec.js': passing('works') });
    const { code, stdout } = await specdox(['--bail', '-j', '1']);
    assert.equal(code, 1);
    assert.match(stdout, /SyntaxError[^]*0 specifications, 0 failures, 1 error/);
    assert.equal((await specdox(['--bail', 'b.spec.js'])).code, 0);
  });
});

// Whatever is left to the short limit never ends, and whatever must pass has a limit of its own. So
// no result depends on the speed of the machine.
describe('With --timeout the command', () => {
  it('limits each spec, not its file, and ends though a timer is left', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`${FS}
        context('Specs', () => {
          teardown(() => console.log('torn down'));
          specify('hang', () => sleep(1e6));
          specify('may ask for longer', { timeout: 1e5 }, () => sleep(150));
          specify('or for ever', { timeout: Infinity }, () => sleep(150));
        });`),
      'b.test.js': `${FS} import { before, describe, it } from 'node:test';
        it('hangs', () => sleep(1e6));
        describe('A hook', () => { before(() => sleep(1e6)); it('hangs too', () => {}); });
        describe('A patient hook', () => { before(() => sleep(150), { timeout: Infinity }); it('waits', { timeout: 1e5 }, () => {}); });`,
    });
    const runs = LAYOUTS.map((layout) => specdox(['--timeout', '100', '-f', 'json', ...layout]));
    for (const { code, stdout } of await Promise.all(runs)) {
      assert.deepEqual(specsOf(stdout), [
        'Specs hang: error',
        'Specs may ask for longer: empty',
        'Specs or for ever: empty',
        'hangs: error',
        'A hook hangs too: not-run',
        'A patient hook waits: passed',
      ]);
      assert.deepEqual(printedIn(stdout), Array(3).fill('torn down'));
      assert.deepEqual([code, JSON.parse(stdout).totals.errors], [1, 3]);
    }
  });

  it('limits each beforeAll and afterAll apart, unless it has a timeout of its own', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`${FS}
        const patient = { timeout: 1e5 };
        context('Patient hooks', () => {
          beforeAll(() => sleep(150), patient);
          afterAll(() => sleep(150), patient);
          specify('wait', patient, () => {});
        });
        context('The hook after one', () => {
          beforeAll(() => {}, patient);
          beforeAll(() => sleep(1e6));
          specify('hangs', () => {});
        });`),
    });
    const runs = LAYOUTS.map((layout) => specdox(['--timeout', '100', '-f', 'json', ...layout]));
    for (const { code, stdout } of await Promise.all(runs)) {
      assert.deepEqual(specsOf(stdout), [
        'Patient hooks wait: empty',
        'The hook after one hangs: not-run',
      ]);
      assert.match(stdout, /beforeAll timed out after 100ms/);
      assert.deepEqual([code, JSON.parse(stdout).totals.errors], [1, 1]);
    }
  });
});

describe('The command, when it is cut off,', { concurrency: 2 }, () => {
  it('prints the report so far on Ctrl-C, and leaves no process behind', async () => {
    for (const layout of LAYOUTS) {
      const stubborn = project({
        'a.spec.js': specFile(`${FS}
          process.on('SIGTERM', () => {});
          specify('is done', () => { should(1).equal(1); });
          specify('goes on', () => { fs.writeFileSync('pid', String(process.pid)); return sleep(1e6); });`),
        'b.spec.js': specFile(`${FS} specify('waits', () => sleep(1e6));`),
        'c.spec.js': passing('is queued'),
      });
      const run = launch(stubborn, [...layout, '-s', '-f', 'json=report.json']);
      const hasBegun = () => existsSync(`${stubborn.folder}/pid`) && stubborn.read('pid') !== '';
      await until(
        () => run.printed.includes('is done') && hasBegun(),
        () => run.printed,
      );
      run.child.kill('SIGINT');
      const { code, stdout, stderr } = await run.done;
      assert.match(stdout, /- is done\n[^]*The run was interrupted[^]*0 failures, 1 error\n$/);
      assert.deepEqual([code, stderr], [130, '']);
      assert.equal(JSON.parse(stubborn.read('report.json')).ok, false);
      await until(() => !isAlive(Number(stubborn.read('pid'))));
    }
  });

  it('ends quietly when its reader goes away', async () => {
    const endless = project({
      'a.spec.js': specFile(`${FS}
        for (let n = 0; n < 1e4; n++) specify('ticks', async () => { await sleep(20); });`),
    });
    for (const layout of LAYOUTS.slice(0, 2)) {
      const { child, done } = launch(endless, layout);
      child.stdout.once('data', () => child.stdout.destroy());
      const { code, stderr } = await done;
      assert.deepEqual([code, stderr], [141, '']);
    }
  });
});
