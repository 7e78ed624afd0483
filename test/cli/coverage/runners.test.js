import { describe, it } from 'node:test';
import { project } from '../../support/project.js';
import { assertTrue, TYPED } from './support.js';

describe('The lines, branches and functions that count as run', () => {
  it("are the same under --vitest, and through each of jest's transformers", async () => {
    const test = `test('runs', async () => { for (const each of all) expect(await each.run()).toBe(true); });`;
    const importing = (...names) =>
      `${names.map((name) => `import * as ${name} from './${name}';`).join('')} const all = [${names}];`;
    const vitest = project(
      {
        'a.ts': TYPED,
        'a.test.ts': `import { expect, test } from 'vitest'; ${importing('a')} ${test}`,
      },
      { packages: ['vitest'] },
    );
    assertTrue(JSON.parse((await vitest.specdox(['--vitest', '--coverage', '-fjson'])).stdout), [
      'a.ts',
    ]);

    const tsconfig = { target: 'es2022', module: 'commonjs', isolatedModules: true };
    const transform = {
      'tsc\\.ts$': ['ts-jest', { tsconfig, diagnostics: false }],
      '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }],
    };
    const jest = project(
      {
        'package.json': JSON.stringify({ jest: { transform, cacheDirectory: '<rootDir>/.cache' } }),
        'swc.ts': TYPED,
        'tsc.ts': TYPED,
        'a.test.ts': importing('swc', 'tsc') + test,
      },
      { packages: ['jest', 'ts-jest', 'typescript', '@swc/jest', '@swc/core'] },
    );
    assertTrue(JSON.parse((await jest.specdox(['--jest', '--coverage', '--format=json'])).stdout), [
      'swc.ts',
      'tsc.ts',
    ]);
  });
});
