// Runs every test against the built package, and checks that SPECS.md is their report.
// With --update, it writes SPECS.md instead.
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { checkout, project } from './support/project.js';

const files = readdirSync(join(checkout, 'test'), { recursive: true })
  .filter((path) => path.endsWith('.test.js'))
  .map((path) => join('test', path))
  .sort();

const { folder, read } = project();
const flags = [
  `--test-concurrency=${availableParallelism()}`,
  ...['--test-reporter=spec', '--test-reporter-destination=stdout'],
  ...['--test-reporter=specdox/markdown', `--test-reporter-destination=${join(folder, 'report')}`],
];
const { status } = spawnSync(process.execPath, ['--test', ...flags, ...files], {
  cwd: checkout,
  stdio: 'inherit',
});
// These are skipped where there is no Chromium, so they are kept out of SPECS.md.
const inBrowser = spawnSync(
  process.execPath,
  ['--test', '--test-reporter=spec', 'test/report/html.browser.js'],
  { cwd: checkout, stdio: 'inherit' },
);
if (status !== 0 || inBrowser.status !== 0) process.exit(1);

const path = join(checkout, 'SPECS.md');
// The count of checks may differ between Nodes, since some tests branch on the version.
const report = read('report').replace(/ \(\d+ requirements\)(?=.*\n$)/, '');
if (process.argv.includes('--update')) {
  writeFileSync(path, report);
} else if (readFileSync(path, 'utf8') !== report) {
  const known = new Set(readFileSync(path, 'utf8').split('\n'));
  console.error(
    report
      .split('\n')
      .filter((line) => !known.has(line))
      .join('\n'),
  );
  console.error('SPECS.md is out of date: run npm run specs');
  process.exit(1);
}
