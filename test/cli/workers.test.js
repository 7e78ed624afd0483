import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { isAlive, launch, passing, printedIn, specFile, specsOf, until } from './support.js';

const ISOLATIONS = [[], ['--isolate=modules'], ['--no-isolate']];
const JSON_FORMAT = ['-f', 'json'];
const FS = "import fs from 'node:fs';";

const inEachIsolation = (specdox, args = []) =>
  Promise.all(ISOLATIONS.map((layout) => specdox([...layout, ...args, ...JSON_FORMAT])));

describe('The command hears every result of a spec that', { concurrency: 2 }, () => {
  it('fakes the clock, stubs stdout, mocks the file system or prints any bytes', async () => {
    const { specdox } = project(
      {
        'a.test.js': `import { it } from 'node:test'; import sinon from 'sinon';
          it('fakes', () => { sinon.useFakeTimers(); });
          it('fails under the fake', () => { throw new Error('no'); });`,
        'b.spec.js': specFile(`${FS}
          const seen = [];
          setup((t) => { t.mock.method(process.stdout, 'write', (text) => seen.push(text)); });
          beforeAll(() => { for (const name of ['writeSync', 'openSync', 'existsSync']) fs[name] = null; });
          specify('stubs', async () => should(await fs.promises.readdir('.')).not.be.empty());
          specify('sees none of it', () => should(seen).equal([]));`),
        'c.spec.js': specFile(`${FS} specify('prints', () => {
          const bytes = Buffer.from([0x41, 0xff, 0x0f, 0x10, 0x20, 0x30, 4, 1]);
          process.stdout.write(bytes);
          should(Buffer.from('[{"type":"finished"}]')).not.equal(bytes);
        });`),
      },
      { packages: ['sinon'] },
    );
    for (const layout of ISOLATIONS.slice(0, 2)) {
      const { code, stdout } = await specdox([...layout, ...JSON_FORMAT]);
      assert.deepEqual(specsOf(stdout), [
        'fakes: passed',
        'fails under the fake: error',
        'stubs: passed',
        'sees none of it: passed',
        'prints: passed',
      ]);
      const { requirements, errors } = JSON.parse(stdout).totals;
      assert.deepEqual([code, requirements, errors], [1, 3, 1]);
    }
  });

  const meddlings = {
    'stubs every method of sockets': 'sinon.stub(net.Socket.prototype);',
    'gives all arrays a toJSON': "Array.prototype.toJSON = () => 'x';",
    'gives all objects a toJSON': "Object.prototype.toJSON = () => 'x';",
    'gives all objects a skip': 'Object.prototype.skip = () => {};',
    'gives all objects a todo': 'Object.prototype.todo = () => {};',
    'formats stacks in its own way': "Error.prepareStackTrace = () => 'x';",
    "names an async resource 'Test'": "new AsyncResource('Test');",
  };
  for (const [title, meddling] of Object.entries(meddlings)) {
    it(title, async () => {
      const source = `import net from 'node:net'; import sinon from 'sinon';
        import { AsyncResource } from 'node:async_hooks'; ${meddling}
        specify('passes', () => should(1).equal(1)); specify('fails', () => should(1).equal(2));`;
      const { specdox } = project({ 'a.spec.js': specFile(source) }, { packages: ['sinon'] });
      for (const { code, stdout } of await inEachIsolation(specdox)) {
        assert.deepEqual(specsOf(stdout), ['passes: passed', 'fails: failed']);
        const { requirements, errors } = JSON.parse(stdout).totals;
        assert.deepEqual([code, requirements, errors], [1, 2, 0]);
      }
    });
  }

  for (const event of ['exit', 'beforeExit']) {
    it(`emits ${event} by hand, to try a listener`, async () => {
      // Node 20 itself sets the exit code 13 if it hears of an exit while a module loads.
      const whileLoading = event === 'exit' ? '' : 'await emit();';
      const { specdox, node } = project({
        'a.spec.js': specFile(`import { test } from 'node:test';
          const emit = () => { process.emit('${event}', 0); return new Promise(setImmediate); };
          specify('first', () => should(1).equal(1));
          ${whileLoading}
          context('c', () => {
            afterAll(emit);
            specify('emits', async () => { await emit(); should(1).equal(1); });
          });
          test('plain', emit);
          specify('fails', () => should(1).equal(2));`),
      });
      const underNode = node(['--test', '--test-reporter=specdox/json', 'a.spec.js']);
      for (const { code, stdout } of [...(await inEachIsolation(specdox)), await underNode]) {
        const expected = ['first: passed', 'c emits: passed', 'plain: passed', 'fails: failed'];
        assert.deepEqual(specsOf(stdout), expected);
        assert.deepEqual([code, JSON.parse(stdout).totals.errors], [1, 0]);
      }
    });
  }

  const globals = 'Buffer Map Promise Proxy Reflect Set Symbol URL WeakMap WeakRef process';
  const removals = [
    ...globals.split(' ').map((name) => ['globalThis', name]),
    ['process', 'getBuiltinModule'],
    ['Error', 'captureStackTrace'],
    ['v8', 'serialize'],
    ['Buffer', 'from'],
    ['StringDecoder.prototype', 'write'],
  ];
  it('takes a global or a built-in function away, as to try a fallback', async () => {
    const contexts = removals.map(
      ([holder, key]) => `context('without ${key}', () => {
        const [holder, kept] = [${holder}, ${holder}.${key}];
        beforeAll(() => { holder.${key} = undefined; });
        afterAll(() => { holder.${key} = kept; });
        specify('passes', (t, done) => { console.log('said'); should([1]).equal([1]); setTimeout(done); });
        specify('fails', () => should({ a: 1 }).equal({ a: 2 }));
      });`,
    );
    const { specdox } = project({
      'a.spec.js': specFile(`import v8 from 'node:v8';
        import { StringDecoder } from 'node:string_decoder'; ${contexts.join('')}`),
    });
    for (const { stdout } of await inEachIsolation(specdox)) {
      assert.deepEqual(
        specsOf(stdout),
        removals.flatMap(([, key]) => [
          `without ${key} passes: passed`,
          `without ${key} fails: failed`,
        ]),
      );
      assert.equal(printedIn(stdout).join('').match(/said/g).length, removals.length);
    }
  });

  it('prints more than the report keeps, and counts the rest', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`specify('floods', () => {
        for (let n = 0; n < 100; n++) process.stdout.write('x'.repeat(1e6));
        should(1).equal(1);
      });`),
    });
    const env = { NODE_OPTIONS: '--max-old-space-size=90' };
    const { code, stdout } = await specdox(JSON_FORMAT, { env });
    const kept = printedIn(stdout).join('').length;
    const [, dropped] = /a\.spec\.js printed ([\d,]+) more bytes/.exec(JSON.parse(stdout).notices);
    assert.deepEqual([code, kept + Number(dropped.replaceAll(',', ''))], [0, 1e8]);
    assert.ok(kept < 11e6);
  });

  it('runs where there is no temporary folder', async () => {
    const { specdox, node } = project({ 'a.spec.js': passing('counts') });
    const options = { env: { TMPDIR: '/no/such/folder' } };
    for (const { code, stdout } of [
      await specdox(['--bail', '-n', 'counts'], options),
      await node(['--test', '--test-reporter=specdox', 'a.spec.js'], options),
    ]) {
      assert.match(stdout, /1 specification \(1 requirement\), 0 failures/);
      assert.equal(code, 0);
    }
  });
});

