import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { LAYOUTS, specsOf } from '../../cli/support.js';
import { project } from '../../support/project.js';
import { reportOf, underNode } from './support.js';

describe("The command's --timeout, for a mocha suite,", () => {
  it('is the limit that this.timeout() starts from, and may raise', async () => {
    const { specdox } = project({
      '.mocharc.json': '{ "timeout": 1 }',
      'a.spec.js': `import { setTimeout as sleep } from 'node:timers/promises';
        import { setup } from 'specdox';
        import { before, beforeEach, describe, it } from 'specdox/mocha';
        describe('Patient', function () {
          before(function () { this.timeout(1e5); return sleep(250); });
          beforeEach(function () { this.timeout(0); return sleep(250); });
          it('waits', () => sleep(250)).timeout(1e5);
        });
        describe('Others', function () {
          it('have ' + this.timeout());
          it('hang', () => sleep(1e6));
          describe('with a setup', () => { setup(() => sleep(1e6)); it('hang', () => {}); });
        });`,
    });
    const runs = LAYOUTS.map((layout) => specdox(['--timeout', '200', '-f', 'json', ...layout]));
    for (const run of await Promise.all(runs)) {
      assert.deepEqual(specsOf(run.stdout), [
        'Patient waits: passed',
        'Others have 200: pending',
        'Others hang: error',
        'Others with a setup hang: error',
      ]);
      assert.equal(reportOf(run).totals.errors, 2);
    }
  });
});

describe('A mocha test that an earlier failure keeps from running', () => {
  it('is counted as not run, and tells other reporters whether a hook failed or its suite bailed', async () => {
    const suites = project({
      'a.cjs': `const fail = () => { throw new Error('no'); };
        describe('A', () => { beforeEach(fail); it('first', () => {}); describe('B', () => { it('a', () => {}); }); });
        describe('C', () => { afterEach(fail); it('first', () => {}); it('b', () => {}); });
        describe('D', function () { this.bail(true); it('first', fail); it('c', () => {}); });`,
    });
    const [{ totals }, { stdout }] = await Promise.all([
      underNode(suites, ['a.cjs']),
      suites.node(['--test', '--import=specdox/mocha', '--test-reporter=tap', 'a.cjs']),
    ]);
    assert.deepEqual([totals.notRun, totals.disabled], [3, 0]);
    assert.deepEqual(stdout.match(/\w # SKIP .*/g), [
      'a # SKIP specdox: not run, since a hook failed',
      'b # SKIP specdox: not run, since a hook failed',
      'c # SKIP specdox: bailed',
    ]);
  });
});
