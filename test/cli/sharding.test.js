import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { SaxesParser } from 'saxes';
import { checkout, project, start } from '../support/project.js';
import { filesOf, passing, specFile, withoutTimes } from './support.js';

const { specdox, read, write, folder } = project({
  'a.spec.js': passing('one'),
  'B.spec.js': specFile(`context('Two <é>', () => {
    specify('fails', () => { should({ a: 1 }).equal({ a: 2 }); });
    specify('is pending');
  });`),
  'c/d.spec.js': "throw new RangeError('does not load');",
  'c.spec.js': passing('four'),
});
const shard = (part, file, ...args) =>
  specdox(['--no-isolate', '--shard', part, '-f', `json=${file}`, ...args]);
const ALL = ['1.json', '2.json', '3.json'];

describe('specdox merge', { concurrency: 2 }, () => {
  before(() => Promise.all(ALL.map((file, at) => shard(`${at + 1}/3`, file))));

  it('takes shards that share the files out, each to one', () => {
    assert.deepEqual(
      ALL.map((file) => filesOf(read(file))),
      [['B.spec.js', 'c/d.spec.js'], ['a.spec.js'], ['c.spec.js']],
    );
  });

  it('prints the stored report of a whole run in another format', async () => {
    const whole = await specdox(['--no-isolate', '--rdox', '-f', 'json=all/whole.json']);
    const merged = await specdox(['merge', 'all/whole.json', '--rdox']);
    assert.deepEqual([merged.code, merged.stdout], [1, whole.stdout]);
  });

  it('gives the report and exit code of an unsharded run, times aside', async () => {
    const formats = ['specdox', 'rdox', 'markdown', 'dots', 'json'].flatMap((name) => ['-f', name]);
    const whole = await specdox(['--no-isolate', ...formats]);
    const merged = await specdox(['merge', ...ALL.toReversed(), ...formats]);
    assert.equal(withoutTimes(merged.stdout), withoutTimes(whole.stdout));
    assert.deepEqual([merged.code, whole.code], [1, 1]);
  });

  it("writes node's own formats, and JUnit, too", async () => {
    const { stdout } = await specdox([
      'merge',
      '[123].json',
      '-f',
      'tap',
      '-f',
      'junit=all.xml',
      '-f',
      'spec=all.txt',
    ]);
    assert.match(stdout, /not ok 1 - fails[^]*\n1\.\.4\n# tests 5\n# pass 2\n# fail 2\n/);
    assert.match(read('all.txt'), /✔ four[^]*does not load/);
    const tags = [];
    const parser = new SaxesParser();
    parser.on('opentag', ({ name }) => tags.push(name));
    parser.write(read('all.xml')).close();
    const count = (name) => tags.filter((tag) => tag === name).length;
    assert.deepEqual(['testcase', 'failure', 'skipped'].map(count), [5, 2, 1]);
  });

  it('accepts a shard with nothing to run, but not a run with nothing at all', async () => {
    for (const [name, mergedCode] of [
      ['one', 0],
      ['none', 2],
    ]) {
      for (const index of [1, 2]) {
        const { code } = await shard(
          `${index}/2`,
          `${name}/${index}.json`,
          'a.spec.js',
          '-n',
          name,
        );
        assert.equal(code, 0);
      }
      assert.equal((await specdox(['merge', name])).code, mergedCode);
    }
  });

  it('reads a shard that a Windows shell saved', async () => {
    write('wide.json', Buffer.from(`\ufeff${read('1.json').replace('\n', '\r\n')}`, 'utf16le'));
    assert.match((await specdox(['merge', 'wide.json', '2.json', '3.json'])).stdout, /Two <é>/);
  });

  it('ignores fields that a later release may add', async () => {
    const third = JSON.parse(read('3.json'));
    write(
      'later.json',
      JSON.stringify({ ...third, more: 1, totals: { ...third.totals, slow: 1 } }),
    );
    assert.match((await specdox(['merge', '1.json', '2.json', 'later.json'])).stdout, /- four/);
  });

  it('refuses by name a shard that is cut short, foreign, repeated, missing or newer', async () => {
    const third = JSON.parse(read('3.json'));
    write('cut.json', read('3.json').slice(0, 200));
    write('empty.json', '');
    write('newer.json', JSON.stringify({ ...third, version: 2 }));
    write('whole.json', JSON.stringify({ ...third, shard: undefined }));
    write('edited.json', JSON.stringify({ ...third, files: [] }));
    write('untitled.json', read('3.json').replace('"title":"four",', ''));
    write('red.json', JSON.stringify({ ...third, ok: false }));
    write('huge.json', '');
    truncateSync(join(folder, 'huge.json'), 600 * 2 ** 20);
    await shard('3/3', 'other.json', '-e', 'a.spec.js');
    write('fourth.json', JSON.stringify({ ...third, shard: { index: 3, total: 4 } }));
    await shard('3/3', 'failed.json', '--failed');
    const cases = {
      'cut.json': /cut\.json is cut short/,
      'empty.json': /empty\.json is empty/,
      'newer.json': /newer\.json has the newer format 2/,
      'whole.json': /whole\.json is the report of a whole run/,
      'edited.json': /edited\.json is damaged/,
      'untitled.json': /untitled\.json is damaged: files\[0\]\.children\[0\]\.title is missing/,
      'red.json': /red\.json is damaged: it failed, but holds no cause/,
      'huge.json': /huge\.json is 600 MB, and merge reads at most 256 MB/,
      'package.json': /package\.json is not a specdox report/,
      'other.json': /other\.json is from another run than 1\.json: .*other spec files/,
      'failed.json': /failed\.json is from another run than 1\.json: .*or filters/,
      'fourth.json': /fourth\.json is from another run .* one of 4 shards, not of 3/,
      '2.json': /2\.json repeats shard 2\/3/,
      'absent.json': /There is no file absent\.json/,
      '-s': /Shard 3\/3 is missing/,
    };
    for (const [given, message] of Object.entries(cases)) {
      const { code, stdout, stderr } = await specdox(['merge', given, '1.json', '2.json']);
      assert.match(stderr, message);
      assert.deepEqual([code, stdout], [2, '']);
    }
  });
});

describe('An old result', { concurrency: 2 }, () => {
  function twoShards() {
    const own = project({ 'a.spec.js': passing('one'), 'b.spec.js': passing('two') });
    const shard = (index, ...args) =>
      own.specdox([`--shard=${index}/2`, '-f', `json=s/${index}.json`, ...args]);
    const refusal = async () => {
      const { code, stderr } = await own.specdox(['merge', 's']);
      assert.equal(code, 2);
      return stderr;
    };
    return { ...own, shard, refusal };
  }

  it('is replaced by a shard that exits with 2, so that merge tells the cause', async () => {
    const { shard, refusal, write, read } = twoShards();
    await Promise.all([shard(1), shard(2)]);
    const old = read('s/2.json');
    for (const [config, args, cause] of [
      ['throw new Error("broken")', [], 'broken'],
      ['export default {}', ['--nonsense'], '--nonsense is not an option'],
      ['export default {}', ['-r', './absent.js'], 'no file or installed package ./absent.js'],
    ]) {
      write('s/2.json', old);
      write('specdox.config.js', config);
      assert.equal((await shard(2, ...args)).code, 2);
      write('specdox.config.js', 'export default {}');
      assert.match(
        await refusal(),
        new RegExp(`2\\.json is from a run that could not be made: .*${cause}`),
      );
    }
  });

  it('is gone when its shard is killed before it reports', async () => {
    const { shard, refusal, write } = twoShards();
    write('kill.js', "export const globalSetup = () => process.kill(process.ppid, 'SIGKILL');");
    await Promise.all([shard(1), shard(2)]);
    assert.equal((await shard(2, '--global-setup=kill.js')).signal, 'SIGKILL');
    assert.match(await refusal(), /2\.json is empty/);
  });

  it('is refused beside a shard that ran after a commit, or after an edit of a spec file', async () => {
    const { shard, refusal, write, folder } = twoShards();
    const git = (...words) =>
      execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...words], {
        cwd: folder,
      });
    const commit = (text) => {
      write('source.js', text);
      git('add', 'source.js');
      git('commit', '-qm', text);
    };
    git('init', '-q');
    commit('1');
    await shard(1);
    write('a.spec.js', passing('edited'));
    await shard(2);
    assert.match(await refusal(), /a spec file was changed between the two/);
    commit('2');
    await shard(1);
    assert.match(await refusal(), /it ran on another commit/);
  });
});

