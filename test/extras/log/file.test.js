import assert from 'node:assert/strict';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { devNull } from 'node:os';
import { describe, it } from 'node:test';
import { openLog } from 'specdox/log';
import { checkout, project, runSpec } from '../../support/project.js';
import { all, newPath, outline, PRELUDE, read, runProgram, textsOf } from './support.js';

const twoSections = (ending) => `
  await openLog('log.xml', { summary: true, errorVerdict: true }, (log) => Promise.all(['a', 'b'].map((name) =>
    log.section(name, DURATION, async () => {
      for (const step of [1, 2]) { await tick(); log.comment(name + step); }
      if (name === 'b') { ${ending} }
      await new Promise(() => {});
    }))));`;

describe('A log whose process ends early', { concurrency: true }, () => {
  it('is complete after process.exit', async () => {
    const { code, path } = await runProgram(twoSections('process.exit(3)'));
    const root = read(path);
    assert.equal(code, 3);
    assert.equal(outline(root), 'summary a(a1 a2) b(b1 b2) exit error_count');
    assert.deepEqual(all(root, 'exit')[0].attributes, { code: '3' });
    for (const { attributes } of all(root, 'section')) assert.ok(attributes.duration_seconds > 0);
  });

  for (const [what, source] of Object.entries({
    'an uncaught exception': `setImmediate(() => { throw new Error('stray'); })`,
    'an unhandled rejection': `Promise.reject(new Error('stray'))`,
  })) {
    it(`is complete after ${what}, and holds it`, async () => {
      const { code, path, stderr } = await runProgram(twoSections(source));
      const root = read(path);
      assert.equal(code, 1);
      assert.match(stderr, /Error: stray/);
      assert.deepEqual(root.children[0].attributes, { verdicts: '1', failures: '1', errors: '1' });
      assert.deepEqual(textsOf(all(root, 'error')[0], 'message'), ['stray']);
    });
  }

  it('holds an uncaught exception of its own test, and not that of another', async () => {
    const { stdout } = await runSpec(`${PRELUDE}
      import { readFileSync } from 'node:fs';
      import { describe, it } from 'node:test';
      let finish;
      describe('two', { concurrency: true }, () => {
        it('waits', () => openLog('other.xml', () => new Promise((resolve) => (finish = resolve))));
        it('throws', () => openLog('own.xml', () => new Promise(() => setImmediate(() => {
          setImmediate(finish);
          throw new Error('stray');
        }))));
      });
      it('reads', () => console.log('held:', ['own.xml', 'other.xml'].map((path) => readFileSync(path).includes('stray')).join()));`);
    assert.match(stdout, /held: true,false/);
  });

  it('is well formed after SIGKILL, with every entry whose call had returned', async () => {
    const { signal, path } = await runProgram(twoSections(`process.kill(process.pid, 'SIGKILL')`));
    assert.equal(signal, 'SIGKILL');
    assert.equal(outline(read(path)), 'a() b() a(a1) b(b1) a(a2) b(b2) unfinished');
    assert.equal(fs.readFileSync(path, 'utf8').match(/<\?continued\?><section/g).length, 4);
  });
});

