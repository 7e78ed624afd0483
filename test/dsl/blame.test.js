import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runSpecs, runUnderNode } from '../support/specs.js';

const count = (text, part) => text.split(part).length - 1;

/** Source for a server whose requests go to `handle`, and for `ask`, which makes one. */
const server = (name) => `
  const ${name} = { handle() {} };
  ${name}.server = http.createServer((request, response) => { ${name}.handle(request); response.end(); });
  ${name}.start = () => once(${name}.server.listen(0, '127.0.0.1'), 'listening');
  ${name}.ask = (signal) => new Promise((resolve, reject) =>
    http.get({ host: '127.0.0.1', port: ${name}.server.address().port, agent: false, signal }, resolve).on('error', reject));
  afterAll(() => { ${name}.server.closeAllConnections(); ${name}.server.close(); });`;
const imports = `import http from 'node:http'; import { EventEmitter, once } from 'node:events'; import * as node from 'node:test';`;

describe('A check in a callback that other code created', async () => {
  const { results, report, summary, traced } = await runSpecs(`${imports}
${server('top')} ${server('hooked')} ${server('lazily')}
const swallow = (work) => { try { work(); } catch {} };
const verifyPost = (request) => should(request.method).equal('POST');
await top.start();
beforeAll(() => hooked.start());

const replies = new EventEmitter();
let connection, made = 0;
afterAll(() => clearInterval(connection));
function query(callback) {
  connection ??= setInterval(() => replies.emit('reply'), 5);
  replies.once('reply', callback);
}
const id = lazy(() => ++made);

specify('top level, swallowed', async () => {
  top.handle = () => swallow(() => should('top').equal('swallowed'));
  await top.ask();
});
specify('top level, thrown', () => {
  top.handle = () => should('top').equal('thrown');
  return top.ask();
});
specify('top level, right', async () => {
  top.handle = (request) => should(request.url).equal('/');
  await top.ask();
});
context('hooked', () => {
  teardown((t) => trace(t.name + ' aborted: ' + t.signal.aborted));
  specify('beforeAll, thrown', (t) => {
    hooked.handle = () => should('hooked').equal('thrown');
    return hooked.ask(t.signal);
  });
  specify('beforeAll, an error', () => {
    hooked.handle = () => null.name;
    return hooked.ask();
  });
  specify('beforeAll, in a subtest', (t) => t.test('the subtest', () => {
    hooked.handle = () => should('hooked').equal('subtest');
    return hooked.ask();
  }));
});
specify('starts a server', async () => { await lazily.start(); should(1).equal(1); });
specify('an earlier spec, by a helper', () => {
  lazily.handle = verifyPost;
  return lazily.ask();
});
specify.each([1, 2])('pooled row %d', async (row) => {
  should(await new Promise((resolve) => query(() => resolve(id())))).equal(row);
});
specify('pooled, after an await', (t, done) => {
  query(async () => {
    await null;
    should.soft('pooled').equal('soft');
    done();
  });
});
specify('last', () => should(1).equal(1));`);
  const messageOf = (title) => results[title].error?.message;

  it('fails the running spec if the top level created it', () => {
    assert.match(messageOf('top level, swallowed'), /^expected 'top' to equal 'swallowed'\n.*swal/);
    assert.equal(messageOf('top level, thrown'), "expected 'top' to equal 'thrown'");
    assert.match(report, /^- top level, right$/m);
  });

  it('fails the running spec at once if a beforeAll created it, as does any other error', () => {
    assert.equal(messageOf('beforeAll, thrown'), "expected 'hooked' to equal 'thrown'");
    assert.equal(results['beforeAll, an error'].error.name, 'TypeError');
    assert.equal(messageOf('the subtest'), "expected 'hooked' to equal 'subtest'");
    assert.equal(traced[0], 'beforeAll, thrown aborted: true');
  });

  it('belongs to the running spec, with its lazy values, if an earlier spec created it', () => {
    assert.equal(messageOf('an earlier spec, by a helper'), "expected 'GET' to equal 'POST'");
    assert.equal(results['pooled row 2'].status, 'pass');
    assert.equal(messageOf('pooled, after an await'), "expected 'pooled' to equal 'soft'");
  });

  it('is counted once', () => {
    assert.equal(summary, '13 specifications (11 requirements), 6 failures, 1 error');
  });
});

