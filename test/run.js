// Runs every test against the built package, and checks that test/SPECS.md lists them all.
// --update writes SPECS.md instead, --quick runs only the files that start no process, and
// --every-node only those whose first line says that Nodes may differ, or that ask for `nodeMajor`.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { checkout, project } from './support/project.js';

const files = readdirSync(join(checkout, 'test'), { recursive: true })
  .filter((path) => path.endsWith('.test.js'))
  .map((path) => join('test', path))
  .sort();

function runTests(...args) {
  const flags = ['--test', `--test-concurrency=${availableParallelism()}`];
  const options = { cwd: checkout, stdio: 'inherit' };
  return spawnSync(process.execPath, [...flags, ...args], options).status === 0;
}

/** Whether neither the file nor a helper of it starts processes or the TypeScript compiler. */
function isQuick(file) {
  const reached = new Set([join(checkout, file)]);
  for (const path of reached) {
    // The text of a fixture may import a file that is only made later.
    const source = existsSync(path) ? readFileSync(path, 'utf8') : '';
    if (/'(node:child_process|typescript)'/.test(source)) return false;
    for (const [, helper] of source.matchAll(/ from '(\.[^']+)'/g)) {
      reached.add(join(dirname(path), helper));
    }
  }
  return true;
}

if (process.argv.includes('--quick')) {
  process.exit(runTests('--test-reporter=dot', ...files.filter(isQuick)) ? 0 : 1);
}

if (process.argv.includes('--every-node')) {
  const differs = (file) =>
    /^\/\/ Runs on every Node|\bnodeMajor\b/.test(readFileSync(join(checkout, file), 'utf8'));
  process.exit(runTests('--test-reporter=spec', ...files.filter(differs)) ? 0 : 1);
}

const { folder, read } = project();
const reporters = [
  ...['--test-reporter=spec', '--test-reporter-destination=stdout'],
  ...['--test-reporter=specdox/markdown', `--test-reporter-destination=${join(folder, 'report')}`],
];
const passed = runTests(...reporters, ...files);
// These are skipped where there is no Chromium, so they are kept out of SPECS.md.
const passedInBrowser = runTests('--test-reporter=spec', 'test/report/html.browser.js');
if (!passed || !passedInBrowser) process.exit(1);

const path = join(checkout, 'test/SPECS.md');
// Which tests are skipped depends on the Node, so only the titles are kept.
const report = read('report')
  .replace(/ [(_*]+disabled\b.*$/gm, '')
  .replace(/\n+.*\d+ specifications.*\n$/, '\n');
if (process.argv.includes('--update')) writeFileSync(path, report);
const listed = new Set(readFileSync(path, 'utf8').split('\n'));
const missing = report.split('\n').filter((line) => !listed.has(line));
if (missing.length > 0) {
  console.error(`${missing.join('\n')}\ntest/SPECS.md is out of date: run npm run specs`);
  process.exit(1);
}
