// What specdox adds to a jest suite: its own failures, notices, lines, coverage and specs.
import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { incidentsIn, jestProject, runOurs } from './support.js';

const lines = (...texts) => texts.join('\n');

describe('A jest suite in TypeScript', () => {
  const files = {
    'src/price.ts': lines(
      'interface Order {',
      '  items: number;',
      '}',
      'export function price({ items }: Order): number {',
      '  if (items < 0) {',
      '    throw new RangeError("negative");',
      '  }',
      '  if (items > 100) {',
      '    return 0;',
      '  }',
      '  return items * 2;',
      '}',
    ),
    'src/unused.ts': 'export const unused = (): number => 1;',
    'src/plain.js': lines(
      'exports.half = (n) => {',
      '  return n / 2;',
      '};',
      'exports.idle = () => {',
      '  return 0;',
      '};',
    ),
    'price.test.ts': lines(
      "import { should } from 'specdox';",
      "import { price } from './src/price';",
      'type Gone = string;',
      "test('differs', () => {",
      "  const user = { id: 7, tags: ['a', 'b'], gone: undefined };",
      "  expect(user).toEqual({ id: expect.any(Number), tags: ['a', 'c'] });",
      '});',
      "test('differs later', () => expect(Promise.resolve({ n: 1 })).resolves.toEqual({ n: 2 }));",
      "test('differs in part', () => expect({ n: 1, m: 1 }).toMatchObject({ n: 2 }));",
      "test('is another object', () => expect({}).toBe({}));",
      "test('throws', () => void price({ items: -1 }));",
      "test('uses should', () => void should({ n: price({ items: 1 }) }).equal({ n: 3 }));",
      "test('counts', async () => {",
      "  expect(require('./src/plain').half(2)).toBe(1);",
      '  should([1]).equal([1]);',
      '  await expect(Promise.resolve(1)).resolves.not.toBe(2);',
      '});',
      "test('checks nothing', () => {",
      '  expect(1);',
      '  expect(1).toBeTruthy;',
      '  expect(Promise.resolve(1)).resolves.toBe(1);',
      '});',
      "test('polls', () => {",
      '  for (const found of [undefined, { n: 1 }]) try { expect(1).toBe(found.n); } catch {}',
      '});',
    ),
    'native.spec.mjs': `import { should, specify } from 'specdox';
      specify('is ours', () => { should(typeof expect).equal('undefined'); });`,
    'syntax.test.ts': lines("test('a', () => {});", 'const = 1;'),
  };
  const config = {
    transform: { '\\.ts$': '@swc/jest' },
    collectCoverageFrom: ['src/**', '!src/ignored.ts'],
    coverageReporters: ['lcov', 'clover'],
    coverageThreshold: { global: { functions: 100 }, './src/price.ts': { functions: 100 } },
  };
  const folder = jestProject({ ...files, 'src/ignored.ts': 'export {};' }, config, ['@swc/jest']);
  let run;
  const problemOf = (name) => run.specs.get(name).problems[0];
  before(async () => (run = await runOurs(folder, ['--format=failures', '--coverage', '-i'])));

  it('shows the path to a difference, by the rules of the matcher', () => {
    assert.deepEqual(problemOf('differs').differences, [".tags[1]: expected 'c', got 'b'"]);
    assert.deepEqual(problemOf('differs later').differences, ['.n: expected 2, got 1']);
    assert.deepEqual(problemOf('differs in part').differences, ['.n: expected 2, got 1']);
    assert.match(problemOf('is another object').message, /serializes to the same string/);
    assert.equal(problemOf('differs').kind, 'failure');
  });

  it('gives the lines of the source, and the command for one test', async () => {
    assert.match(run.stdout, /price\.test\.ts:6:\d+/);
    assert.match(run.stdout, /src\/price\.ts:6:\d+/);
    assert.match(run.stdout, /specdox .*--jest.* price\.test\.ts:4/);
    const one = await runOurs(folder, ['price.test.ts:13']);
    assert.deepEqual([one.code, one.verdicts], [0, ['price.test.ts: counts: passed']]);
  });

  it('shows the line of a syntax error', () => {
    const file = run.report.files.find(({ path }) => path === 'syntax.test.ts');
    assert.match(incidentsIn(file)[0].problems[0].message, /const = 1/);
  });

  it('counts each expect, and takes should and specdox specs beside it', () => {
    assert.equal(run.specs.get('counts').requirements, 3);
    assert.deepEqual(problemOf('uses should').differences, ['.n: expected 3, got 2']);
    assert.equal(run.specs.get('is ours').status, 'passed');
  });

  it('gives a notice for each check that cannot fail, and leaves the verdict', () => {
    const notices = run.report.notices.filter((text) => text.includes('expect('));
    assert.deepEqual(
      notices.map((text) => [/no matcher|awaits/.exec(text)[0], /test\.ts:(\d+)/.exec(text)[1]]),
      [
        ['no matcher', '19'],
        ['no matcher', '20'],
        ['awaits', '21'],
      ],
    );
    assert.equal(run.specs.get('checks nothing').status, 'passed');
  });

  it("measures jest's files through their maps, and applies its thresholds", () => {
    assert.deepEqual(
      run.report.coverage.map(({ path, uncovered }) => [
        path,
        uncovered.length > 0 && uncovered[0][0],
      ]),
      [
        ['src/plain.js', 5],
        ['src/price.ts', 9],
        ['src/unused.ts', 1],
      ],
    );
    const gates = run.report.incidents.map(({ problems }) => problems[0].message);
    assert.equal(gates.length, 1);
    assert.match(gates[0], /functions/);
    assert.match(folder.read('coverage/lcov.info'), /SF:.*price\.ts/);
    assert.ok(run.report.notices.includes('Not obeyed under --jest: coverageReporters (clover).'));
  });
});

describe('The cache of compiled files', () => {
  it('never serves a file that has changed, and keeps the type errors of ts-jest', async () => {
    const compilerOptions = { types: [], lib: ['es5'], skipLibCheck: true };
    const folder = jestProject(
      {
        'tsconfig.json': JSON.stringify({ compilerOptions }),
        'size.ts': 'export const size: number = 1;',
        'size.test.ts': `import { size } from './size';
          declare const test: any, expect: any;
          test('size', () => expect(size).toBe(1));`,
      },
      { preset: 'ts-jest' },
      ['ts-jest', 'typescript'],
    );
    assert.deepEqual((await runOurs(folder)).verdicts, ['size.test.ts: size: passed']);
    folder.write('size.ts', 'export const size: string = 1;');
    const { report, code } = await runOurs(folder);
    assert.equal(code, 1);
    assert.match(incidentsIn(report.files[0])[0].problems[0].message, /size\.ts.*TS2322/);
  });
});
