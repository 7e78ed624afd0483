import assert from 'node:assert/strict';
import { createInterface } from 'node:readline';
import { describe, it } from 'node:test';
import { checkout, start } from '../../support/project.js';
import { agreed, assertOnlyMarkedFail, major, vitestProject } from './support.js';

const passing = "import { test } from 'vitest'; test('passes', () => {});";

describe("vitest's configuration", { concurrency: 2 }, () => {
  it('is obeyed as vitest obeys it', async () => {
    const made = vitestProject(
      {
        'vite.config.js': 'throw new Error("vitest.config wins");',
        'shared.ts':
          "export default { test: { setupFiles: ['./setup'], env: { FROM_SHARED: 'yes' } } };",
        'vitest.config.ts': `import { configDefaults, defineConfig, mergeConfig } from 'vitest/config';
          import shared from './shared';
          export default defineConfig(async ({ mode }) => mergeConfig(shared, {
            plugins: [false, [{ name: 'configures', config: () => ({ define: { __PLUGIN__: 1 } }) }]],
            define: { __MODE__: JSON.stringify(mode), 'import.meta.env.DEFINED': '"d"', 'a.b': '1 + 1' },
            resolve: { alias: [{ find: /^~(.*)/, replacement: __dirname + '/lib/$1.ts' }] },
            test: {
              dir: 'checks', include: ['**/*.check.ts'], exclude: [...configDefaults.exclude, '**/old/**'],
              includeSource: ['*.js'], globals: true, globalSetup: './global.ts', alias: { '@': __dirname + '/lib' },
              environment: 'jsdom', environmentOptions: { jsdom: { url: 'http://127.0.0.1:9/' } },
              testTimeout: 4321, retry: 1, clearMocks: true, unstubEnvs: true, snapshotSerializers: ['./money.js'],
            },
          }));`,
        '.env': 'VITE_A=a\nVITE_B=wrong\nSECRET=s',
        '.env.test': 'VITE_B=${VITE_A}b',
        'lib/one.ts': 'export default 1;',
        'money.js':
          "export default { test: (value) => value?.cents, serialize: ({ cents }) => '$' + cents / 100 };",
        'setup.ts':
          "vi.mock('@/one', () => ({ default: 'mocked' })); beforeEach((context) => { context.fromSetup = true; });",
        'global.ts': `import { appendFileSync } from 'node:fs'; import one from '@/one';
          export default ({ provide }) => {
            provide('ports', new Set([one]));
            process.env.FROM_GLOBAL = 'yes';
            return () => appendFileSync('torn-down', 'x');
          };`,
        'outside.check.ts': 'throw 1;',
        'checks/old/a.check.ts': 'throw 1;',
        'checks/source.js':
          "if (import.meta.vitest) import.meta.vitest.test('in source', () => {});",
        'checks/a.check.ts': `import { inject } from 'vitest'; import one from '~one'; import '../checks/source.js';
          const spy = vi.fn();
          let tries = 0;
          test('setup', ({ fromSetup }) => { spy(); vi.stubEnv('X', '1'); expect([fromSetup, one]).toEqual([true, 'mocked']); });
          test('resets', () => { expect([spy.mock.calls, process.env.X]).toEqual([[], undefined]); });
          test('provide', () => { expect([inject('ports'), process.env.FROM_GLOBAL]).toEqual([new Set([1]), 'yes']); });
          test('define', () => { expect([__MODE__, __PLUGIN__, import.meta.env.DEFINED]).toEqual(['test', 1, 'd']); });
          test('env', () => {
            expect(import.meta.env).toMatchObject({ VITE_B: 'ab', FROM_SHARED: 'yes', VITEST: 'true', NODE_ENV: 'test', DEV: true, PROD: false });
            expect([process.env.SECRET, process.env.VITEST_POOL_ID > 0]).toEqual([undefined, true]);
          });
          test('window', () => { expect(location.port).toBe('9'); });
          test('serializer', () => { expect({ cents: 250 }).toMatchInlineSnapshot('$2.5'); });
          test('retry', () => { expect(++tries).toBe(2); });
          test('timeout', ({ task }) => { expect(task.timeout ?? 4321).toBe(4321); });`,
      },
      ['jsdom'],
    );
    assertOnlyMarkedFail(await agreed(made));
    assert.equal(made.read('torn-down'), 'xx');
  });

  it('may list projects, each with its own options', async () => {
    const list = `['packages/*', { extends: ${major > 2 ? 'true' : "'./vitest.config.js'"}, test: { name: 'inline', include: ['inline/*.js'] } }]`;
    const sees = (value) => `import { expect, test } from 'vitest';
      test('sees its own', () => { expect([process.env.WHO, process.cwd().includes('packages')]).toEqual([${value}, false]); });`;
    const made = vitestProject({
      'vitest.config.js': `export default { test: { env: { ROOT: '1' }, ${major > 2 ? `projects: ${list}` : ''} } };`,
      ...(major <= 2 && { 'vitest.workspace.js': `export default ${list};` }),
      'packages/a/vitest.config.js':
        "export default { test: { name: 'first', env: { WHO: 'a' } } };",
      'packages/a/a.test.js': sees("'a'"),
      'packages/b/package.json': '{ "name": "@shop/b" }',
      'packages/b/b.test.js': sees('undefined'),
      'inline/c.js': sees('undefined'),
      'none.test.js': 'throw 1;',
    });
    assert.equal((await agreed(made)).report.totals.passed, 3);
    const chosen = await made.ours(['--project', '@shop/b']);
    assert.deepEqual(chosen.results, ['packages/b/b.test.js > sees its own: passed']);
  });

  it('shares modules between files under isolate: false, and runs the setup for each', async () => {
    const file = `import { expect, test } from 'vitest'; import { seen } from './seen.js';
      test('counts', () => { expect(seen.setups).toBe(++seen.files); process.stdout.write('file ' + seen.files + '\\n'); });`;
    const made = vitestProject({
      'vitest.config.js':
        "export default { test: { isolate: false, fileParallelism: false, setupFiles: 'setup.js' } };",
      'seen.js': 'export const seen = { setups: 0, files: 0 };',
      'setup.js': "import { seen } from './seen.js'; seen.setups++;",
      'a.test.js': file,
      'b.test.js': file,
    });
    const { code, stdout } = await made.ours();
    assert.equal(code, 0, stdout);
    assert.match(stdout, /file 2/);
  });

  it('gives coverage its files and thresholds, and the reporters their files', async () => {
    const made = vitestProject({
      'vitest.config.js': `export default { test: { reporters: ['default', 'junit'], outputFile: { junit: 'out/junit.xml' },
        coverage: { include: ['src/**'], exclude: ['src/skip.ts'], reporter: ['lcov'], thresholds: { functions: 90 } } } };`,
      'src/a.ts':
        'export const used = (): number => 1;\nexport function unused(): number {\n  return 2;\n}\n',
      'src/skip.ts': 'export {};',
      'a.test.ts':
        "import { test } from 'vitest'; import { used } from './src/a'; test('uses', () => { used(); });",
    });
    const { code, report, stdout } = await made.ours(['run', '--coverage']);
    assert.equal(code, 1);
    assert.match(JSON.stringify(report.incidents), /functions/, stdout);
    assert.deepEqual(made.read('coverage/lcov.info').match(/^SF:.*|^DA:3.*/gm), [
      'SF:src/a.ts',
      'DA:3,0',
    ]);
    assert.match(made.read('out/junit.xml'), /<testcase name="uses"/);
  });

  it('has whatever is not obeyed named in the report', async () => {
    const made = vitestProject(
      {
        'vite.config.mjs': `import react from '@vitejs/plugin-react';
        export default {
          plugins: [react(), { name: 'svgr', transform() {} }, { name: 'only-build', apply: 'build', load() {} }],
          test: { onConsoleLog() {}, typecheck: { enabled: true }, reporters: 'blob', slowTestThreshold: 1 } };`,
        'a.test.jsx': `import { expect, test } from 'vitest'; test('has JSX', () => { expect((<b />).type).toBe('b'); });`,
      },
      ['react'],
    );
    const { code, report, stdout } = await made.ours();
    assert.equal(code, 0, stdout);
    assert.deepEqual(report.notices, [
      'Not obeyed under --vitest: onConsoleLog, the Vite plugin svgr, typecheck (no type test runs), the reporter blob.',
    ]);
  });

  it('is refused where tests could not run, or it is wrong', async () => {
    const made = vitestProject({
      'a.test.js': passing,
      'broken.js': 'export default {',
      'setup.js': "export default { test: { setupFiles: './gone.js' } };",
    });
    for (const [args, message] of [
      [['--browser'], /does not support browser mode/],
      [['--environment', 'edge-runtime'], /does not support the environment edge-runtime/],
      [['bench'], /vitest bench is not supported/],
      [['--ui'], /--ui is not supported/],
      [['-c', 'broken.js'], /broken\.js could not be loaded/],
      [['--config=setup.js'], /setupFiles names \.\/gone\.js, which does not exist/],
      [['-t'], /-t needs a value/],
    ]) {
      const { code, stderr } = await made.specdox(['--vitest', ...args]);
      assert.match(stderr, message);
      assert.equal(code, 2);
    }
    assert.notEqual((await made.specdox(['--vitest', 'nothing'])).code, 0);
    assert.equal((await made.specdox(['--vitest', 'nothing', '--passWithNoTests'])).code, 0);
  });
});

