import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { passing, printedIn, specsOf } from '../cli/support.js';
import { project } from '../support/project.js';

const LEAKY = `import http from 'node:http'; import { expect, it } from 'vitest';
  it('leaks', () => {
    setInterval(() => {}, 50);
    http.createServer().listen(0, '127.0.0.1');
    console.log(process.pid);
    expect(new BroadcastChannel('open').name).toBe('open');
  });`;

describe("Another runner's file", { concurrency: 2 }, () => {
  const files = {
    'a.test.js': LEAKY,
    'b.test.js': LEAKY,
    'a2.test.js': `import 'vitest'; console.log(process.pid); throw new Error('does not load');`,
    'c.test.js': `import { should } from 'specdox'; import { it } from 'vitest';
      should(1).be; it('follows a mistake', () => {});`,
    'd.test.js': passing('is native'),
  };

  for (const [isolate, processes] of Object.entries({ process: 3, modules: 1, none: 1 })) {
    it(`ends whatever it leaves open, with its mistakes told, under --isolate ${isolate}`, async () => {
      const { specdox } = project(files, { packages: ['vitest'] });
      const args = ['--vitest', '--isolate', isolate, '--jobs', '1', '--format', 'json'];
      const { code, stdout, stderr } = await specdox(args);
      assert.deepEqual(specsOf(stdout), [
        'leaks: passed',
        'leaks: passed',
        'follows a mistake: passed',
        'is native: passed',
      ]);
      assert.match(stdout, /should\(…\)\.be checks nothing/);
      assert.deepEqual([code, JSON.parse(stdout).totals.errors, stderr], [1, 2, '']);
      assert.equal(new Set(printedIn(stdout)).size, processes, printedIn(stdout).join('\n'));
    });
  }
});
