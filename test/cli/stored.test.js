// Each file in stored/ is as a release wrote it. Never change or regenerate one: add another.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';

describe('A result file stored in version 1 of the format', () => {
  const text = readFileSync(new URL('stored/version-1.json', import.meta.url), 'utf8');
  const { specdox } = project({ 'stored.json': text });

  it('is opened whole by specdox merge', async () => {
    const { code, stdout, stderr } = await specdox(['merge', 'stored.json', '-f', 'json']);
    assert.deepEqual([code, stderr], [1, '']);
    const [merged, stored] = [JSON.parse(stdout), JSON.parse(text)];
    for (const part of ['ok', 'totals', 'duration', 'files', 'incidents', 'notes']) {
      assert.deepEqual(merged[part], stored[part], part);
    }
  });

  it('is printed with all that it holds, though its spec files are gone', async () => {
    const { stdout } = await specdox(['merge', 'stored.json']);
    for (const part of [
      'posting\n',
      '- has a date\n  # dated in Zürich\n',
      '- is signed (pending)\n- is sealed (disabled)\n',
      '- is read (empty)\n',
      '- is sent again (not run)\n',
      '- 1 | Dear Ann,\n   + 1 | Dear Anne,\n',
      ".to.city: expected 'Basel', got 'Bern'",
      "> 18 |     throw new Error('could not post', { cause });",
      "Caused by RangeError: no stamp\n     code: 'E_STAMP'",
      'AggregateError in beforeAll of A letter when it is lost',
      '[2 of 2] Error: nor there',
      'TypeError in spec/parcel.spec.js\n   no parcels',
      '9 specifications, 2 disabled, 1 pending, 1 empty, 1 not run (4 requirements), 2 failures, 3 errors',
    ]) {
      assert.ok(stdout.includes(part), `${part} is missing from:\n${stdout}`);
    }
  });
});
