import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { project } from '../support/project.js';
import { filesOf, launch, passing, specFile, until } from './support.js';

const using = (name) =>
  specFile(
    `import { value } from '../src/${name}.js'; specify('${name} is 1', () => { should(value).equal(1); });`,
  );
const valued = (value) => `export const value = ${value};`;
const [A, B] = ['test/a.spec.js', 'test/b.spec.js'];
const CACHE = 'node_modules/.cache/specdox';
const env = { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };

/** A committed project in which A loads src/a.js, and through it src/deep.js; B loads src/b.js. */
function repository(more) {
  const made = project({
    'src/a.js': "export * from './deep.js';",
    'src/deep.js': valued(1),
    'src/b.js': valued(1),
    [A]: using('a'),
    [B]: using('b'),
    ...more,
  });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args], {
      cwd: made.folder,
      env: { PATH: process.env.PATH, ...env },
      stdio: 'pipe',
    });
  const commit = () => {
    git('add', '--all', '--', '.', ':!node_modules');
    git('commit', '--allow-empty', '--message=Save');
  };
  git('init', '--initial-branch=main');
  commit();
  async function run(args, options) {
    const { stdout, stderr, code } = await made.specdox([...args, '--format=json'], {
      env,
      ...options,
    });
    assert.notEqual(stdout, '', stderr);
    return { ...JSON.parse(stdout), code, ran: filesOf(stdout).sort() };
  }
  const remove = (path) => rmSync(join(made.folder, path), { recursive: true });
  const ran = async (...args) => (await run(args)).ran;
  return { ...made, git, commit, run, ran, remove };
}

const saidIn = ({ notes, notices = [] }) => [...notes, ...notices].join('\n');

describe('With --failed the command', { concurrency: 2 }, () => {
  it('runs the files that failed or never ran, until they pass', async () => {
    const { run, ran, write, specdox } = repository({ 'src/b.js': valued(2) });
    const first = await run(['--failed']);
    assert.deepEqual([first.ran, first.partial], [[A, B], undefined]);
    assert.match(saidIn(first), /no record of an earlier run/);
    write('c.spec.js', passing('is new'));
    assert.deepEqual(await ran('--failed'), ['c.spec.js', B]);
    write('src/b.js', valued(1));
    assert.match((await specdox(['--failed'])).stdout, /partial run: 1 of 3 spec files/);
    const last = await run(['--failed']);
    assert.deepEqual([last.code, last.ran, last.partial], [0, [], '0 of 3 spec files']);
  });

  it('does not take a filtered or focused pass for a pass of the file', async () => {
    const specs = (word) => `${using('b')} ${word}('passes', () => { should(1).equal(1); });`;
    const { run, ran, write } = repository({ 'src/b.js': valued(2), [B]: specs('specify') });
    await run([]);
    assert.equal((await run(['-n', 'passes'])).code, 0);
    write(B, specs('specify.only'));
    assert.equal((await run([B])).code, 0);
    assert.deepEqual(await ran('--failed'), [B]);
    write(B, `${passing('says it.only( in a title')} // specify.only(`);
    await run([B]);
    assert.deepEqual(await ran('--failed'), []);
  });

  it("does not take mocha's dry run, or its .only in another file, for a pass", async () => {
    const { run, ran, write } = repository({
      [A]: "it('passes', () => {});",
      [B]: "it('fails', () => { throw new Error('no'); });",
    });
    await run(['--mocha']);
    assert.equal((await run(['--mocha', '--dry-run'])).code, 0);
    write(A, "it.only('passes', () => {});");
    assert.equal((await run(['--mocha'])).code, 0);
    write(A, "it('passes', () => {});");
    assert.ok((await ran('--mocha', '--failed')).includes(B));
  });

  it('runs the files that --bail gave up', async () => {
    const { run, ran, write } = repository();
    await run([]);
    for (const file of ['src/deep.js', 'src/b.js']) write(file, valued(2));
    await run(['--bail', '-j', '1']);
    assert.deepEqual(await ran('--failed'), [A, B]);
  });

  it('runs the files of a run that was killed', async () => {
    const made = repository();
    await made.run([]);
    made.write(
      'src/b.js',
      `${valued(2)} process.getBuiltinModule('fs').writeFileSync('begun', ''); for (;;) await new Promise(setImmediate);`,
    );
    const killed = launch(made, [B]);
    await until(() => existsSync(join(made.folder, 'begun')));
    killed.child.kill('SIGKILL');
    await killed.done;
    made.write('src/b.js', valued(2));
    assert.deepEqual(await made.ran('--failed'), [B]);
  });

  it('knows the results of shards that ran at once', async () => {
    const { run, ran } = repository({ 'src/b.js': valued(2) });
    await Promise.all(['1/2', '2/2'].map((shard) => run(['--shard', shard])));
    assert.ok((await ran('--failed')).includes(B));
    assert.deepEqual(await ran('--failed', '--shard', '1/2'), []);
    assert.deepEqual(await ran('--failed', '--shard', '2/2'), [B]);
  });

  it('runs everything if the cache is damaged or cannot be written', async () => {
    const { run, ran, read, write, remove, folder } = repository({ 'src/b.js': valued(2) });
    await run([]);
    const damages = [(text) => text.replace('false', 'true'), (text) => text.slice(0, 40)];
    for (const damage of damages) {
      const [name, ...others] = readdirSync(join(folder, CACHE));
      assert.deepEqual(others, []);
      write(`${CACHE}/${name}`, damage(read(`${CACHE}/${name}`)));
      assert.deepEqual(await ran('--failed'), [A, B]);
    }
    remove(CACHE);
    write(CACHE, 'a file');
    assert.deepEqual(await ran('--failed'), [A, B]);
  });
});

