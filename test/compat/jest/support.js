// Runs one project with specdox and with the real jest, and gives their verdicts in one form.
import { join, relative } from 'node:path';
import { project } from '../../support/project.js';

/** A CommonJS project with jest installed, whose cache is its own. */
export function jestProject(files, config = {}, packages = []) {
  const jest = { cacheDirectory: '<rootDir>/.cache', ...config };
  const all = { 'package.json': JSON.stringify({ jest }), ...files };
  return project(all, { packages: ['jest', 'jest-environment-jsdom', ...packages] });
}

const STATUSES = { passed: 'passed', disabled: 'skipped', pending: 'todo' };

export function specsIn(node, titles = []) {
  return node.children.flatMap((child) => {
    if (child.type === 'context') return specsIn(child, [...titles, child.title]);
    return child.type === 'spec' ? [{ ...child, name: [...titles, child.title].join(' ') }] : [];
  });
}

export const incidentsIn = (node) =>
  node.children.flatMap((child) =>
    child.type === 'incident' ? [child] : child.type === 'context' ? incidentsIn(child) : [],
  );

/** `verdicts` has a sorted line for each test, and one for each file that failed as a whole. */
export async function runOurs(folder, args = [], options = {}) {
  const run = await folder.specdox(['--jest', '--format=json=ours.json', ...args], options);
  if (run.code === 2) throw new Error(run.stderr);
  const report = JSON.parse(folder.read('ours.json'));
  const verdicts = report.files.flatMap((file) => [
    ...specsIn(file).map(
      ({ name, status }) => `${file.path}: ${name}: ${STATUSES[status] ?? 'failed'}`,
    ),
    ...(incidentsIn(file).length > 0 ? [`${file.path} failed`] : []),
  ]);
  const specs = new Map(
    report.files.flatMap((file) => specsIn(file)).map((spec) => [spec.name, spec]),
  );
  return { ...run, report, specs, verdicts: verdicts.sort() };
}

export async function runTheirs(folder, args = [], options = {}) {
  const jest = join(folder.folder, 'node_modules/jest/bin/jest.js');
  const flags = ['--runInBand', '--forceExit', '--json', '--outputFile=theirs.json'];
  const run = await folder.node([jest, ...flags, ...args], options);
  const verdicts = JSON.parse(folder.read('theirs.json')).testResults.flatMap((file) => {
    const path = relative(folder.folder, file.name);
    return [
      ...file.assertionResults.map(
        ({ fullName, status }) => `${path}: ${fullName}: ${status.replace('pending', 'skipped')}`,
      ),
      ...(file.message.includes('Test suite failed to run') ? [`${path} failed`] : []),
    ];
  });
  return { ...run, verdicts: verdicts.sort() };
}
