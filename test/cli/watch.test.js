import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { checkout, project, start } from '../support/project.js';
import { passing, specFile, specsOf, until } from './support.js';

const ON_TERMINAL =
  'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))';
const hasTerminal = spawnSync('python3', ['-c', 'import pty']).status === 0;

/** Starts a watch. `round` makes a change, and gives the specs of the run that follows. */
function watching(t, files, { args = [], flags = [], terminal = false } = {}) {
  const watched = project(files);
  const [command, ...words] = [
    ...(terminal ? ['python3', '-c', ON_TERMINAL] : []),
    ...[process.execPath, ...flags, join(checkout, 'dist/cli.js'), '--watch', '-fjson', ...args],
  ];
  const run = {
    ...start(command, words, { cwd: watched.folder, env: { TERM: 'xterm' } }),
    printed: '',
  };
  for (const stream of [run.child.stdout, run.child.stderr]) {
    stream.on('data', (text) => (run.printed += text));
  }
  t.after(() => run.child.kill());
  const sees = (condition) => until(condition, () => run.printed);
  const report = () => run.printed.match(/{"version".*/g).at(-1);
  async function round(change = () => {}) {
    run.printed = '';
    await change();
    await sees(() => /Waiting for/.test(run.printed) && /}\r?\n/.test(run.printed));
    return specsOf(report());
  }
  function save(name, text) {
    watched.write('.draft', text);
    renameSync(`${watched.folder}/.draft`, `${watched.folder}/${name}`);
  }
  const press = (keys) => round(() => run.child.stdin.write(keys));
  return { ...watched, run, round, save, press, sees, report: () => JSON.parse(report()) };
}

const usingSize = specFile(
  "import { size } from './src/size.js'; specify('has a size', () => { should(size).equal(1); });",
);

const sized = {
  'src/size.js': 'export const size = 1;',
  'a.spec.js': usingSize,
  'b.spec.js': passing('is apart'),
};
const hanging = specFile(`import fs from 'node:fs';
  specify('hangs', () => { fs.writeFileSync('begun', ''); return new Promise(() => setInterval(() => {}, 1e3)); });`);