describe('With --changed the command', { concurrency: 2 }, () => {
  it('runs the files that load a changed or deleted module, and new ones', async () => {
    const { run, ran, write, remove, git, commit, folder } = repository();
    assert.match(saidIn(await run(['--changed'])), /no record of what they load/);
    assert.deepEqual(await ran('--changed'), []);
    write('src/deep.js', `${valued(1)}\n`);
    assert.deepEqual(await ran('--changed'), [A]);
    // As a git hook that has changed its folder.
    const below = await run(['--changed'], {
      cwd: join(folder, 'test'),
      env: { ...env, GIT_DIR: '.git' },
    });
    assert.deepEqual([below.ran, below.partial], [['a.spec.js'], '1 of 2 spec files']);
    remove('src/deep.js');
    write('né w.spec.js', passing('is new'));
    const { ran: files, code } = await run(['--changed']);
    assert.deepEqual([files, code], [['né w.spec.js', A], 1]);
    git('checkout', '.');
    write('test/__snapshots__/b.spec.js.snap', '');
    assert.ok((await run(['--changed'])).ran.includes(B));
    remove('test/__snapshots__');
    commit();
    assert.deepEqual(await ran('--changed'), [B]);
  });

  it('reports no coverage, and applies no gate, if it has nothing to run', async () => {
    const { run, specdox } = repository();
    const args = ['--changed', '--coverage-include=src', '--coverage-min=100'];
    assert.equal((await run(args)).coverage.length, 3);
    const { code, stdout } = await specdox(args, { env });
    assert.match(stdout, /partial run: 0 of 2 spec files/);
    assert.match(stdout, /minimum was not applied/);
    assert.doesNotMatch(stdout, /Coverage:|0\.0 /);
    assert.equal(code, 0);
  });

  it('knows what a file loads when its process had loaded it already', async () => {
    for (const isolation of ['none', 'modules']) {
      const { run, ran, write } = repository({ [B]: using('a') });
      await run(['--isolate', isolation, '-j', '1']);
      write('src/deep.js', valued(2));
      assert.deepEqual(await ran('--changed'), [A, B], isolation);
    }
  });

  it('takes in what was committed since a ref, but not what the ref has gained', async () => {
    const { run, ran, write, git, commit } = repository();
    git('branch', 'topic');
    write('src/deep.js', `${valued(1)}\n`);
    commit();
    git('checkout', 'topic');
    write('src/b.js', `${valued(1)}\n`);
    commit();
    await run([]);
    assert.deepEqual(await ran('--changed=main'), [B]);
  });

  it('runs a file whose record is older than its imports', async () => {
    const { run, ran, write, commit } = repository();
    await run([]);
    write('src/b.js', "export * from './deep.js';");
    commit();
    write('src/deep.js', valued(2));
    assert.deepEqual(await ran('--changed'), [A, B]);
  });

  it('runs a file that read, listed or looked for what has changed, also through a package', async () => {
    const reading = (expression) =>
      specFile(
        `import fs, { readFileSync } from 'node:fs'; specify('reads', async () => { await ${expression}; });`,
      );
    const { run, ran, write, commit } = repository({
      '.gitignore': 'ignored.txt\nout.txt',
      'ignored.txt': '',
      'src/deep.js':
        "import data from './data.json' with { type: 'json' }; export const value = data;",
      'src/data.json': '1',
      'plugins/a.js': '',
      'node_modules/settings/index.js': "require('fs').readFileSync('src/data.json');",
      'list.spec.js': reading("fs.promises.readdir('plugins')"),
      'look.spec.js': reading("fs.existsSync('local/ignored.txt'), readFileSync('ignored.txt')"),
      'package-1.spec.js': `import 'settings'; ${passing('has settings')}`,
      'package-2.spec.js': `import 'settings'; ${passing('has settings')}`,
      'read.spec.js': reading("readFileSync(new URL('src/data.json', import.meta.url))"),
      'write.spec.js': reading(
        "fs.writeFileSync('out.txt', '' + Math.random()), readFileSync('out.txt')",
      ),
    });
    const changed = () => ran('--changed', '--isolate=modules', '-j1');
    await run(['--isolate=modules', '-j1']);
    write('ignored.txt', 'edited');
    assert.deepEqual(await changed(), ['look.spec.js']);
    write('local/ignored.txt', '');
    write('plugins/b.js', '');
    commit();
    assert.deepEqual(await changed(), ['list.spec.js', 'look.spec.js']);
    write('src/data.json', '1\n');
    const readers = ['package-1.spec.js', 'package-2.spec.js', 'read.spec.js', A];
    const files = await changed();
    assert.deepEqual(
      readers.filter((file) => files.includes(file)),
      readers,
    );
    assert.ok(!files.includes('list.spec.js'));
  });

  it('runs a file that starts a process or a thread after any change but to a spec file', async () => {
    const { run, ran, write, commit } = repository({
      'start.spec.js': `import { execSync } from 'node:child_process'; execSync('true'); ${passing('starts')}`,
      'thread.spec.js': `import { Worker } from 'node:worker_threads'; new Worker('', { eval: true }); ${passing('starts')}`,
      'words.spec.js': `import 'node:child_process'; ${passing("says 'node:fs'")}`,
    });
    await run([]);
    write(A, `${using('a')}\n`);
    assert.deepEqual(await ran('--changed'), [A]);
    write('src/b.js', valued(2));
    assert.deepEqual(await ran('--changed'), ['start.spec.js', A, B, 'thread.spec.js']);
    write('src/b.js', valued(1));
    commit();
    assert.deepEqual(await ran('--changed'), ['start.spec.js', B, 'thread.spec.js']);
  });

  it('follows assets, tsconfigs, aliases and projects', async () => {
    const spec = (imports, value) =>
      specFile(`${imports} specify('s', () => should(${value}).equal('1'));`);
    const { run, ran, write, commit, remove } = repository({
      'specdox.config.js': "export default { projects: ['one', 'two'] };",
      'one/specdox.config.js': "import alias from './alias.js'; export default { alias };",
      'one/alias.js': "export default { '@': './lib' };",
      'one/lib/text.txt': '1',
      'one/a.spec.ts': spec("import text from '@/text.txt?raw';", 'text'),
      'two/tsconfig.json': '{ "extends": "../shared/base.json" }',
      'shared/base.json': '{ "compilerOptions": { "paths": { "~/*": ["./*"] } } }',
      'shared/value/index.ts': "export const value: string = '1';",
      'two/b.spec.ts': spec("import { value } from '~/value';", 'value'),
    });
    const [one, two] = ['one/a.spec.ts', 'two/b.spec.ts'];
    assert.equal((await run([])).code, 0);
    write('one/lib/text.txt', '2');
    assert.deepEqual(await ran('--changed'), [one]);
    write('one/lib/text.txt', '1');
    await run(['--failed']);
    write('shared/value.ts', "export const value = '2';");
    commit();
    assert.deepEqual(await ran('--changed'), [two]);
    remove('shared/value.ts');
    commit();
    await run(['--failed']);
    write('shared/base.json', '{}');
    assert.deepEqual(await ran('--changed'), [two]);
    write('one/alias.js', 'export default {};');
    assert.deepEqual(await ran('--changed'), [one, two]);
  });

  it('runs every file, and says why, after a change whose reach it cannot know', async () => {
    const config = "export default { require: './preload.js', globalSetup: './global.js' };";
    const files = {
      'package-lock.json': '{}',
      'specdox.config.js': config,
      'preload.js': '',
      'src/b.js': valued(1),
      'test/fixture.txt': '',
    };
    const { run, write, git } = repository({
      ...files,
      'global.js': `import { readdirSync } from 'node:fs';
        export async function globalSetup() {
          for (const name of readdirSync('src')) if (name === 'b.js') await import('./src/' + name);
        }`,
    });
    await run([]);
    for (const [file, text] of Object.entries(files)) {
      write(file, `${text}\n`);
      const report = await run(['--changed']);
      assert.deepEqual([report.ran, report.partial], [[A, B], undefined]);
      assert.ok(saidIn(report).includes(`every spec file, because ${file} changed`), file);
      git('checkout', '.');
    }
  });

  it('refuses an unknown ref, a folder outside git, and a machine without git', async () => {
    const { specdox, remove, folder } = repository();
    const refuses = async (message, args, more) => {
      const { code, stdout, stderr } = await specdox(args, { env: { ...env, ...more } });
      assert.deepEqual([code, stdout], [2, '']);
      assert.match(stderr, message);
    };
    await refuses(/git knows no branch, tag or commit mian\./, ['--changed=mian']);
    await refuses(/git knows no branch, tag or commit --all\./, ['--changed=--all', '--watch']);
    await refuses(/needs git, which did not start/, ['--changed'], { PATH: folder });
    remove('.git');
    const outside = { GIT_CEILING_DIRECTORIES: join(folder, '..') };
    await refuses(/needs a git repository/, ['--changed'], outside);
  });
});

