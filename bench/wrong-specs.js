import { programs, workspace } from './workspace.js';
import { cases, controls, helpers } from './wrong-cases.js';

const mocha = [programs.mocha];
const tools = {
  specdox: {
    idiom: 'specdox',
    head: `import { it, should, defMatcher } from 'specdox';`,
    args: [programs.specdox],
  },
  'node:test': {
    idiom: 'assert',
    head: `import { it } from 'node:test'; import assert from 'node:assert';`,
    args: ['--test'],
  },
  'mocha, chai': {
    idiom: 'chai',
    head: `import * as chai from 'chai'; const { expect } = chai;`,
    args: mocha,
  },
  'mocha, should.js': { idiom: 'should', head: `import should from 'should';`, args: mocha },
  'mocha, earl': { idiom: 'earl', head: `import { expect } from 'earl';`, args: mocha },
  jest: { idiom: 'jest', head: '', args: [programs.jest], type: 'commonjs' },
  vitest: {
    idiom: 'jest',
    head: `import { it, expect } from 'vitest';`,
    args: [programs.vitest, 'run'],
  },
};

/** Whether the run exits 0; undefined if the tool has no such idiom. Each case has a run of its own. */
function passes({ idiom, head, args, type }, idioms) {
  if (!(idiom in idioms)) return undefined;
  const source = `${head}${helpers}\nit('a spec', () => { ${idioms[idiom]}; });`;
  return workspace({ 'test/a.test.js': source }, { type })(args).status === 0;
}

export function wrongSpecs() {
  const outcomes = Object.entries(tools).map(([name, tool]) => {
    if (!passes(tool, controls.right) || passes(tool, controls.failing))
      throw new Error(`${name} fails a control`);
    return Object.values(cases).map((idioms) => passes(tool, idioms));
  });
  const mark = (outcome) => ({ true: '**passes**', false: 'fails', undefined: '' })[outcome];
  const total = (column) =>
    `**${column.filter(Boolean).length} of ${column.filter((outcome) => outcome !== undefined).length}**`;
  return [
    ['wrong spec', ...Object.keys(tools)],
    ...Object.keys(cases).map((title, row) => [
      title,
      ...outcomes.map((column) => mark(column[row])),
    ]),
    ['**wrong specs that pass**', ...outcomes.map(total)],
  ];
}
