// Installs the package as a user would, outside the checkout. It is slow, so `npm test` leaves it
// to `npm run test:package`. The git URL installs what is committed.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { checkout, project, start } from '../support/project.js';

const files = {
  'stack.spec.js': `
    import { context, specify, setup, should } from 'specdox';
    context('A new stack', () => {
      let stack;
      setup(() => { stack = []; });
      specify('is empty', () => { should(stack).be.empty(); });
      specify('holds its text', () => { should('a\\nb\\n').equal('a\\nc\\n'); });
    });`,
  'outline.yaml': 'A queue:\n  - is empty\n',
  'one-instance.cjs': `
    const { exports: entries } = require('specdox/package.json');
    const names = Object.keys(entries).filter((entry) => !entry.endsWith('.json'));
    Promise.all(names.map(async (entry) => {
      const name = 'specdox' + entry.slice(1);
      const [required, imported] = [require(name), await import(name)];
      return Object.keys(imported).every((key) => required[key] === imported[key]);
    })).then((same) => console.log(same.length > 1 && same.every(Boolean)));`,
};

const typed = {
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
  'src/title.ts':
    "export enum Size { Large = 'h1' }\nexport const title = () => document.createElement(Size.Large);",
  'src/title.spec.ts': `// @specdox-environment jsdom
    import { should, specify } from 'specdox';
    import { fn } from 'specdox/mock';
    import { title } from '@/title';
    specify('is a heading', () => {
      const make = fn(title);
      should(make().tagName).equal('H1');
      should(make).have.returned();
    });`,
};

async function succeed(program, args, cwd) {
  const { code, stdout, stderr } = await start(program, args, { cwd, timeout: 900_000 }).done;
  assert.equal(code, 0, stdout + stderr);
}

const npm = (args, cwd) => succeed('npm', args, cwd);
const install = ['install', '--no-audit', '--no-fund'];
// The oldest Node that specdox accepts cannot run a later one.
const JSDOM = 'jsdom@26';

const packed = project({}, { linked: false }).folder;
// `npm test` has built it. The install from git runs the build.
await npm(['pack', '--ignore-scripts', '--pack-destination', packed], checkout);
const tarball = join(
  packed,
  readdirSync(packed).find((name) => name.endsWith('.tgz')),
);
const pnpm = join(checkout, 'node_modules/pnpm/bin/pnpm.cjs');

describe('The tarball', () => {
  const tool = (name, ...args) =>
    succeed(join(checkout, 'node_modules/.bin', name), args, checkout);

  it('has a manifest that agrees with its files', () => tool('publint', '--strict', tarball));
  it('has types that resolve', () => tool('attw', '--profile', 'esm-only', tarball));
});

const ways = {
  'with npm from its tarball': (folder) =>
    npm([...install, '--ignore-scripts', tarball, JSDOM], folder),
  'with npm from a git URL': (folder) =>
    npm([...install, `git+${pathToFileURL(checkout).href.replace(/\/$/, '')}`, JSDOM], folder),
  'with pnpm from its tarball': (folder) =>
    succeed(process.execPath, [pnpm, 'add', '--ignore-scripts', tarball, JSDOM], folder),
};

// SPECDOX_TEST_NODES lists further node binaries, one to a line.
const nodes = [
  process.execPath,
  ...(process.env.SPECDOX_TEST_NODES?.split('\n').filter(Boolean) ?? []),
];

describe('The package, installed without its native binaries', async () => {
  const { folder } = project(
    {
      'a.spec.ts': 'enum Size { Large }',
      'test/sum.js':
        "import { it, should } from 'specdox'; it('adds', () => should(1 + 1).equal(2));",
    },
    { linked: false },
  );
  await npm([...install, '--ignore-scripts', '--omit=optional', tarball], folder);
  const run = (...args) =>
    start(join(folder, 'node_modules/.bin/specdox'), args, { cwd: folder }).done;

  it('finds and runs plain JavaScript, with coverage', async () => {
    const { code, stdout } = await run('test', '--coverage');
    assert.match(stdout, /\n1 specification \(1 requirement\), 0 failures\n$/);
    assert.equal(code, 0);
  });

  it('says what TypeScript needs', async () => {
    const { code, stdout, stderr } = await run('a.spec.ts');
    assert.match(stdout + stderr, /--loader tsx/);
    assert.notEqual(code, 0);
  });
});

for (const [index, [way, installIn]] of Object.entries(ways).entries()) {
  describe(`The package, installed ${way}`, async () => {
    const { folder } = project({ ...files, ...typed }, { linked: false });
    await installIn(folder);
    const command = join(folder, 'node_modules/specdox/dist/cli.js');

    // The files are the same whichever way they came, so one way is tried on every Node.
    for (const node of index === 0 ? nodes : nodes.slice(0, 1)) {
      const run = (...args) => start(node, args, { cwd: folder }).done;

      it(`reports a run, as a reporter and as a command, on ${node}`, async () => {
        for (const args of [
          ['--test', '--test-reporter=specdox', 'stack.spec.js'],
          [command, 'stack'],
          [command, 'stack', '--no-isolate'],
        ]) {
          const { code, stdout } = await run(...args);
          assert.match(stdout, /^\nA new stack\n- is empty\n- holds its text \(FAILED - 1\)\n/);
          assert.match(stdout, /\n2 specifications \(2 requirements\), 1 failure\n$/);
          assert.doesNotMatch(stdout, /node_modules/);
          assert.equal(code, 1);
        }
      });

      it(`has its libraries on ${node}`, async () => {
        assert.match((await run(command, 'stack', '-f', 'yaml')).stdout, /^version: 1$/m);
        assert.match(
          (await run(command, 'scaffold', 'outline.yaml')).stdout,
          /specify\('is empty'\)/,
        );
      });

      it(`runs TypeScript with a DOM and a spy on ${node}`, async () => {
        const { code, stdout, stderr } = await run(command, 'src');
        assert.match(stdout, /\n1 specification \(2 requirements\), 0 failures\n$/);
        assert.deepEqual([code, stderr], [0, '']);
      });

      it(`gives import and require one instance of every entry on ${node}`, async () => {
        assert.equal((await run('one-instance.cjs')).stdout, 'true\n');
      });
    }
  });
}
