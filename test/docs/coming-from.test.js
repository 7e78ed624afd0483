import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { blocksOf } from '../support/doc-blocks.js';
import { checkout, runSpec } from '../support/project.js';
import { outcomesOf, reportOf } from '../extras/mocha/support.js';

const page = readFileSync(`${checkout}docs/coming-from.md`, 'utf8');
const rowsOf = (text) => [...text.matchAll(/^\| `(.+?)` +\| `(.+?)` +\|$/gm)];

/** Runs each check as a spec of its own, on the page's values. */
async function run(checks) {
  const specs = checks.map(
    (check) => `specify(${JSON.stringify(check)}, async (t) => {
      ${blocksOf(page)[0].text}
      const spy = t.mock.fn();
      spy(1);
      ${check};
    });`,
  );
  const imports = `import { expect } from 'chai'; import { a, should, specify } from 'specdox';`;
  const options = { reporter: 'specdox/json', packages: ['chai'] };
  const outcomes = outcomesOf(reportOf(await runSpec(imports + specs.join('\n'), options)).files);
  assert.deepEqual(
    outcomes.filter(({ status }) => status !== 'passed'),
    [],
  );
  assert.equal(outcomes.length, checks.length);
  return outcomes;
}

describe('The tables of equivalents', { concurrency: 2 }, () => {
  it('give a specdox check that holds in every row', async () => {
    const outcomes = await run(rowsOf(page).map(([, , ours]) => ours));
    const checks = outcomes.filter(({ requirements }) => requirements === 1);
    assert.equal(checks.length, page.match(/^\| `/gm).length);
  });

  it('give chai checks that hold', async () => {
    const rows = rowsOf(page.split('\n## ').find((section) => section.startsWith('chai')));
    assert.notEqual(rows.length, 0);
    await run(rows.map(([, theirs]) => theirs));
  });
});