describe('Over a random history of edits, commits and runs', () => {
  const NAMES = ['a', 'b', 'c'];
  const step = fc.record({
    name: fc.constantFrom(...NAMES),
    imports: fc.subarray(NAMES),
    isBroken: fc.boolean(),
    commits: fc.boolean(),
    args: fc.constantFrom(['--changed'], ['--changed'], ['--failed'], ['-n', 'a is'], ['--bail']),
  });

  it('no run leaves out a file that it owes, or passes one that is broken', async () => {
    const modules = Object.fromEntries(NAMES.map((name) => [name, { imports: [] }]));
    const specOf = (name) => `test/${name}.spec.js`;
    const made = repository({ 'src/c.js': valued(1), [specOf('c')]: using('c') });
    await made.run([]);
    const reach = (name) => [name, ...modules[name].imports.flatMap(reach)];
    const [changed, failed] = [new Set(), new Set()];
    const history = fc.sample(step, { seed: 15, numRuns: 14 });
    for (const [at, { name, isBroken, commits, args, ...edit }] of history.entries()) {
      const imports = edit.imports.filter((other) => other > name);
      const lines = imports.map((other) => `import { value as ${other} } from './${other}.js';`);
      const product = [isBroken ? 2 : 1, ...imports].join(' * ');
      made.write(`src/${name}.js`, `${lines.join('')} ${valued(product)} // ${at}`);
      modules[name] = { imports, isBroken };
      changed.add(name);
      if (commits) {
        made.commit();
        changed.clear();
      }

      const { ran, code, files } = await made.run(args);
      const owes = {
        '--changed': (each) => reach(each).some((module) => changed.has(module)),
        '--failed': (each) => failed.has(each),
      }[args[0]];
      const broken = NAMES.filter((each) => reach(each).some((module) => modules[module].isBroken));
      const didRun = (each) => ran.includes(specOf(each));
      if (owes) {
        assert.deepEqual(NAMES.filter(owes).filter(didRun), NAMES.filter(owes), `step ${at}`);
        assert.equal(code, broken.some(didRun) ? 1 : 0, `step ${at}`);
      }
      for (const each of NAMES) {
        const status = files.find(({ path }) => path === specOf(each))?.children[0]?.status;
        if (status === 'failed') failed.add(each);
        else if (status === 'passed') failed.delete(each);
      }
    }
  });
});

