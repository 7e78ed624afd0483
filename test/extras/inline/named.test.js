import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { project } from '../../support/project.js';
import { TEST, moduleOf, prelude, read } from './support.js';

const ONE = '1 specification (1 requirement), 0 failures';
const specOf = (name) => `import { specify, should } from 'specdox'; import { one } from './lib.js';
  specify('uses it in ${name}', () => should(one()).equal(1));`;
const specFiles = ['a.spec.js', 'b.spec.js', 'z.spec.js'];
const imported = () =>
  project({
    'lib.js': moduleOf('one', 'untested(function spare() {});'),
    ...Object.fromEntries(specFiles.map((name) => [name, specOf(name)])),
  });

async function assertRunOnceIfNamed(run) {
  const [without, named] = await Promise.all([run(specFiles), run([...specFiles, 'lib.js'])]);
  assert.equal(read(without).summary, '3 specifications (3 requirements), 0 failures');
  assert.equal(read(named).summary, '5 specifications, 1 pending (4 requirements), 0 failures');
  assert.match(named.stdout, /^Untested:\n {2}spare \(lib\.js:5\)$/m);
}

describe("A module's inline specs", { concurrency: 2 }, () => {
  it('run once if it is named, and not for the three spec files that import it', () =>
    assertRunOnceIfNamed((files) => imported().node([...TEST, ...files])));

  it('do so too under the specdox command, with and without isolation', async () => {
    for (const flags of [[], ['--no-isolate', '-j', '1'], ['--no-isolate', '-j', '2']]) {
      await assertRunOnceIfNamed((files) => imported().specdox([...flags, ...files]));
    }
  });

  it('are found by specdox --inline, and only by that', async () => {
    const folder = imported();
    const [plain, inline] = await Promise.all([folder.specdox(), folder.specdox(['--inline'])]);
    assert.match(read(plain).summary, /^3 specifications/);
    assert.match(read(inline).summary, /^5 specifications, 1 pending/);
  });

  it('are chosen by title or by line, like any others', async () => {
    const direct = 'tested(function two() {}, (_, { should }) => should(1).equal(1));';
    const folder = project({ 'lib.js': moduleOf('one', direct) });
    for (const [args, outline] of [
      [['lib.js', '-n', 'gives'], 'one\n- gives one'],
      [['lib.js', '-t', 'two'], 'two\n- two'],
      [['lib.js:3'], 'one\n- gives one'],
      [['lib.js:5'], 'two\n- two'],
    ]) {
      assert.equal(read(await folder.specdox(args)).outline, outline);
    }
  });

  it('run once although the module is loaded again under another URL', async () => {
    const again = `if (!import.meta.url.includes('?')) await import('./lib.js?again');`;
    const run = await project({ 'lib.js': moduleOf('one', again) }).node([...TEST, 'lib.js']);
    assert.equal(read(run).summary, ONE);
  });

  it('run while the module is still importing specdox itself', async () => {
    const lib = `import('specdox'); import('specdox/terse');${moduleOf('one')}`;
    assert.equal(read(await project({ 'lib.js': lib }).node([...TEST, 'lib.js'])).summary, ONE);
  });

  it('run through a symbolic link, and from a path with odd characters', async () => {
    const folder = project({ 'real (é) #1/lib.js': moduleOf('one') });
    symlinkSync(join(folder.folder, 'real (é) #1'), join(folder.folder, 'link'), 'junction');
    assert.equal(read(await folder.node([...TEST, 'link/lib.js'])).summary, ONE);
  });

  it('run under a script that calls run() of node:test', async () => {
    const script = `import { run } from 'node:test';
      run({ files: ['lib.js'] }).on('test:pass', ({ name }) => console.log(name)).resume();`;
    const folder = project({ 'lib.js': moduleOf('one'), 'run.js': script });
    assert.equal((await folder.node(['run.js'])).stdout, 'gives one\none\n');
  });

  const failing = (load, type = '') => `${load}
    interface Shifts { lines: true }
    const one = tested(function one()${type} { return 1; }, (fn, { it, should }) => {
      it('is wrong', () => { should(fuzz(fn)).equal(2); });
    });
    untested(function spare() {});`;

  function assertFailsAtItsLines({ stdout, code }, file) {
    assert.match(stdout, /for one\(\): expected 1 to equal 2/);
    assert.ok(stdout.includes(`${file}:4:`) && stdout.includes(`spare (${file}:6)`), stdout);
    assert.match(stdout, /2 specifications, 1 pending \(1 requirement\), 1 failure\n$/);
    assert.equal(code, 1);
  }

  it('run in CommonJS', async () => {
    const source = failing(`const { tested, untested, fuzz } = require('specdox/inline');`);
    const folder = project({ 'lib.cjs': source.replace(/interface.*/, '') });
    assertFailsAtItsLines(await folder.node([...TEST, 'lib.cjs']), 'lib.cjs');
  });

  const typed = failing(`import { tested, untested, fuzz } from 'specdox/inline';`, ': number');

  for (const type of ['module', 'commonjs']) {
    it(`run in TypeScript under tsx, in a project of type ${type}`, async () => {
      const files = { 'lib.ts': typed, 'package.json': JSON.stringify({ type }) };
      const folder = project(files, { packages: ['tsx'] });
      assertFailsAtItsLines(await folder.node(['--import=tsx', ...TEST, 'lib.ts']), 'lib.ts');
    });
  }

  it('run in compiled code, at the lines of its source', async () => {
    const folder = project({ 'lib.ts': typed });
    const { buildSync } = await import('esbuild');
    const options = {
      absWorkingDir: folder.folder,
      outdir: 'out',
      sourcemap: true,
      keepNames: true,
    };
    buildSync({ ...options, entryPoints: ['lib.ts'] });
    const run = await folder.node(['--enable-source-maps', ...TEST, 'out/lib.js']);
    assertFailsAtItsLines(run, 'lib.ts');
  });
});

