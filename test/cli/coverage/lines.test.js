import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import ts from 'typescript';
import { project } from '../../support/project.js';
import { specFile } from '../support.js';

// The lines that end in `// no` are those that `run` does not reach.
const TYPED = `// Größe 😀
interface Shape {
  sides: number;
}

export class Counter<T> {
  static start = 0;
  #items: T[] = [];
  add(item: T): this {
    this.#items.push(item);
    return this;
  }
  get size(): number { return this.#items.length; } // no
  async clear(): Promise<void> { // no
    this.#items = []; // no
  } // no
}

class Never {
  field = 1;
  method(): void {} // no
}

function pick(shape: Shape, fallback?: () => string): string {
  if (shape.sides < 0)
    throw new RangeError('negative'); // no
  switch (shape.sides) {
    case 3:
      return 'triangle';
    case 4: // no
      return 'square'; // no
  }
  const name =
    fallback ??
    (() =>
      'other');
  return shape.sides > 9
    ? 'many' // no
    : name();
}

const curried = (a: number) => (b: number) =>
  a + b; // no

export async function run(): Promise<unknown> {
  new Counter<number>().add(1);
  curried(zero());
  for (const each of [] as string[]) {
    console.log(each); // no
  } // no
  try {
    await pick({ sides: 3 } as Shape);
  } catch {
    return Never; // no
  } // no
  /* node:coverage ignore next 3 */
  if (!Counter) {
    return 1;
  }
  /* c8 ignore start */
  if (!Counter)
    return 2;
  /* c8 ignore stop */
  if (!Counter)
    return 3; /* v8 ignore next */
  if (pick({ sides: 5 })) {
    return true;
  } else {
    pick({ sides: 4 }); // no
  } // no
  // no
  return false; // no
  // Hoisted.
  function zero(): number {
    return 0;
  }
}
`;

const notRunIn = (source) =>
  source.split('\n').flatMap((line, at) => (/\/\/ no\r?$/.test(line) ? at + 1 : []));

async function measure(files, { main, packages, args = [] }) {
  const spec = specFile(
    `import { run } from './${main}'; specify('runs', async () => { should(await run()).be.true(); });`,
  );
  const specName = main.endsWith('ts') ? 'a.spec.ts' : 'a.spec.js';
  const measured = project({ ...files, [specName]: spec }, { packages });
  const { code, stdout, stderr } = await measured.specdox(['--coverage', '-f', 'json', ...args]);
  assert.equal(code, 0, stdout + stderr);
  return JSON.parse(stdout);
}

function assertTrue({ coverage }, paths) {
  const figures = coverage.map(({ path, hits, functions, branches }) => ({
    path,
    notRun: hits.lines.flatMap((count, at) => (count === 0 ? at + 1 : [])),
    functions,
    branches,
  }));
  const expected = {
    notRun: notRunIn(TYPED),
    functions: { covered: 6, total: 10 },
    branches: { covered: 6, total: 10 },
  };
  assert.deepEqual(
    figures,
    paths.map((path) => ({ path, ...expected })),
  );
}

const compiled = (target) =>
  ts.transpileModule(TYPED, {
    fileName: '../src/a.ts',
    compilerOptions: { target, module: 'esnext', sourceMap: true, inlineSources: true },
  });
const built = (target, source = TYPED) => ({
  'src/a.ts': source,
  'dist/a.js': compiled(target).outputText,
  'dist/a.js.map': compiled(target).sourceMapText.replace('"a.ts"', '"../src/a.ts"'),
});
const fromWindows = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;

describe('The lines, branches and functions that count as run', { concurrency: 2 }, () => {
  it('are the true ones through tsx, as ES module and as CommonJS', async () => {
    const main = `import { createRequire } from 'node:module'; import * as a from './a.ts';
      const b = createRequire(import.meta.url)('./b.cts');
      export const run = async () => (await a.run()) && b.run();`;
    const files = { 'a.ts': fromWindows(TYPED), 'b.cts': TYPED, 'main.ts': main };
    const args = ['--coverage-exclude', 'main.ts'];
    const report = await measure(files, { main: 'main.ts', packages: ['tsx'], args });
    assertTrue(report, ['a.ts', 'b.cts']);
  });

  it('are the same where Node strips the types, if it can', async () => {
    if (!process.features.typescript) return assert.ok(process.versions.node < '23');
    for (const text of [TYPED, fromWindows(TYPED)]) {
      assertTrue(await measure({ 'a.ts': text }, { main: 'a.ts' }), ['a.ts']);
    }
  });

  it('are those of the source, for build output with a source map', async () => {
    assertTrue(await measure(built('es2022'), { main: 'dist/a.js' }), ['src/a.ts']);
  });

  it('are none, with a note, if the build is older than the source', async () => {
    const { coverage, notes } = await measure(built('es2022', `\n${TYPED}`), { main: 'dist/a.js' });
    assert.equal(coverage[0].lines.covered, 0);
    assert.match(notes.join(), /src\/a\.ts counts as not run/);
  });

  it('stay true under --vars, and are none if a debugger has dropped the counts', async () => {
    const module = (first) => ({
      'a.js': `import { Session } from 'node:inspector'; import { should } from 'specdox';
        export function run() { ${first}
          if (!run)
            return false;
          return true;
        }`,
    });
    const checking = module('should(() => should(1).equal(2)).raise(Error);');
    const { coverage } = await measure(checking, { main: 'a.js', args: ['--vars'] });
    assert.deepEqual(coverage[0].uncovered, [[4, 4]]);
    const debugging =
      "const s = new Session(); s.connect(); s.post('Debugger.enable'); s.disconnect();";
    const dropped = await measure(module(debugging), { main: 'a.js' });
    assert.equal(dropped.coverage[0].lines.covered, 0);
    assert.match(dropped.notes.join(), /used a debugger/);
  });

  it('allow for a byte order mark and CRLF in JavaScript', async () => {
    const body = '() => {\n  if (!run) {\n    return 1; // no\n  } // no\n  return true;\n};\n';
    const files = {
      'a.cjs': fromWindows(`const run = exports.run = ${body}`),
      'b.js': fromWindows(`import a from './a.cjs'; a.run(); export const run = ${body}`),
    };
    const { coverage } = await measure(files, { main: 'b.js' });
    assert.deepEqual(
      coverage.map(({ uncovered }) => uncovered),
      [[[3, 4]], [[3, 4]]],
    );
  });
});