describe('With --watch the command', { concurrency: 2 }, () => {
  it('runs again the files that a change affects, and new ones', async (t) => {
    const { run, round, save, write, report } = watching(t, sized);
    assert.deepEqual(await round(), ['has a size: passed', 'is apart: passed']);
    const saving = (text) => round(() => save('src/size.js', text));
    assert.deepEqual(await saving('export const size = 2;'), ['has a size: failed']);
    assert.equal(report().partial, '1 of 2 spec files');
    assert.deepEqual(await saving('export const = ;'), []);
    assert.deepEqual(await saving('export const size = 1;'), ['has a size: passed']);
    assert.deepEqual(await round(() => write('new/c.spec.js', passing('is new'))), [
      'is new: passed',
    ]);
    assert.ok(!run.printed.includes('\x1b'));
    run.child.kill('SIGINT');
    assert.equal((await run.done).code, 130);
  });

  it('starts afresh when a file changes while it runs', async (t) => {
    const { round, write, folder, sees } = watching(t, { 'a.spec.js': hanging });
    await sees(() => existsSync(`${folder}/begun`));
    assert.deepEqual(await round(() => write('a.spec.js', passing('is mended'))), [
      'is mended: passed',
    ]);
  });

  it('keeps watching a folder that was touched, or removed and made again', async (t) => {
    const { round, write, folder } = watching(t, sized);
    await round();
    // The round that the other file starts shows that the watcher has heard of the touch.
    await round(() => {
      utimesSync(`${folder}/src`, new Date(), new Date());
      write('b.spec.js', passing('is edited'));
    });
    const afterTouch = await round(() => write('src/size.js', 'export const size = 2;'));
    assert.deepEqual(afterTouch, ['has a size: failed']);
    const afterRemoval = await round(() => {
      rmSync(`${folder}/src`, { recursive: true });
      write('src/size.js', 'export const size = 1;');
    });
    assert.deepEqual(afterRemoval, ['has a size: passed']);
    const afterSave = await round(() => write('src/size.js', 'export const size = 3;'));
    assert.deepEqual(afterSave, ['has a size: failed']);
  });

  it('follows fixtures and the configuration, but not what the specs write', async (t) => {
    const { run, round, write } = watching(t, {
      ...sized,
      'fixture.txt': 'one',
      'c.spec.js': specFile(`import fs from 'node:fs';
        specify('reads', () => {
          fs.writeFileSync(Math.random() + '.txt', '');
          should(fs.readFileSync('fixture.txt', 'utf8')).equal('one');
        });`),
    });
    await round();
    assert.deepEqual(await round(() => write('fixture.txt', 'two')), ['reads: failed']);
    // A round that the spec's own file had started would come before this one.
    assert.deepEqual(await round(() => write('b.spec.js', passing('is edited'))), [
      'is edited: passed',
    ]);
    const configured = '{ "type": "module", "specdox": { "exclude": "b.spec.js" } }';
    const specs = await round(() => write('package.json', configured));
    assert.deepEqual(specs, ['has a size: passed', 'reads: failed']);
    assert.equal(run.printed.match(/{"version"/g).length, 1);
  });

  it('comes to rest although a spec rebuilds the modules that it loads', async (t) => {
    const building = specFile(`import fs from 'node:fs'; import 'node:child_process';
      specify('builds', async () => {
        fs.rmSync('lib', { recursive: true });
        await new Promise((resolve) => setTimeout(resolve, 200));
        fs.mkdirSync('lib');
        fs.writeFileSync('lib/loaded.js', 'export default 1;');
        fs.writeFileSync('lib/stamp.js', '// ' + Math.random());
        fs.writeFileSync('brief.js', '');
        await import('./brief.js');
        fs.rmSync('brief.js');
        should((await import('./lib/loaded.js')).default).equal(1);
      });`);
    const files = { 'a.spec.js': building, 'lib/loaded.js': '', 'lib/stamp.js': '' };
    const { round, write, report } = watching(t, files);
    await round();
    // At rest, a save of another spec file runs that file alone.
    for (let tries = 1; ; tries++) {
      const specs = await round(() => write('b.spec.js', passing(`is try ${tries}`)));
      assert.equal(report().ok, true);
      if (specs.join() === `is try ${tries}: passed`) break;
      assert.ok(tries < 5, specs.join());
    }
  });

  it('follows .env, a listed folder, a file that was looked for, and a module that hides another', async (t) => {
    const checking = (title, imports, value) =>
      specFile(
        `import fs from 'node:fs'; ${imports} specify('${title}', () => should(${value}).be(true));`,
      );
    const { round, write } = watching(t, {
      '.env': 'A=1',
      'plugins/a.txt': '',
      'lib/u/index.ts': 'export default true;',
      'env.spec.js': checking('env', 'process.loadEnvFile();', "process.env.A === '1'"),
      'hidden.spec.js': checking('hidden', "import u from './lib/u';", 'u'),
      'list.spec.js': checking('list', '', "fs.readdirSync('plugins').length === 1"),
      'look.spec.js': checking('look', '', "!fs.existsSync('.local/deep/settings')"),
    });
    await round();
    const failuresAfter = async (name, text) =>
      (await round(() => write(name, text))).filter((spec) => spec.endsWith('failed'));
    assert.deepEqual(await round(() => write('plugins/more/b.txt', '')), ['list: failed']);
    assert.ok((await failuresAfter('.local/deep/settings', '')).includes('look: failed'));
    assert.ok(
      (await failuresAfter('lib/u.ts', 'export default false;')).includes('hidden: failed'),
    );
    assert.ok((await failuresAfter('.env', 'A=2')).includes('env: failed'));
  });

  it('stops a round cleanly and outlives EPERM where the system acts like Windows', async (t) => {
    const windows = `import { ChildProcess } from 'node:child_process'; import fs from 'node:fs';
      if (process.argv.includes('--watch') && !process.send) {
        const [{ kill }, { watch }] = [ChildProcess.prototype, fs];
        const failure = (code) => Object.assign(new Error(code), { code });
        ChildProcess.prototype.kill = function (signal) {
          if (signal === 'SIGHUP') throw failure('ENOSYS');
          return kill.call(this, 'SIGKILL');
        };
        fs.watch = (folder, listener) => {
          if (folder.endsWith('locked')) throw failure('EPERM');
          const watcher = watch(folder, (event, name) =>
            name === 'doomed.txt' ? watcher.emit('error', failure('EPERM')) : listener(event, name));
          return watcher;
        };
      }`;
    const files = {
      'windows.js': windows,
      'global.js': `import fs from 'node:fs'; export function globalSetup() {}
        export function globalTeardown() { fs.appendFileSync('teardowns.log', '.'); }`,
      'locked/a.txt': '',
      'other/a.txt': '',
      'a.spec.js': hanging,
    };
    const options = { flags: ['--import=./windows.js'], args: ['--global-setup', './global.js'] };
    const { run, read, write, folder, sees } = watching(t, files, options);
    await sees(() => existsSync(`${folder}/begun`));
    rmSync(`${folder}/begun`);
    write('other/doomed.txt', '');
    write('a.spec.js', `${hanging}\n`);
    await sees(() => existsSync(`${folder}/begun`));
    run.child.kill('SIGHUP');
    assert.deepEqual([(await run.done).code, read('teardowns.log')], [129, '..']);
  });
});

describe('On a terminal, --watch', { skip: !hasTerminal && 'needs python3' }, () => {
  it('obeys the keys for failed files, filters, snapshots, all and quit', async (t) => {
    const snapping = specFile(
      "import { size } from './src/size.js'; specify('looks the same', () => { should(size).matchSnapshot(); });",
    );
    const files = { ...sized, 'c.spec.js': snapping };
    const { run, round, press, write } = watching(t, files, { terminal: true });
    assert.equal((await round()).length, 3);
    assert.match(run.printed, /q +quit/);
    assert.ok(
      run.printed.trimStart().startsWith('\x1b[H\x1b[J'),
      'the round starts on a clear screen',
    );
    assert.ok(!/[23]J/.test(run.printed), 'the scroll-back is kept');
    const failures = ['has a size: failed', 'looks the same: failed'];
    assert.deepEqual(await round(() => write('src/size.js', 'export const size = 2;')), failures);
    assert.deepEqual(await press('tAPX\x7fART\r'), ['is apart: passed']);
    assert.match(run.printed, /Filtered by name: APART/);
    assert.deepEqual(await press('a'), [failures[0], 'is apart: passed', failures[1]]);
    assert.deepEqual(await press('f'), failures);
    assert.deepEqual(await press('p^c\r'), [failures[1]]);
    assert.deepEqual(await press('u'), ['looks the same: passed']);
    assert.deepEqual(await press('\r'), ['looks the same: passed']);
    run.child.stdin.write('q');
    assert.equal((await run.done).code, 0);
  });

  it('ends a running round on Ctrl-C', async (t) => {
    const { run, folder, sees } = watching(t, { 'a.spec.js': hanging }, { terminal: true });
    await sees(() => existsSync(`${folder}/begun`));
    run.child.stdin.write('\x03');
    assert.equal((await run.done).code, 130);
    assert.match(run.printed, /interrupted/);
  });
});