describe('Running less of a vitest project', () => {
  it('goes by what each file has loaded, and finds a new file in watch mode', async () => {
    const uses = (name) => `import { expect, test } from 'vitest'; import value from './${name}';
      test('${name}', () => { expect(value).toBe(1); });`;
    const made = vitestProject({
      'a.ts': 'export default 1;',
      'b.ts': 'export default 1;',
      'a.test.ts': uses('a'),
      'b.test.ts': uses('b'),
    });
    assert.deepEqual((await made.ours(['--shard=2/2'])).results, ['b.test.ts > b: passed']);

    const cli = [`${checkout}dist/cli.js`, '--vitest', 'watch', '--format=json'];
    const { child, done } = start(process.execPath, cli, { cwd: made.folder });
    const rounds = createInterface(child.stdout)[Symbol.asyncIterator]();
    const next = async () => JSON.parse((await rounds.next()).value);
    const filesOf = ({ ok, files }) => [ok, ...files.map(({ path }) => path)];
    try {
      assert.deepEqual(filesOf(await next()), [true, 'a.test.ts', 'b.test.ts']);
      made.write('b.ts', 'export default 2;');
      assert.deepEqual(filesOf(await next()), [false, 'b.test.ts']);
      made.write('c.test.ts', uses('a'));
      assert.ok(filesOf(await next()).includes('c.test.ts'));
    } finally {
      child.kill();
      await done;
    }
  });
});

