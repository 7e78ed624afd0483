import { readFileSync } from 'node:fs';
import { median, succeeded, workspace } from './workspace.js';

const TOOLS = ['specdox', 'node:assert', 'chai', 'should.js', 'earl', 'jest'];
const WORKS = {
  primitive: '`equal`, primitives',
  above: '`be.above`',
  predicate: 'a predicate',
  custom: 'a custom matcher',
  record: '`equal`, one record',
  records: '`equal`, 1,000 records',
};
const PROCESSES = 3;

const rounded = (nanoseconds) => Number(nanoseconds.toPrecision(3)).toLocaleString('en');

export function checks() {
  const node = workspace({
    'one.js': readFileSync(new URL('checks-of-one-tool.js', import.meta.url)),
  });
  const samples = TOOLS.map((tool) =>
    Array.from({ length: PROCESSES }, () =>
      JSON.parse(succeeded(node(['--no-warnings', 'one.js', tool])).stderr),
    ),
  );
  const cell = (runs, work) =>
    work in runs[0] ? rounded(median(runs.map((times) => times[work]))) : '';
  return [
    ['ns for a passing check', ...TOOLS],
    ...Object.entries(WORKS).map(([work, title]) => [
      title,
      ...samples.map((runs) => cell(runs, work)),
    ]),
  ];
}
