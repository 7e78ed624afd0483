import assert from 'node:assert/strict';
import { project } from '../../support/project.js';
import { specFile } from '../support.js';

// The lines that end in `// no` are those that `run` does not reach.
export const TYPED = `// Größe 😀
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

export const notRunIn = (source) =>
  source.split('\n').flatMap((line, at) => (/\/\/ no\r?$/.test(line) ? at + 1 : []));

export async function measure(files, { main, packages, args = [] }) {
  const spec = specFile(
    `import { run } from './${main}'; specify('runs', async () => { should(await run()).be.true(); });`,
  );
  const specName = main.endsWith('ts') ? 'a.spec.ts' : 'a.spec.js';
  const measured = project({ ...files, [specName]: spec }, { packages });
  const { code, stdout, stderr } = await measured.specdox(['--coverage', '-f', 'json', ...args]);
  assert.equal(code, 0, stdout + stderr);
  return JSON.parse(stdout);
}

export function assertTrue({ coverage }, paths) {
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
