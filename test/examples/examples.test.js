import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { checkout, project, start } from '../support/project.js';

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

  it('include a React application, which needs no setup file', async () => {
    const packages = ['jsdom', 'react', 'react-dom', '@testing-library'];
    const { folder, specdox } = project({}, { packages });
    cpSync(join(checkout, 'examples/react'), folder, { recursive: true });
    const { code, stdout, stderr } = await specdox();
    assert.match(stdout, /^3 specifications \(4 requirements\), 0 failures$/m);
    assert.deepEqual([code, stderr], [0, '']);
  });

  it('include a TypeScript service, which passes its coverage gate', async () => {
    const { folder, specdox, read } = project();
    cpSync(join(checkout, 'examples/service'), folder, { recursive: true });
    const { code, stdout, stderr } = await specdox([], { env: { CI: '1' } });
    assert.match(stdout, /^6 specifications \(7 requirements\), 0 failures$/m);
    assert.deepEqual([code, stderr], [0, '']);
    assert.match(read('reports/junit.xml'), /<testcase name="rounds the fee/);
    assert.equal((await specdox(['quote'])).code, 0, 'the gate is for whole runs');
    const gated = await specdox(['quote', '--coverage-min=90']);
    assert.equal(gated.code, 1, 'one file alone is under the gate');
  });
});