// A debugger is told of every script as it connects, Node's own included.
const probe = `
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  process.on('exit', () => {
    const scripts = [];
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params));
    session.post('Debugger.enable');
    const own = scripts.filter(({ url }) => url.includes('/dist/'));
    const size = own.reduce((sum, { length }) => sum + length, 0);
    const heavy = scripts.map(({ url }) => url).filter((url) => /^node:(test|assert|internal.test_runner)/.test(url));
    process.getBuiltinModule('node:fs').writeFileSync('loaded-' + process.pid, JSON.stringify({ size, heavy }));
    process.getBuiltinModule('node:fs').renameSync('loaded-' + process.pid, process.env.LOG ?? 'loaded');
  });`;
const app = moduleOf('main', `import { one } from './lib.js'; untested(main); ${probe}`);
const program = (files) => project({ 'app.js': app, 'lib.js': moduleOf('one'), ...files });

function assertLight(folder, log = 'loaded') {
  const { size, heavy } = JSON.parse(folder.read(log));
  assert.deepEqual(heavy, []);
  assert.ok(size > 0 && size < 20_000, `${log}: ${size} characters of specdox were loaded`);
}

const starts = {
  spawn: `spawnSync(process.execPath, ['app.js'], options).stdout`,
  shell: `execSync('"' + process.execPath + '" app.js && exit', options)`,
  fork: `await text(fork('app.js', { ...options, silent: true }).stdout)`,
  worker: `await text(new Worker('./worker.js', { stdout: true }).stdout)`,
};
const starter = `import { execSync, fork, spawnSync } from 'node:child_process';
  import assert from 'node:assert'; import { test } from 'node:test';
  import { text } from 'node:stream/consumers'; import { Worker } from 'node:worker_threads';
  ${Object.entries(starts)
    .map(
      ([name, start]) => `test('${name}', async () => {
        const options = { encoding: 'utf8', env: { ...process.env, LOG: '${name}' } };
        assert.equal(${start}, '');
      });`,
    )
    .join('\n')}`;

async function assertStartsQuietly(run) {
  const folder = program({ 'a.test.js': starter, 'worker.js': moduleOf('work') });
  const { code, stdout } = await run(folder);
  assert.equal(code, 0, stdout);
  for (const log of ['spawn', 'shell', 'fork']) assertLight(folder, log);
}