describe('The command accounts for every file:', { concurrency: 2 }, () => {
  it('one that exits before its end is an error, and a plain script may exit', async () => {
    const { specdox } = project({
      'a.spec.js': specFile("process.exit(0); specify('is lost', () => {});"),
      'b.test.js': `import { it } from 'node:test';
        await it('runs', () => {}); process.exit(0); it('is lost', () => {});`,
      'c.test.js': "// No test(…) of node:test's or specdox's.\nprocess.exit(0);",
      'e.test.js':
        "import { it } from 'node:test'; it('s', () => { process.removeAllListeners(); });",
      'd.test.js': `import { after, it } from 'node:test';
        after(() => process.exit(0)); it('is over', () => {});`,
    });
    for (const layout of ISOLATIONS.slice(0, 2)) {
      const { code, stdout } = await specdox([...layout, ...JSON_FORMAT]);
      const troubled = JSON.parse(stdout).files.filter(({ children }) =>
        children.some(({ type }) => type === 'incident'),
      );
      assert.deepEqual([code, ...troubled.map(({ path }) => path)], [1, 'a.spec.js', 'b.test.js']);
      assert.match(stdout, /Does something call process\.exit\(\)/);
    }
  });

  it('the files after one whose process is killed still run', async () => {
    const { specdox } = project({
      'a.spec.js': specFile("specify('dies', () => { process.kill(process.pid, 'SIGKILL'); });"),
      'b.spec.js': passing('follows'),
    });
    for (const { code, stdout } of await inEachIsolation(specdox)) {
      assert.deepEqual([code, ...specsOf(stdout)], [1, 'dies: not-run', 'follows: passed']);
      assert.match(stdout, /killed by SIGKILL[^]*to have begun is \\"dies/);
    }
  });

  it('one whose results come garbled is an error, and the next one runs', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`specify('garbles', () => {
        Buffer.prototype.toString = () => 'x'; throw new Error('no'); });`),
      'b.spec.js': passing('follows'),
    });
    const { code, stdout } = await specdox(JSON_FORMAT);
    assert.deepEqual([code, specsOf(stdout).at(-1)], [1, 'follows: passed']);
    assert.match(stdout, /Its results could not be read/);
  });

  it('one runs once, though a loader gives it another URL each time that it is asked', async () => {
    const { specdox } = project({
      'loader.js': `let count = 0;
        export async function resolve(specifier, context, next) {
          const { url, ...rest } = await next(specifier, context);
          return { ...rest, url: url.endsWith('.spec.js') && count ? url + '?' + count : url };
        }
        export function load(url, context, next) {
          if (url.includes('mock')) count++;
          return next(url, context);
        }`,
      'register.js': "process.getBuiltinModule('module').register('./loader.js', import.meta.url);",
      'a.spec.js': specFile(`await import('data:text/javascript,"mock"');
        specify('runs', () => should(1).equal(1));`),
    });
    const { code, stdout } = await specdox(['-r', './register.js', ...JSON_FORMAT]);
    assert.deepEqual([code, specsOf(stdout)], [0, ['runs: passed']]);
  });

  it('one that is still loading is not ended by force, and one that has loaded is', async () => {
    const source = `setInterval(() => {}, 100); specify('early', () => should(1).equal(1));
      await (0, eval)('import("node:os")'); await new Promise((resolve) => setTimeout(resolve, 400));
      specify('late', () => should(1).equal(1));`;
    const { specdox } = project({
      'empty.js': '',
      'a.spec.js': specFile(source),
      'untyped/package.json': '{}',
      'untyped/b.spec.js': specFile(source),
      'c.spec.cjs': `const { should, specify } = require('specdox'); setInterval(() => {}, 100);
        specify('main', () => should(require.main).be(module));`,
    });
    for (const args of [[], ['-r', './empty.js']]) {
      const { code, stdout } = await specdox(['--force-exit', ...args, ...JSON_FORMAT]);
      const both = ['early: passed', 'late: passed'];
      assert.deepEqual([code, specsOf(stdout)], [0, [...both, 'main: passed', ...both]]);
    }
  });

  const FIRST = "specify('first', () => should(1).equal(1));";
  const cutShort = {
    "throws into the program's own handler": `process.on('uncaughtException', () => {}); throw new Error('no');`,
    'throws into a capture callback': `process.setUncaughtExceptionCaptureCallback(() => {}); ${FIRST} throw new Error('no');`,
    'never loads, and clears the exit code': `process.on('exit', () => { process.exitCode = 0; });
      ${FIRST} await new Promise(() => {});`,
    'exits as it loads': `${FIRST} await new Promise((resolve) => setTimeout(resolve, 200)); process.exit(0);`,
  };
  for (const [title, source] of Object.entries(cutShort)) {
    it(`one that ${title} is an error`, async () => {
      const { specdox } = project({
        'a.spec.js': specFile(`${source} specify('lost', () => {});`),
      });
      for (const { code, stdout } of await inEachIsolation(specdox))
        assert.deepEqual([code, JSON.parse(stdout).totals.errors > 0], [1, true], stdout);
    });
  }

  it('one that handles a stray error of its own as it loads is no error', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`await new Promise((resolve) => {
        process.once('uncaughtException', resolve); setTimeout(() => { throw new Error('as meant'); });
      }); ${FIRST}`),
    });
    const { code, stdout } = await specdox(JSON_FORMAT);
    assert.deepEqual([code, specsOf(stdout)], [0, ['first: passed']]);
  });

  it('one in CommonJS that throws is an error, whatever handler or interval it has left', async () => {
    const { specdox } = project({
      'a.spec.cjs': `const { specify } = require('specdox'); process.on('uncaughtException', () => {});
        throw new Error('in a'); specify('lost', () => {});`,
      'b.spec.cjs': `const { should, specify } = require('specdox'); ${FIRST}
        setInterval(() => {}, 100); throw new Error('in b');`,
      'plain.test.cjs': "process.on('uncaughtException', () => {}); throw new Error('as meant');",
    });
    const { code, stdout } = await specdox([
      '--force-exit',
      'a.spec.cjs',
      'b.spec.cjs',
      'plain.test.cjs',
      ...JSON_FORMAT,
    ]);
    assert.deepEqual([code, JSON.parse(stdout).totals.errors], [1, 2]);
    assert.match(stdout, /in a.*in b/);
  });

  it('an exit code that a passing spec leaves is traced to it', async () => {
    const { specdox } = project({
      'a.spec.js': specFile("specify('meddles', () => { process.exitCode = 1; });"),
    });
    for (const { code, stdout } of await inEachIsolation(specdox)) {
      assert.match(stdout, /process\.exitCode was set during \\"meddles/);
      assert.equal(code, 1);
    }
  });

  it('a failure that is allowed does not bail', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`specify('may fail', (t) => { t.todo(); should(1).equal(2); });
        specify('is broken', () => should(1).equal(2));`),
    });
    const { code, stdout } = await specdox(['--bail', ...JSON_FORMAT]);
    assert.deepEqual([code, ...specsOf(stdout)], [1, 'may fail: pending', 'is broken: failed']);
  });

  it('a flag that Node refuses fails each of them, with its words', async () => {
    const { specdox } = project({ 'a.spec.js': passing('never runs') });
    for (const { code, stdout } of await inEachIsolation(specdox, ['--node-option=--nonsense'])) {
      assert.match(stdout, /exited with code 9[^]*bad option: --nonsense/);
      assert.equal(code, 1);
    }
  });
});