describe("A log's file", { concurrency: true }, () => {
  it('is made in a new folder if need be, and replaces what was there', () => {
    const path = join(newPath(), 'deep', 'log.xml');
    openLog(path, (log) => log.comment('long '.repeat(100)));
    openLog(path, { summary: true }, (log) => log.comment('short'));
    assert.equal(outline(read(path)), 'summary short');
    assert.deepEqual(fs.readdirSync(dirname(path)), ['log.xml']);
  });

  it('keeps its permissions, and the link that leads to it', () => {
    const [target, link] = [newPath(), newPath()];
    fs.writeFileSync(target, '', { mode: 0o640 });
    const { mode } = fs.statSync(target);
    fs.symlinkSync(target, link);
    openLog(link, { summary: true }, () => undefined);
    assert.ok(fs.lstatSync(link).isSymbolicLink());
    assert.deepEqual([outline(read(target)), fs.statSync(target).mode], ['summary', mode]);
  });

  it('may be the null device', () => {
    assert.equal(
      openLog(devNull, (log) => log.verdict('v', 1).equal(1)),
      true,
    );
  });

  it('cannot be opened twice at once, by any name', () => {
    const [path, link] = [newPath(), newPath()];
    fs.symlinkSync(path, link);
    openLog(path, (log) => {
      log.comment('kept');
      for (const name of [path, link]) {
        assert.throws(() => openLog(name, assert.fail), {
          name: 'UsageError',
          message: /open already/,
        });
      }
    });
    assert.equal(outline(read(path)), 'kept');
  });

  it('is an error if something else writes or removes it meanwhile', () => {
    for (const meddle of [(path) => fs.writeFileSync(path, 'other'), fs.rmSync]) {
      const path = newPath();
      assert.throws(() => openLog(path, () => meddle(path)), /something else changed or removed/);
    }
  });

  it('is an error that names the path and the cause if it cannot be made', async () => {
    const file = newPath();
    fs.writeFileSync(file, '');
    const path = join(file, 'log.xml');
    const isClear = (error) =>
      error.message.startsWith(`cannot write the log ${path}: ${error.cause.code}`) &&
      error.code === error.cause.code &&
      /^.*\n.*file\.test\.js/.test(error.stack);
    assert.throws(() => openLog(path, assert.fail), isClear);
    await assert.rejects(
      openLog(path, async () => assert.fail()),
      isClear,
    );
  });

  /** A disk that takes three bytes at a time, and has room for files of `room` bytes. */
  const onDisk = (room, source) => {
    const disk = `import fs from 'node:fs';
      const { writeSync } = fs;
      fs.writeSync = (descriptor, bytes, offset, length, position) => {
        if (typeof position !== 'number') return writeSync(descriptor, bytes, offset, length);
        if (position >= ${room}) throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC' });
        return writeSync(descriptor, bytes, offset, Math.min(length, 3, ${room} - position), position);
      };`;
    return runProgram(source, [`--import=data:text/javascript,${encodeURIComponent(disk)}`]);
  };

  it('is whole although each write takes only a few bytes', async () => {
    const { path } = await onDisk(1e6, twoSections(`log.comment('é😀'); process.exit()`));
    assert.equal(outline(read(path)), 'summary a(a1 a2) b(b1 b2 é😀) exit error_count');
  });

  it('stays well formed on a full disk, whose error no RESCUE or catch can hide', async () => {
    const { code, stdout, stderr, path } = await onDisk(
      300,
      `openLog('log.xml', (log) => {
        try {
          log.section('s', RESCUE, () => { for (let n = 0; ; n++) { log.comment('n' + n); console.log('n' + n); } });
        } catch {}
      });`,
    );
    assert.equal(code, 1);
    assert.match(stderr, /cannot write the log .*log.xml: ENOSPC: no space left/);
    assert.equal(outline(read(path)), `s(${stdout.trim().replaceAll('\n', ' ')}) unfinished`);
  });

  it('is left as it was if there is no room to add the summary', async () => {
    const source = `openLog('log.xml', { summary: true }, (log) => log.comment('kept'));`;
    const { stderr, path, place } = await onDisk(110, source);
    assert.match(stderr, /cannot write the log .*ENOSPC/);
    assert.equal(outline(read(path)), 'kept unfinished');
    assert.ok(!fs.readdirSync(place.folder).some((name) => name.endsWith('.tmp')));
  });

  it('takes a million entries in flat memory, with a summary and concurrent sections', async () => {
    const { stdout, stderr, path } = await runProgram(
      `const used = () => { gc(); gc(); const { heapUsed, arrayBuffers } = process.memoryUsage(); return heapUsed + arrayBuffers; };
      await openLog('log.xml', { summary: true, indent: 0 }, async (log) => {
        const rounds = (from, to) => Promise.all(['a', 'b'].map((name) => log.section(name, async () => {
          for (let round = from; round < to; round++) {
            await log.section('round', DURATION, async () => {
              log.verdict(name + round, 1).equal(1);
              for (let n = 0; n < 8; n++) log.comment('');
            });
          }
        })));
        await rounds(0, 15000);
        const before = used();
        await rounds(15000, 50000);
        console.log(used() - before);
      });`,
      ['--expose-gc', '--max-old-space-size=32'],
    );
    assert.equal(stderr, '');
    assert.ok(Number.parseInt(stdout) < 2_000_000, stdout);
    const xml = fs.readFileSync(path, 'latin1');
    assert.match(xml.slice(0, 200), /<summary verdicts="100000" failures="0" errors="0"\/>/);
    assert.equal(xml.match(/^<(!--|verdict|section name="round")/gm).length, 1_000_000);
  });
});

describe('The log example', () => {
  it('passes, and writes its log outside the project', async () => {
    const source = fs.readFileSync(join(checkout, 'examples/log/checkout.spec.js'), 'utf8');
    const { folder, node } = project({ 'a.spec.js': source });
    const temporary = join(folder, 'temporary');
    const env = { TMPDIR: temporary, TEMP: temporary };
    fs.mkdirSync(temporary);
    const { code, stdout } = await node(['--test', '--test-reporter=specdox', 'a.spec.js'], {
      env,
    });
    assert.equal(code, 0, stdout);
    const root = read(join(temporary, 'specdox-checkout.xml'));
    assert.deepEqual(root.children[0].attributes, { verdicts: '5', failures: '0', errors: '1' });
  });
});
