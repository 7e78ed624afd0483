import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { checkout, project } from '../../support/project.js';

/** To try another release of vitest, name its folder in SPECDOX_TEST_VITEST. */
const home = process.env.SPECDOX_TEST_VITEST ?? join(checkout, 'node_modules/vitest');
export const major = Number.parseInt(JSON.parse(readFileSync(join(home, 'package.json'))).version);

const STATUSES = { error: 'failed', disabled: 'skipped', pending: 'todo' };

function specsIn({ children }, titles) {
  return children.flatMap((child) => {
    if (child.type === 'context') return specsIn(child, [...titles, child.title]);
    return child.type === 'spec' ? { ...child, name: [...titles, child.title].join(' > ') } : [];
  });
}

const hasIncident = (node) => node.type === 'incident' || node.children?.some(hasIncident);

/** A project with vitest. Both runners give `results`: sorted lines of `file > titles: status`. */
export function vitestProject(files, packages = []) {
  const made = project(files, { packages });
  mkdirSync(join(made.folder, 'node_modules'), { recursive: true });
  symlinkSync(home, join(made.folder, 'node_modules/vitest'), 'junction');
  return {
    ...made,
    async ours(args = [], options) {
      const run = await made.specdox(['--vitest', ...args, '--format=json'], options);
      assert.match(run.stdout, /^\{/, run.stderr);
      const report = JSON.parse(run.stdout);
      const specs = report.files.flatMap((file) => specsIn(file, [file.path]));
      const results = specs.map(({ name, status }) => `${name}: ${STATUSES[status] ?? status}`);
      const broken = report.files.filter(hasIncident).map(({ path }) => path);
      const spec = (title) => specs.find((each) => each.title === title);
      return { ...run, report, spec, results: results.sort(), broken: broken.sort() };
    },
    async theirs(args = [], options) {
      const flags = ['--reporter=json', '--outputFile=vitest.json'];
      const run = await made.node([join(home, 'vitest.mjs'), 'run', ...args, ...flags], options);
      const results = JSON.parse(made.read('vitest.json')).testResults.flatMap((file) =>
        file.assertionResults.map(({ ancestorTitles, title, status }) => {
          const name = [relative(made.folder, file.name), ...ancestorTitles, title].filter(Boolean);
          return `${name.join(' > ')}: ${status === 'pending' ? 'skipped' : status}`;
        }),
      );
      return { ...run, results: results.sort() };
    },
  };
}

/** Runs both runners, asserts that they agree on every test, and gives our run. */
export async function agreed(made, args = [], options) {
  const ours = await made.ours(args, options);
  const theirs = await made.theirs(args, options);
  assert.notEqual(theirs.results.length, 0, theirs.stdout + theirs.stderr);
  assert.deepEqual(ours.results, theirs.results);
  assert.equal(ours.code, theirs.code, ours.stdout + theirs.stderr);
  return ours;
}

/** Asserts that the tests which fail are those whose title says so. */
export function assertOnlyMarkedFail({ results }) {
  const isMarked = (line) => line.includes('FAILS');
  assert.deepEqual(
    results.filter((line) => line.endsWith(': failed') !== isMarked(line)),
    [],
  );
}