// These wait for seconds and compute little, so they all run at once.
describe('A run ends, or says what it waits for:', { concurrency: true }, () => {
  it('--timeout kills an endless loop, and fails a spec that blocks for a while', async () => {
    const block = (time) => `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${time})`;
    const { specdox } = project({
      'a.spec.js': specFile(`specify('is stuck', () => { ${block(Infinity)}; });`),
      'b.test.js': `import { it } from 'node:test'; it('blocks', () => { ${block(400)}; });`,
    });
    for (const { code, stdout } of await inEachIsolation(specdox, ['--timeout', '200'])) {
      assert.deepEqual([code, ...specsOf(stdout)], [1, 'is stuck: not-run', 'blocks: error']);
      assert.match(stdout, /killed, since \\"is stuck\\" \(a\.spec\.js:1\) timed out after 200ms/);
    }
  });

  it('a test or hook that nothing can wake fails, and the next one runs', async () => {
    const { specdox } = project({
      'a.test.js': `import { before, describe, it } from 'node:test';
        it('waits', () => new Promise(() => {}));
        describe('A hook', () => { before(() => new Promise(() => {})); it('waits', () => {}); });
        it('follows', () => {});`,
    });
    for (const { stdout } of await inEachIsolation(specdox)) {
      assert.deepEqual(specsOf(stdout), [
        'waits: error',
        'A hook waits: not-run',
        'follows: passed',
      ]);
      assert.match(stdout, /The hook waits for a promise that nothing is left to settle/);
    }
  });

  const leaking = specFile(`import { createServer } from 'node:net';
    afterAll(() => console.log('last hook'));
    specify('leaks', () => { setInterval(() => {}, 100); should(1).equal(1); });
    specify('listens', () => { should(createServer().listen(0, '127.0.0.1')).not.be.nil(); });`);

  it('a leaked handle is named, and its process is ended with a notice', async () => {
    const { specdox } = project({ 'a.spec.js': leaking });
    const holders = /an interval \(a\.spec\.js:3:\d+\) and a listening server/;
    for (const { code, stdout, stderr } of await inEachIsolation(specdox)) {
      assert.match(stderr, holders);
      assert.match(JSON.parse(stdout).notices[0], holders);
      assert.deepEqual([code, ...specsOf(stdout)], [0, 'leaks: passed', 'listens: passed']);
    }
  });

  it('stdin is not named unless it is being read', async () => {
    const waiting = (use) =>
      specFile(`import process from 'node:process'; ${use};
        specify('s', () => { should(1).equal(1); setTimeout(() => process.stdin.destroy(), 3000); });`);
    const { specdox } = project({
      'a.spec.js': waiting(''),
      'b.spec.js': waiting('process.stdin.resume()'),
    });
    const { stderr } = await specdox(['-j', '2']);
    assert.match(stderr, /a\.spec\.js has no more specs to run, but is kept running by a timer/);
    assert.match(stderr, /b\.spec\.js has no more specs to run, but .* an open pipe/);
  });

  it('a handle that comes after many others is named by its spec', async () => {
    const { specdox } = project({
      'a.test.js': `import { it } from 'node:test';
        it('tidies up', () => { for (let n = 0; n < 200; n++) clearInterval(setInterval(() => {}, 100)); });
        it('leaks', () => { setInterval(() => {}, 100); });`,
    });
    const { stderr } = await specdox();
    assert.match(stderr, /an interval \(from the code that starts at a\.test\.js:3:\d+\)/);
  });

  it('the runner keeps no closed handle from being collected', async () => {
    const { specdox } = project({
      'a.test.js': `import assert from 'node:assert'; import { it } from 'node:test';
        it('collects', async () => {
          const held = new WeakRef(setInterval(() => {}, 100));
          clearInterval(held.deref());
          await new Promise(setImmediate);
          gc();
          assert.equal(held.deref(), undefined);
        });`,
    });
    const { stdout } = await specdox(['--node-option=--expose-gc', ...JSON_FORMAT]);
    assert.deepEqual(specsOf(stdout), ['collects: passed']);
  });

  it("what a plain test's server throws fails that test at once", async () => {
    const { specdox } = project({
      'a.test.js': `import net from 'node:net'; import { it } from 'node:test';
        it('serves', (t, done) => {
          const server = net.createServer((socket) => socket.on('data', () => {
            socket.destroy(); server.close(); throw new Error('in the handler');
          })).listen(0, '127.0.0.1', () => net.connect(server.address().port, '127.0.0.1').end('x'));
        });
        it('follows', () => {});`,
    });
    for (const { stdout } of await inEachIsolation(specdox)) {
      assert.deepEqual(specsOf(stdout), ['serves: error', 'follows: passed']);
      assert.match(stdout, /in the handler/);
    }
  });

  it("what is thrown under a resource named 'Test' fails the test that made it", async () => {
    const { specdox } = project({
      'a.test.js': `import { AsyncResource } from 'node:async_hooks'; import { it } from 'node:test';
        it('waits', (t, done) => {
          new AsyncResource('Test').runInAsyncScope(setImmediate, null, () => { throw new Error('no'); });
        });`,
    });
    for (const { stdout } of await inEachIsolation(specdox))
      assert.deepEqual([specsOf(stdout), JSON.parse(stdout).totals.errors], [['waits: error'], 1]);
  });

  it('a timer that fires once is waited for, since it may hold a check', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(
        "specify('s', () => { setTimeout(() => should(1).equal(2), 11_000); });",
      ),
    });
    const { code, stdout } = await specdox();
    assert.match(stdout, /expected 1 to equal 2/);
    assert.equal(code, 1);
  });

  it('--force-exit ends a file after its last hook, but not while it loads', async () => {
    const { specdox } = project({
      'a.spec.js': leaking,
      'b.test.js': `import { it } from 'node:test'; import { setTimeout } from 'node:timers/promises';
        it('is early', () => {}); await setTimeout(700); it('is late', () => {});`,
    });
    for (const { code, stdout } of await inEachIsolation(specdox, ['--force-exit'])) {
      assert.equal(JSON.parse(stdout).totals.passed, 4);
      assert.deepEqual([code, printedIn(stdout)], [0, ['last hook']]);
      assert.doesNotMatch(stdout, /was ended/);
    }
  });

  const stuck = specFile(`${FS} specify('is stuck', () => {
    fs.writeFileSync('pid', String(process.pid));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  });`);
  const isStuck = ({ folder, read }) => existsSync(join(folder, 'pid')) && read('pid') !== '';

  it('a spec that has run for ten seconds is named, and again on Ctrl-C', async () => {
    const run = launch(project({ 'a.spec.js': stuck }), ['--no-isolate']);
    await until(() => run.printed.includes('"is stuck" (a.spec.js:1) has been running for 10'));
    run.child.kill('SIGINT');
    const { code, stdout } = await run.done;
    assert.match(stdout, /interrupted\.\n.*to have begun is "is stuck"/);
    assert.equal(code, 130);
  });

  for (const signal of ['SIGKILL', 'SIGTERM']) {
    it(`its processes end with it on ${signal}`, async () => {
      const own = project({ 'a.spec.js': stuck });
      const TMPDIR = join(own.folder, 'temporary');
      mkdirSync(TMPDIR);
      const run = launch(own, signal === 'SIGTERM' ? ['--coverage'] : [], { env: { TMPDIR } });
      await until(() => isStuck(own));
      run.child.kill(signal);
      await run.done;
      await until(() => !isAlive(Number(own.read('pid'))));
      assert.deepEqual(
        readdirSync(TMPDIR).filter((name) => name.startsWith('specdox')),
        [],
      );
    });
  }
});

describe('Under the command, a spec file', () => {
  it('is the main script, and passes no preload on to the programs that it starts', async () => {
    const { specdox } = project({
      'setup.js': '',
      'child.cjs': 'process.send(process.execArgv);',
      'a.test.cjs': `const { fork } = require('node:child_process');
        require('node:test').it('forks', async () => {
          const child = fork(require.resolve('./child.cjs'), { cwd: require('node:os').tmpdir() });
          const [flags] = await require('node:events').once(child, 'message');
          console.log(JSON.stringify([flags, require.main === module, process.argv[1] === __filename]));
        });`,
    });
    for (const layout of ISOLATIONS.slice(0, 2)) {
      const { stdout } = await specdox([...layout, '-r', './setup.js', ...JSON_FORMAT]);
      assert.deepEqual(printedIn(stdout), ['[[],true,true]']);
    }
  });
});