describe('A program with inline specs', { concurrency: 2 }, () => {
  it('prints nothing, and loads neither node:test, node:assert nor the core', async () => {
    const folder = program();
    const { code, stdout, stderr } = await folder.node(['app.js']);
    assert.deepEqual([code, stdout, stderr], [0, '', '']);
    assertLight(folder);
  });

  it('loads them when it is given to the runner', async () => {
    const folder = program();
    await folder.node([...TEST, 'app.js']);
    const { size, heavy } = JSON.parse(folder.read('loaded'));
    assert.ok(size > 100_000 && heavy.includes('node:test'));
  });

  for (const reporter of ['specdox', 'tap']) {
    it(`stays a program when a test starts it, under the ${reporter} reporter`, () =>
      assertStartsQuietly((folder) =>
        folder.node(['--test', `--test-reporter=${reporter}`, 'a.test.js']),
      ));
  }

  it('stays a program when a test starts it, under the specdox command', async () => {
    for (const flags of [[], ['--no-isolate']]) {
      await assertStartsQuietly((folder) => folder.specdox([...flags, 'a.test.js']));
    }
  });

  it('is told from a spec file where there is only ps to ask, or only the reporter', async () => {
    const hasPs = spawnSync('ps').status === 0;
    for (const [platform, reporter] of [
      ['darwin', hasPs ? 'tap' : 'specdox'],
      ['win32', 'specdox'],
    ]) {
      const disguise = `Object.defineProperty(process, 'platform', { value: '${platform}' });`;
      const starts = `const { spawnSync } = process.getBuiltinModule('node:child_process');
        console.log('it printed', spawnSync(process.execPath, ['app.js']).stdout.length);`;
      const folder = project({
        'app.js': disguise + moduleOf('main'),
        'lib.js': disguise + moduleOf('one', starts),
      });
      const { stdout } = await folder.node(['--test', `--test-reporter=${reporter}`, 'lib.js']);
      assert.match(stdout, /it printed 0\n/);
      assert.match(stdout, /gives one/);
    }
  });

  it("is told from a spec file when Node's path or an option holds a space", async () => {
    for (const platform of spawnSync('ps').status === 0 ? ['linux', 'darwin'] : ['linux']) {
      const disguise = `Object.defineProperty(process, 'platform', { value: '${platform}' });`;
      const starts = `const { spawnSync } = process.getBuiltinModule('node:child_process');
        console.log('it printed', spawnSync(process.execPath, ['app.js']).stdout.length);`;
      const folder = project({
        'app.js': disguise + moduleOf('main'),
        'lib.js': disguise + moduleOf('one', starts),
        'set up.cjs': '',
      });
      const preload = platform === 'linux' ? ['-r', './set up.cjs'] : [];
      const options = { argv0: '/opt/My Tools/node' };
      const { stdout } = await folder.node([...preload, '--test', 'lib.js'], options);
      assert.match(stdout, /it printed 0\n/);
      assert.match(stdout, /gives one/);
    }
  });

  it('gets each subject back, and never calls a block', async () => {
    const source = `${prelude} const boom = () => { throw new Error('called'); };
      const subjects = [() => {}, class {}, {}];
      console.log(subjects.every((s) => [tested(s, boom), tested('t', s, boom), untested(s), untested('t', s)].every((r) => r === s)));`;
    assert.equal((await project({ 'app.js': source }).node(['app.js'])).stdout, 'true\n');
  });

  it('can be bundled, as ESM or CommonJS', async () => {
    const folder = project({ 'app.js': moduleOf('one', 'console.log(one());') });
    const { buildSync } = await import('esbuild');
    for (const [format, outfile] of Object.entries({ esm: 'out.mjs', cjs: 'out.cjs' })) {
      const options = { absWorkingDir: folder.folder, platform: 'node', logLevel: 'error' };
      buildSync({ ...options, entryPoints: ['app.js'], bundle: true, format, outfile });
      const { stdout, stderr } = await folder.node([outfile]);
      assert.deepEqual([stdout, stderr], ['1\n', '']);
    }
  });
});
