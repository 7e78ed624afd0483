import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { project } from '../../support/project.js';
import { conventions, prelude } from './conventions.js';
import { countsOf, underNode } from './support.js';

describe('A mocha suite, as under mocha,', () => {
  const cases = Object.entries(conventions).map(([title, expected], index) => {
    return { title, file: `${index}.cjs`, ...expected };
  });
  const suites = project(
    Object.fromEntries(cases.map(({ file, source }) => [file, prelude + source])),
  );
  let report;
  before(async () => {
    report = await underNode(suites, ['--test-concurrency=2', ...cases.map(({ file }) => file)]);
  });

  for (const { title, file, counts, log = '' } of cases) {
    it(title, () => {
      const result = report.files.find(({ path }) => path === file);
      assert.deepEqual(countsOf(result.children), counts, JSON.stringify(result, null, 1));
      assert.equal(suites.read(`${file}.log`), log);
    });
  }
});