describe('Over random edits to all that a spec can depend on', () => {
  const isOne = (imports, value) =>
    specFile(
      `import fs from 'node:fs'; ${imports} specify('is 1', async () => should(Number(${value})).equal(1));`,
    );

  /** Each part has one spec file, which passes while the file at `path` holds `text(1)` or is missing. */
  const PARTS = {
    module: {
      spec: isOne("import { value } from './lib/module.js';", 'value'),
      path: 'lib/module.js',
      text: valued,
    },
    data: { spec: isOne('', "fs.readFileSync('data/n.json')"), path: 'data/n.json', text: String },
    ignored: {
      spec: isOne('', "fs.readFileSync('ignored.txt')"),
      path: 'ignored.txt',
      text: String,
    },
    package: {
      spec: isOne("import n from 'settings';", 'n'),
      path: 'settings/n.txt',
      text: String,
    },
    dotenv: {
      spec: isOne("process.loadEnvFile('vars/env');", 'process.env.N'),
      path: 'vars/env',
      text: (n) => `N=${n}`,
    },
    child: {
      spec: isOne(
        "import { execFileSync } from 'node:child_process';",
        "execFileSync(process.execPath, ['bin/print.js'])",
      ),
      path: 'bin/print.js',
      text: (n) => `console.log('${n}')`,
    },
    listed: {
      spec: isOne(
        '',
        "fs.readdirSync('plugins').reduce((n, name) => n * fs.readFileSync('plugins/' + name), 1)",
      ),
      path: 'plugins/new.txt',
      text: String,
      isOptional: true,
    },
    optional: {
      spec: isOne('', "await import('./lib/local.js').then(({ value }) => value, () => 1)"),
      path: 'lib/local.js',
      text: valued,
      isOptional: true,
    },
    hidden: {
      spec: isOne("import { value } from './lib/u';", 'value'),
      path: 'lib/u.js',
      text: valued,
      isOptional: true,
    },
  };
  const names = Object.keys(PARTS);
  const step = fc.record({
    edits: fc.uniqueArray(fc.constantFrom(...names), { minLength: 1, maxLength: 4 }),
    commits: fc.boolean(),
  });

  it('--changed finds every failure that a whole run would', async () => {
    const files = names.flatMap((name) => {
      const { spec, path, text, isOptional } = PARTS[name];
      return [[`${name}.spec.js`, spec], ...(isOptional ? [] : [[path, text(1)]])];
    });
    const { run, write, remove, commit } = repository({
      ...Object.fromEntries(files),
      '.gitignore': 'ignored.txt',
      'lib/u/index.js': valued(1),
      'plugins/old.txt': '1',
      'node_modules/settings/index.js':
        "module.exports = require('fs').readFileSync('settings/n.txt', 'utf8');",
      // It explains two files, so that a change to them does not run everything.
      'other.spec.js': isOne("fs.statSync('settings/n.txt'); fs.statSync('bin/print.js');", '1'),
    });
    const args = ['--isolate=modules', '-j1'];
    assert.equal((await run(args)).code, 0);
    const broken = new Set();
    const { SPECDOX_MODEL_SEED: seed = 23, SPECDOX_MODEL_RUNS: count = 10 } = process.env;
    let leftOut = 0;
    for (const [at, { edits, commits }] of fc
      .sample(step, { seed: Number(seed), numRuns: Number(count) })
      .entries()) {
      for (const name of edits) {
        const { path, text, isOptional } = PARTS[name];
        const mends = broken.delete(name);
        if (!mends) broken.add(name);
        if (mends && isOptional) remove(path);
        else write(path, text(mends ? 1 : 2));
      }
      if (commits) commit();
      const { files: results } = await run(['--changed', ...args]);
      const failed = results.filter(({ children }) => children[0].status !== 'passed');
      const expected = [...broken].map((name) => `${name}.spec.js`);
      assert.deepEqual(failed.map(({ path }) => path).sort(), expected.sort(), `step ${at}`);
      leftOut += names.length + 3 - results.length;
    }
    assert.ok(leftOut > 0);
  });
});
