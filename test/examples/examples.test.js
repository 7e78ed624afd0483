import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { checkout, start } from '../support/project.js';

const summaries = {
  'stack/stack.spec.js': '10 specifications, 1 pending (12 requirements), 0 failures',
  'mixed.spec.js': '6 specifications (3 requirements), 0 failures',
  'custom-matchers.spec.js': '3 specifications (5 requirements), 0 failures',
  'http/service.spec.js': '5 specifications (10 requirements), 0 failures',
};

describe('The examples', { concurrency: 2 }, () => {
  for (const [file, summary] of Object.entries(summaries)) {
    it(`pass: ${file}`, async () => {
      const args = ['--test', '--test-reporter=specdox', `examples/${file}`];
      const { code, stdout } = await start(process.execPath, args, { cwd: checkout }).done;
      assert.equal(stdout.trimEnd().split('\n').at(-1), summary, stdout);
      assert.equal(code, 0);
    });
  }
});
