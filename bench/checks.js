import { readFileSync } from 'node:fs';
import { succeeded, workspace } from './workspace.js';

const TOOLS = ['specdox', 'node:assert', 'chai', 'should.js', 'earl', 'jest'];
const WORKS = {
  primitive: '`equal`, primitives',
  early: 'the same, early in a spec',
  above: '`be.above`',
  predicate: 'a predicate',
  custom: 'a custom matcher',
  record: '`equal`, one record',
  records: '`equal`, 1,000 records',
};
const PROCESSES = 5;

const rounded = (nanoseconds) => Number(nanoseconds.toPrecision(3)).toLocaleString('en');

export function checks() {
  const node = workspace({
    'one.js': readFileSync(new URL('checks-of-one-tool.js', import.meta.url)),
  });
  // In turns, and the quickest counts: a shared machine has slow spells that outlast a process.
  const rounds = Array.from({ length: PROCESSES }, () =>
    TOOLS.map((tool) => JSON.parse(succeeded(node(['--no-warnings', 'one.js', tool])).stderr)),
  );
  const samples = TOOLS.map((_, index) => rounds.map((round) => round[index]));
  const cell = (runs, work) =>
    work in runs[0] ? rounded(Math.min(...runs.map((times) => times[work]))) : '';
  return [
    ['ns for a passing check', ...TOOLS],
    ...Object.entries(WORKS).map(([work, title]) => [
      title,
      ...samples.map((runs) => cell(runs, work)),
    ]),
  ];
}