describe('The options of specdox under --vitest', () => {
  it('list, repeat and choose by tag, also before the word run', async () => {
    const made = vitestProject({
      'vitest.config.js': `export default { test: { tags: [{ name: 'db' }, { name: 'slow' }] } };`,
      'a.test.js': `import { beforeAll, describe, expect, test as base } from 'vitest'; import { appendFileSync } from 'node:fs';
        const log = (text) => appendFileSync('log', text); let rounds = 0;
        const test = base.extend({ db: async ({}, use) => { log('('); await use(); log(')'); } });
        describe('Store', { tags: 'db' }, () => {
          beforeAll(() => log('all'));
          test('is steady', ({ db }) => { expect.assertions(1); expect(1).toMatchSnapshot(); });
          test('wears out', () => { expect.soft(++rounds).toBe(1); });
          test.skip('is slow', { tags: ['slow'] }, () => {});
        });
        test('has no tag', () => log('untagged'));`,
    });
    const listed = await made.specdox(['--vitest', '--tag', 'db', 'list']);
    assert.deepEqual(listed.stdout.trim().split('\n'), [
      'a.test.js:6  Store > is steady #db',
      'a.test.js:7  Store > wears out #db',
      'a.test.js:8  Store > is slow (disabled) #db #slow',
    ]);

    const { results, spec } = await made.ours([
      '--tag=db',
      '--tag',
      '!slow',
      '--repeat',
      '3',
      'run',
    ]);
    assert.deepEqual(results, [
      'a.test.js > Store > is steady: passed',
      'a.test.js > Store > wears out: failed',
    ]);
    assert.match(spec('wears out').problems[0].message, /expected 2 to be 1/);
    assert.equal(made.read('log'), 'all()()()');
    assert.deepEqual(made.read('__snapshots__/a.test.js.snap').match(/steady \d/g), ['steady 1']);
  });
});

describe('A project with vitest files and specdox specs', () => {
  it('runs both, takes should in a vitest test, and says how to rerun a failure', async () => {
    const made = vitestProject({
      'package.json': '{ "type": "module", "devDependencies": { "vitest": "*" } }',
      'a.test.js': `import { test, vi } from 'vitest'; import { should } from 'specdox';
        test('passes', () => { const spy = vi.fn(); spy(1); should(spy).be.calledWith(1); });
        test('fails', () => { should([1]).include(2); });`,
    });
    const implied = await made.specdox();
    assert.match(implied.stdout, /2 specifications \(2 requirements\), 1 failure/);

    made.write(
      'b.spec.js',
      "import { should, specify } from 'specdox'; specify('is ours', (t) => { should(t.name).equal('is ours'); });",
    );
    const filtered = await made.specdox(['--vitest', '-t', 'no such title']);
    assert.match(filtered.stdout, /^2 specifications, 2 disabled, 0 failures$/m);
    const mixed = await made.specdox(['--vitest', 'run']);
    assert.match(mixed.stdout, /3 specifications \(3 requirements\), 1 failure/);
    assert.match(mixed.stdout, /specdox .*--vitest.* a\.test\.js:3|specdox a\.test\.js:3 --vitest/);
    const rerun = await made.specdox(['--vitest', 'a.test.js:3']);
    assert.match(rerun.stdout, /1 specification \(1 requirement\), 1 failure/);
  });
});
