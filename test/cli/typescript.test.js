import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { checkout, project } from '../support/project.js';
import { passing, specFile, specsOf } from './support.js';

const TSX = ['--loader', 'tsx'];
const body = `
interface Box {
  size: number;
}
specify('passes', () => { should(1).equal(1); });
specify('fails', () => {
  const box: Box = { size: 1 };
  should(box.size).equal(2);
});`;
const files = {
  'a.spec.ts': `import { specify, should } from 'specdox';${body}`,
  'b.spec.cts': `const { specify, should } = require('specdox');${body}`,
};

function assertFailsAtLine8({ code, stdout, stderr }, names) {
  assert.equal(code, 1, stderr);
  const report = JSON.parse(stdout);
  const failed = report.files.map(({ children }) =>
    children.find(({ title }) => title === 'fails'),
  );
  assert.deepEqual(
    failed.map(({ place, problems }) => [place.file, place.line, problems[0].place.line]),
    names.map((name) => [name, 6, 8]),
  );
  assert.equal(report.totals.requirements, 2 * names.length);
}

describe('The command runs TypeScript', { concurrency: 2 }, () => {
  const withTsx = project(
    { ...files, 'c.spec.cts': `import { specify, should } from 'specdox'; enum E { A }${body}` },
    { packages: ['tsx'] },
  );

  it('by either loader, ESM and CommonJS, with failures at the right line', async () => {
    for (const layout of [[], ['--no-isolate'], TSX, [...TSX, '--no-isolate']]) {
      const run = await withTsx.specdox([...layout, '-f', 'json']);
      assertFailsAtLine8(run, ['a.spec.ts', 'b.spec.cts', 'c.spec.cts']);
    }
  });

  it('and selects by the lines of the source', async () => {
    const { stdout } = await withTsx.specdox(['a.spec.ts:7', 'c.spec.cts:5', '-f', 'json']);
    assert.deepEqual(specsOf(stdout), ['fails: failed', 'passes: passed']);
  });

  it('with the tsx and the tsconfig of each package of a workspace', async () => {
    const packageOf = (name) => ({
      [`${name}/package.json`]: '{ "type": "module" }',
      [`${name}/tsconfig.json`]: '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      [`${name}/src/name.ts`]: `export enum Name { Own = '${name}' }`,
      [`${name}/test/a.spec.ts`]: specFile(`import { Name } from '@/name';
        specify(Name.Own, () => { should(1).equal(1); });`),
    });
    const { specdox, folder } = project({
      ...packageOf('api'),
      ...packageOf('web'),
      'z.spec.js': passing('root'),
    });
    for (const name of ['api', 'web']) {
      mkdirSync(join(folder, name, 'node_modules'));
      symlinkSync(
        join(checkout, 'node_modules/tsx'),
        join(folder, name, 'node_modules/tsx'),
        'junction',
      );
    }
    for (const layout of [['--no-isolate'], TSX, [...TSX, '--no-isolate']]) {
      const { stdout } = await specdox([...layout, '-f', 'json']);
      assert.deepEqual(specsOf(stdout), ['api: passed', 'web: passed', 'root: passed']);
    }
  });

  it("with the package's tsconfig, unless one nearer to the spec has paths", async () => {
    const { specdox } = project(
      {
        'tsconfig.json': '{ "compilerOptions": { "jsxFactory": "String" } }',
        'src/tag.tsx': 'export const tag = <b />;',
        'test/tsconfig.json': '{ "extends": "../tsconfig.json", "include": ["."] }',
        'test/a.spec.ts': specFile("import { tag } from '../src/tag'; specify(tag, () => {});"),
        'web/tsconfig.json': '{ "compilerOptions": { "paths": { "name": ["./name.ts"] } } }',
        'web/name.ts': "export default 'aliased';",
        'web/b.spec.ts': specFile("import name from 'name'; specify(name, () => {});"),
      },
      { packages: ['tsx'] },
    );
    for (const loader of [[], TSX]) {
      const { stdout } = await specdox([...loader, '-f', 'json']);
      assert.deepEqual(specsOf(stdout), ['b: empty', 'aliased: empty']);
    }
  });

  it('with no tsx that is only in NODE_PATH, where pnpm lists indirect dependencies', async () => {
    const env = { NODE_PATH: join(checkout, 'node_modules') };
    const { code, stderr } = await project(files).specdox(['--loader', 'tsx'], { env });
    assert.match(stderr, /no tsx for a\.spec\.ts/);
    assert.equal(code, 2);
  });

  it('by its own loader although tsx is installed, unless tsx is preloaded', async () => {
    const { specdox } = project(
      { 'a.spec.ts': specFile('specify(String(/\\btsx\\b/.test(process.execArgv)), () => {});') },
      { packages: ['tsx'] },
    );
    assert.deepEqual(specsOf((await specdox(['-f', 'json'])).stdout), ['false: empty']);
    assert.deepEqual(specsOf((await specdox(['-r', 'tsx', '-f', 'json'])).stdout), ['true: empty']);
  });

  it('by Node alone under --loader node, where Node strips types', async () => {
    const run = await project(files).specdox(['--loader', 'node', '-f', 'json']);
    if (process.features.typescript) assertFailsAtLine8(run, Object.keys(files));
    else {
      assert.match(run.stdout, /Unknown file extension/);
      assert.equal(run.code, 1);
    }
  });
});
