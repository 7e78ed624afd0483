import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { vitestProject } from '../compat/vitest/support.js';
import { blocksOf } from '../support/doc-blocks.js';
import { checkout } from '../support/project.js';

const rowsOf = (text) => [...text.matchAll(/^\| `(.+?)` +\| `(.+?)` +\|$/gm)];

/** A test for each check in the tables below `heading`. vitest's `expect` is chai's too. */
function testsFor(name, heading) {
  const page = readFileSync(`${checkout}docs/${name}`, 'utf8');
  const section = page.slice(page.indexOf(heading));
  const values = blocksOf(section).find(({ text }) => text.startsWith('const user')).text;
  const rows = rowsOf(section);
  assert.equal(rows.length, section.match(/^\| `/gm).length);
  const checks = rows.flatMap(([, theirs, ours]) =>
    theirs.includes('expect(') ? [theirs, ours] : ours,
  );
  return checks.map(
    (check, index) => `test('${name} ${index}', async () => {
      ${values}
      const spy = vi.fn();
      spy(1);
      ${check};
    });`,
  );
}

describe('The tables of equivalents', () => {
  it('give checks that hold, in every row', async () => {
    const tests = [
      ...testsFor('vitest.md', '## From `expect`'),
      ...testsFor('mocha.md', '## Moving over'),
    ];
    const imports =
      "import { expect, test, vi } from 'vitest'; import { a, should } from 'specdox';";
    const { report, results } = await vitestProject({
      'a.test.js': imports + tests.join('\n'),
    }).ours();
    assert.deepEqual(
      results.filter((line) => !line.endsWith('passed')),
      [],
    );
    assert.deepEqual([results.length, report.totals.requirements], [tests.length, tests.length]);
  });
});
