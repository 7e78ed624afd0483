import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { vitestProject } from './support.js';

const SNAP = '__snapshots__/a.test.ts.snap';
const CI = { env: { CI: '1' } };

const source = `import { describe, expect, test } from 'vitest';
import { value } from './value';
interface Moves { the: 'lines' }
describe('A value', () => {
  test.each(['a'])('is kept for %s', () => {
    expect({ value }).toMatchSnapshot();
    expect(\`tick \\\` \${value}\`).toMatchSnapshot('hint');
    expect({ id: Math.random() }).toMatchSnapshot({ id: expect.any(Number) });
  });
  test('is inline', async ({ expect: own }) => {
    expect<unknown>({ value }).toMatchInlineSnapshot(); expect(value).toMatchInlineSnapshot();
    own([value])
      .toMatchInlineSnapshot();
    await expect(Promise.resolve(value)).resolves.toMatchInlineSnapshot();
    expect(() => { throw new Error('no ' + value); }).toThrowErrorMatchingInlineSnapshot();
  });
  test('is in a file', () => expect('text ' + value).toMatchFileSnapshot('out/value.txt'));
  test.skipIf(value > 1)('is skipped later', () => { expect(value).toMatchSnapshot('hint'); });
  if (value === 1) test('goes away', () => { expect(value).toMatchSnapshot(); });
});
`;

describe('Snapshots under --vitest', () => {
  it('are written, kept and updated as vitest does it', async () => {
    const made = vitestProject({ 'a.test.ts': source, 'value.ts': 'export const value = 1;' });
    const twin = vitestProject({ 'a.test.ts': source, 'value.ts': 'export const value = 1;' });
    const stored = ({ read }) => ['a.test.ts', SNAP, 'out/value.txt'].map(read);

    const missing = await made.ours([], CI);
    assert.deepEqual([missing.code, missing.report.totals.passed], [1, 0]);
    assert.equal(made.read('a.test.ts'), source);

    assert.equal((await made.ours()).code, 0);
    await twin.theirs();
    assert.deepEqual(stored(made), stored(twin));

    made.write('value.ts', 'export const value = 2;');
    made.write(SNAP, `// An older header.\n${made.read(SNAP)}`);
    const before = stored(made);
    const changed = await made.ours();
    assert.deepEqual([changed.code, changed.report.totals.failures], [1, 3]);
    assert.deepEqual(stored(made), before);

    assert.equal((await made.ours(['-u'])).code, 0);
    assert.match(made.read(SNAP), /is skipped later > hint 1/);
    assert.equal((await made.theirs([], CI)).code, 0);
  });
});
