// One suite, written in each tool's own words. A spec has a setup and three checks.
const jestChecks =
  'expect(user.id).toBe(N); expect(user.age).toBeGreaterThan(17); expect(user).toEqual(make(N));';

const dialects = {
  specdox: [
    `import { describe, it, beforeEach, should } from 'specdox';`,
    'should(user.id).equal(N); should(user.age).be.above(17); should(user).equal(make(N));',
  ],
  node: [
    `import { describe, it, beforeEach } from 'node:test'; import assert from 'node:assert';`,
    'assert.strictEqual(user.id, N); assert.ok(user.age > 17); assert.deepStrictEqual(user, make(N));',
  ],
  mocha: [
    `import { expect } from 'chai';`,
    'expect(user.id).to.equal(N); expect(user.age).to.be.above(17); expect(user).to.deep.equal(make(N));',
  ],
  globals: ['', jestChecks],
  vitest: [`import { describe, it, beforeEach, expect } from 'vitest';`, jestChecks],
};

export function suite(dialect, fileCount, specCount) {
  const [imports, checks] = dialects[dialect];
  const spec = (n) =>
    `  it('handles user ${n}', () => { const user = make(${n}); ${checks.replaceAll('N', n)} });`;
  const file = (index) => `${imports}
describe('Part ${index}', () => {
  let make;
  beforeEach(() => { make = (id) => ({ id, age: 18 + id, tags: ['a', 'b' + id] }); });
${Array.from({ length: specCount }, (_, n) => spec(n)).join('\n')}
});
`;
  return Object.fromEntries(
    Array.from({ length: fileCount }, (_, index) => [`test/part${index}.test.js`, file(index)]),
  );
}

/** 40 modules, and 40 files of 20 specs that each load 20 of them through one index. */
export function typedSuite(dialect) {
  const [imports, checks] = dialects[dialect];
  const files = {};
  for (let index = 0; index < 40; index++) {
    const half = Math.floor(index / 20);
    files[`src/part${index}.ts`] =
      `export interface User${index} { id: number; age: number; tags: string[] }
export class Registry${index}<Item extends { id: number }> {
  private readonly items = new Map<number, Item>();
  add(item: Item): Item { this.items.set(item.id, item); return item; }
  find(id: number): Item | undefined { return this.items.get(id); }
}
export function make${index}(id: number): User${index} {
  return new Registry${index}<User${index}>().add({ id, age: 18 + id, tags: ['a', 'b' + id] });
}
`;
    files[`src/index${half}.ts`] ??= '';
    files[`src/index${half}.ts`] += `export * from './part${index}.ts';\n`;
    const spec = (n) =>
      `  it('handles user ${n}', () => { const user: User${index} = make(${n}); ${checks.replaceAll('N', n)} });`;
    files[`test/part${index}.test.ts`] = `${imports}
import { make${index} as make, type User${index} } from '../src/index${half}.ts';
describe('Part ${index}', () => {
${Array.from({ length: 20 }, (_, n) => spec(n)).join('\n')}
});
`;
  }
  return files;
}
