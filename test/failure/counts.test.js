import assert from 'node:assert/strict';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';

describe('What specs tell the reporter beside their results', async () => {
  const folder = project({
    'a.spec.js': `import { it, should } from 'specdox';
      it('é'.repeat(100_000), () => { process.env = {}; should(1).equal(1); should(2).equal(2); });
      it('short', () => { should(1).equal(1); });
      it('nothing', () => {});`,
  });
  const temporary = join(folder.folder, 'temporary');
  mkdirSync(temporary);
  const { stdout, code } = await folder.node(['--test', '--test-reporter=specdox', 'a.spec.js'], {
    env: { TMPDIR: temporary, TEMP: temporary },
  });

  it('arrives whole, however long, even if a spec replaces the environment', () => {
    assert.match(stdout, /^3 specifications, 1 empty \(3 requirements\), 0 failures$/m);
    assert.equal(code, 0);
  });

  it('leaves no temporary file behind', () => {
    assert.deepEqual(readdirSync(temporary), []);
  });
});