describe('The command to run a failure again', () => {
  it('has the seed and the whole file after --shuffle, also in a merge', async () => {
    const run = await specdox(['B.spec.js', '--shuffle=7', '-f', 'json=seeded/run.json']);
    for (const { stdout } of [run, await specdox(['merge', 'seeded'])]) {
      assert.match(stdout, /To run again:\n {2}specdox --shuffle=7 B\.spec\.js\n/);
    }
  });
});

describe("A format's file", () => {
  it('says why, when the run selects nothing', async () => {
    const { code } = await specdox([
      'a.spec.js',
      '-n',
      'nothing',
      '-f',
      'html=none.html',
      '-f',
      'junit=none.xml',
    ]);
    assert.equal(code, 2);
    assert.match(read('none.html'), /<b>1<\/b> error[^]*No spec is selected/);
    assert.match(read('none.xml'), /<failure [^>]*No spec is selected/);
  });

  it('that cannot be written gives one message', { skip: !existsSync('/dev/full') }, async () => {
    const { code, stderr } = await specdox(['a.spec.js', '-f', 'junit=/dev/full']);
    assert.match(stderr, /^specdox: Cannot write \/dev\/full: ENOSPC.*\n$/);
    assert.equal(code, 2);
    // A limit on the size of files stands in for a full disk under an ordinary file.
    const script = `trap '' XFSZ; ulimit -f 1; exec "$0" "$1" a.spec.js -f html=full.html`;
    const limited = await start(
      'sh',
      ['-c', script, process.execPath, join(checkout, 'dist/cli.js')],
      { cwd: folder },
    ).done;
    assert.match(limited.stderr, /^specdox: Cannot write .*full\.html: EFBIG.*\n$/);
    assert.equal(limited.code, 2);
  });
});

describe('The merged shards of several projects', () => {
  it('list a file once for each project, in the order of a whole run', async () => {
    const { specdox } = project({
      'specdox.config.js': "export default { projects: [{ name: 'web' }, { name: 'api' }] };",
      'a.spec.js': passing('one'),
      'b.spec.js': passing('two'),
    });
    for (const index of [1, 2])
      await specdox(['--no-isolate', `--shard=${index}/2`, `-fjson=s/${index}.json`]);
    assert.deepEqual((await specdox(['merge', 's'])).stdout.match(/^\[.*/gm), [
      '[web] a.spec.js',
      '[web] b.spec.js',
      '[api] a.spec.js',
      '[api] b.spec.js',
    ]);
  });
});
