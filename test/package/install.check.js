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

async function npm(args, cwd) {
  const { code, stderr } = await start('npm', args, { cwd, timeout: 900_000 }).done;
  assert.equal(code, 0, stderr);
}

const sources = {
  'its tarball': async (folder) => {
    await npm(['pack', '--pack-destination', folder], checkout);
    return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`;
  },
  'a git URL': () => `git+${pathToFileURL(checkout).href.replace(/\/$/, '')}`,
};

// SPECDOX_TEST_NODES lists further node binaries, one to a line.
const nodes = [
  process.execPath,
  ...(process.env.SPECDOX_TEST_NODES?.split('\n').filter(Boolean) ?? []),
];

for (const [source, locate] of Object.entries(sources)) {
  describe(`The package, installed from ${source}`, async () => {
    const { folder } = project(files, { linked: false });
    await npm(['install', '--no-audit', '--no-fund', await locate(folder)], folder);
    const command = join(folder, 'node_modules/.bin/specdox');

    it('brings no other package', () => {
      const installed = readdirSync(join(folder, 'node_modules')).filter(
        (name) => !name.startsWith('.'),
      );
      assert.deepEqual(installed, ['specdox']);
    });

    for (const node of nodes) {
      const run = (...args) => start(node, args, { cwd: folder }).done;

      it(`reports a run, as a reporter and as a command, on ${node}`, async () => {
        for (const args of [
          ['--test', '--test-reporter=specdox', 'stack.spec.js'],
          [command],
          [command, '--no-isolate'],
        ]) {
          const { code, stdout } = await run(...args);
          assert.match(stdout, /^\nA new stack\n- is empty\n- holds its text \(FAILED - 1\)\n/);
          assert.match(stdout, /\n2 specifications \(2 requirements\), 1 failure\n$/);
          assert.doesNotMatch(stdout, /node_modules/);
          assert.equal(code, 1);
        }
      });

      it(`has its bundled libraries on ${node}`, async () => {
        assert.match((await run(command, '-f', 'yaml')).stdout, /^version: 1$/m);
        assert.match(
          (await run(command, 'scaffold', 'outline.yaml')).stdout,
          /specify\('is empty'\)/,
        );
      });

      it(`gives import and require one instance of every entry on ${node}`, async () => {
        assert.equal((await run('one-instance.cjs')).stdout, 'true\n');
      });
    }
  });
}