describe('Late work, while another spec is running', async () => {
  const { results, report, summary } = await runSpecs(`${imports}
let arrived;
const all = new Promise((resolve) => { let left = 6; arrived = () => --left || setTimeout(resolve, 20); });
const signals = new EventEmitter();
const started = () => once(signals, 'start');
async function verifyLater() { await started(); arrived(); should('helper').equal('late'); }
const later = (work) => started().then(() => setTimeout(() => { arrived(); work(); }));

specify('timer', () => {
  later(() => should('timer').equal('late'));
});
specify('interval', () => {
  started().then(() => {
    const timer = setInterval(() => { clearInterval(timer); arrived(); should('interval').equal('late'); });
  });
});
specify('flat', () => {
started().then(() => {
const timer = setInterval(() => { clearInterval(timer); arrived(); should('flat').equal('late'); });
});
});
specify('helper', () => { verifyLater(); });
node.test('plain', () => { later(() => should('plain').equal('late')); });
specify('neighbour', async () => { signals.emit('start'); await all; should(1).equal(1); });
await started();
try { should('the file').equal('loaded'); } catch {}
arrived();`);

  it('is blamed on the spec that left it, once', () => {
    for (const title of ['timer', 'interval', 'flat', 'helper']) {
      assert.match(report, new RegExp(`\\) .*${title}\\n +expected '${title}' to equal 'late'`));
      assert.equal(count(report, `expected '${title}'`), 1);
    }
    assert.match(summary, /, 5 failures$/);
  });

  it('spares the running spec, also if a plain test or the top level left it', () => {
    assert.equal(results.neighbour.status, 'pass');
    assert.match(report, /expected 'plain' to equal 'late'/);
  });
});

describe('A plain test beside a running spec', () => {
  it('keeps its own checks and errors', async () => {
    const { results, summary } = await runSpecs(`${imports}
      let finish, begin;
      const finished = new Promise((resolve) => (finish = resolve));
      const begun = new Promise((resolve) => (begin = resolve));
      const breakLater = async () => { await new Promise((resolve) => begun.then(resolve)); null.name; };
      node.test('leaves work', () => { breakLater(); });
      context('c', { concurrency: true }, () => {
        specify('spec', async () => { begin(); await finished; await sleep(20); should(1).equal(1); });
        node.test('plain', async () => {
          await begun;
          try { should(1).equal(2); } catch {}
          finish();
        });
      });`);
    assert.deepEqual([results.spec.status, results.plain.status], ['pass', 'pass']);
    assert.match(summary, /, 0 failures, 1 error$/);
  });
});

describe('A failure that could be reported in two ways', { concurrency: 2 }, () => {
  it('is reported once when an async callback was not awaited', async () => {
    const source = `specify('s', () => { [4, 3].forEach(async (n) => should(n).equal(5)); });`;
    const [{ summary }, { stdout }] = await Promise.all([runSpecs(source), runUnderNode(source)]);
    assert.equal(summary, '1 specification (2 requirements), 1 failure');
    assert.doesNotMatch(stdout, /asynchronous activity/);
  });

  it('still fails the run if the same check passed afterwards', async () => {
    const { summary, code } = await runSpecs(
      `specify('s', () => { [4, 5].forEach(async (n) => should(n).equal(5)); });`,
    );
    assert.match(summary, /, 1 failure$/);
    assert.equal(code, 1);
  });

  it('is reported once from t.after, whether it is thrown or swallowed', async () => {
    const { summary, report } = await runSpecs(`
      specify('thrown', (t) => { t.after(() => should('thrown').equal('')); });
      specify('swallowed', (t) => { t.after(() => { try { should('swallowed').equal(''); } catch {} }); });`);
    assert.match(report, /expected 'thrown'[^]*expected 'swallowed'/);
    assert.equal(summary, '2 specifications (2 requirements), 2 failures');
  });

  it("is reported once when Testing Library's waitFor gives up", async () => {
    const { results, summary } = await runSpecs(
      `import { JSDOM } from 'jsdom'; import { waitFor } from '@testing-library/dom';
      const container = new JSDOM('<p>waiting</p>').window.document.body;
      const options = { container, interval: 1, timeout: 100 };
      let tries = 0;
      specify('same', () => waitFor(() => should(container.textContent).equal('done'), options));
      specify('changing', () => waitFor(() => should(++tries).equal(0), options));
      specify('meant', () => should(waitFor(() => should(1).equal(2), options)).reject(/to equal 2/));`,
      { packages: ['jsdom', '@testing-library/dom'] },
    );
    assert.match(results.same.error.message, /^expected 'waiting' to equal 'done'/);
    assert.match(results.changing.error.message, /^expected \d+ to equal 0/);
    assert.match(summary, /, 2 failures$/);
  });
});

