import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { specsOf } from './support.js';

const body = `
interface Box {
  size: number;
}
specify('passes', () => { should(1).equal(1); });
specify('fails', () => {
  const box: Box = { size: 1 };
  should(box.size).equal(2);
});`;
const files = {
  'a.spec.ts': `import { specify, should } from 'specdox';${body}`,
  'b.spec.cts': `const { specify, should } = require('specdox');${body}`,
};

function assertFailsAtLine8({ code, stdout, stderr }, names) {
  assert.equal(code, 1, stderr);
  const report = JSON.parse(stdout);
  const failed = report.files.map(({ children }) =>
    children.find(({ title }) => title === 'fails'),
  );
  assert.deepEqual(
    failed.map(({ place, problems }) => [place.file, place.line, problems[0].place.line]),
    names.map((name) => [name, 6, 8]),
  );
  assert.equal(report.totals.requirements, 2 * names.length);
}

describe('The command runs TypeScript', { concurrency: 2 }, () => {
  const withTsx = project(
    { ...files, 'c.spec.cts': `import { specify, should } from 'specdox'; enum E { A }${body}` },
    { packages: ['tsx'] },
  );

  it("through the project's tsx, ESM and CommonJS, with failures at the right line", async () => {
    for (const layout of [[], ['--no-isolate']]) {
      const run = await withTsx.specdox([...layout, '-f', 'json']);
      assertFailsAtLine8(run, ['a.spec.ts', 'b.spec.cts', 'c.spec.cts']);
    }
  });

  it('and selects by the lines of the source', async () => {
    const { stdout } = await withTsx.specdox(['a.spec.ts:7', 'c.spec.cts:5', '-f', 'json']);
    assert.deepEqual(specsOf(stdout), ['fails: failed', 'passes: passed']);
  });

  it('with no tsx where Node strips types, and else says what to install', async () => {
    for (const layout of [[], ['--no-isolate']]) {
      const run = await project(files).specdox([...layout, '-f', 'json']);
      if (process.features.typescript) assertFailsAtLine8(run, Object.keys(files));
      else {
        assert.match(run.stderr, /cannot run a\.spec\.ts.*npm install --save-dev tsx.*Node 22\.18/);
        assert.equal(run.code, 2);
      }
    }
  });
});
