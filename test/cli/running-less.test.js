import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { project } from '../support/project.js';
import { filesOf, passing, specFile } from './support.js';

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
    git('commit', '--message=Save');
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
    const { run, ran, write, remove, git, folder } = repository();
    assert.match(saidIn(await run(['--changed'])), /no record of what they load/);
    assert.deepEqual(await ran('--changed'), []);
    write('src/deep.js', `${valued(1)}\n`);
    assert.deepEqual(await ran('--changed'), [A]);
    const below = await run(['--changed'], { cwd: join(folder, 'test') });
    assert.deepEqual([below.ran, below.partial], [['a.spec.js'], '1 of 2 spec files']);
    remove('src/deep.js');
    write('né w.spec.js', passing('is new'));
    const { ran: files, code } = await run(['--changed']);
    assert.deepEqual([files, code], [['né w.spec.js', A], 1]);
    git('checkout', '.');
    write('test/__snapshots__/b.spec.js.snap', '');
    assert.ok((await run(['--changed'])).ran.includes(B));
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

  it('runs a file that may reach the change by a child process or by reading', async () => {
    const { run, ran, write, git } = repository({
      'src/deep.js':
        "import data from './data.json' with { type: 'json' }; export const value = data;",
      'src/data.json': '1',
      'read.spec.js': `import 'node:fs'; ${passing('reads')}`,
      'start.spec.js': `import 'node:child_process'; ${passing('starts')}`,
    });
    await run([]);
    write('src/data.json', '1\n');
    assert.deepEqual(await ran('--changed'), ['read.spec.js', 'start.spec.js', A]);
    git('checkout', '.');
    await run([]);
    write('src/b.js', valued(2));
    assert.deepEqual(await ran('--changed'), ['start.spec.js', B]);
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
      'global.js': "import './src/b.js'; export function globalSetup() {}",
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