describe('A spec or hook that would wait for ever', async () => {
  const { results, report, traced } = await runSpecs(`
    context('c', () => {
      teardown((t) => trace(t.name));
      specify('never ticks', async (t) => { t.mock.timers.enable({ apis: ['setTimeout'] }); await new Promise((resolve) => setTimeout(resolve, 10)); });
      specify('timed', { timeout: 50 }, (t, done) => {});
      specify('unref', () => new Promise((resolve) => AbortSignal.timeout(20).addEventListener('abort', resolve)));
    });
    context('stuck', () => { beforeAll((_, done) => {}); specify('unreached', () => {}); });
    context('thrown', () => { beforeAll((_, done) => { setTimeout(() => { should('hook').equal(''); done(); }); }); specify('unreached too', () => {}); });
    specify('next', () => should(1).equal(1));`);

  it('fails when nothing is left to run, and the file goes on', () => {
    assert.match(results['never ticks'].error.message, /^the spec waits for something that can/);
    assert.match(results.stuck.error.message, /beforeAll waits for something that can never/);
    assert.deepEqual(traced, ['never ticks', 'timed', 'unref']);
    assert.equal(results.next.status, 'pass');
  });

  it("is left to its timeout if it has one, and may wait for an unref'd timer", () => {
    assert.match(results.timed.error.message, /timed out after 50ms/);
    assert.equal(results.unref.status, 'pass');
  });

  it('fails with the error that kept it from calling done', () => {
    assert.equal(count(report, "expected 'hook' to equal ''"), 1);
    assert.match(results.thrown.error.message, /^in beforeAll: expected 'hook'/);
  });
});

describe('The end of a file', { concurrency: 2 }, () => {
  it('runs afterAll after the specs that follow a top-level await', async () => {
    const { traced, code } = await runSpecs(
      `import './hooks.js';
      specify('first', () => trace('first'));
      await sleep(50);
      context('c', () => specify('second', async () => { await sleep(20); trace('second'); }));
      await sleep(50);
      specify('third', () => trace('third'));`,
      {
        files: {
          'hooks.js': `import { appendFileSync } from 'node:fs'; import { afterAll } from 'specdox';
            afterAll(() => appendFileSync('trace', 'afterAll\\n'));`,
        },
      },
    );
    assert.deepEqual([code, ...traced], [0, 'first', 'second', 'third', 'afterAll']);
  });

  it('names the spec that left process.exitCode set', async () => {
    const { report, code } = await runSpecs(`
      specify('restores', (t) => { process.exitCode = 2; t.after(() => { process.exitCode = undefined; }); });
      specify('guilty', () => { process.exitCode = 1; should(1).equal(1); });
      specify('innocent', () => should(1).equal(1));`);
    assert.match(report, /guilty\n +process\.exitCode was left at 1/);
    assert.equal(code, 1);
  });

  it('passes if a hook has set process.exitCode back', async () => {
    const { code } = await runSpecs(
      `afterAll(() => { process.exitCode = undefined; }); specify('s', () => { process.exitCode = 3; });`,
    );
    assert.equal(code, 0);
  });

  it('is red under any reporter if the process exits with results unwritten', async () => {
    const { stdout, code } = await runUnderNode(
      `afterAll(() => process.exit(0)); context('c', () => { afterAll(() => process.exit(0)); specify('s', () => should(1).equal(2)); });`,
    );
    assert.match(stdout, /process\.exit\(0\) was called before the results had been written/);
    assert.equal(code, 1);
  });
});
