// Suites with what mocha 11 makes of them: its passed, failed and pending counts, and the words that
// the suite gave to `log`, in order. They run as CommonJS, and `assert` and `log` are in scope.
export const prelude = `const assert = require('node:assert');
const logged = [];
const log = (...words) => void logged.push(...words);
process.on('exit', () => require('node:fs').writeFileSync(__filename + '.log', logged.join(' ')));`;

export const conventions = {
  'runs the tests of a suite before its nested suites, but their bodies at once': {
    source: `
      describe('outer', () => {
        for (var i of [1, 2]) describe('inner', () => { const own = i; it('x', () => log('inner' + own)); });
        it('x', () => log('outer'));
      });
      specify('x', () => log('root'));`,
    counts: [4, 0, 0],
    log: 'root outer inner1 inner2',
  },
  'runs root hooks and titled hooks in order, wherever they are written': {
    source: `
      context('a', () => {
        it('x', () => log('x'));
        after('titled', () => log('after'));
        afterEach('one', () => log('down1'));
        afterEach(() => log('down2'));
        beforeEach('titled', () => log('up'));
        before('titled', () => log('before'));
      });
      after(() => log('AFTER'));
      afterEach(() => log('DOWN'));
      beforeEach(() => log('UP'));
      before((done) => setTimeout(() => done(log('BEFORE')), 5));`,
    counts: [1, 0, 0],
    log: 'BEFORE before UP up x down1 down2 DOWN after AFTER',
  },
  'shares this down the suites, and never up or across': {
    source: `
      before(function () { this.a = 'root'; });
      describe('one', function () {
        this.ctx.c = 'ctx';
        beforeEach(function () { this.b = 'one'; });
        describe('inner', () => it('x', function () { log(this.a, this.b, this.c); this.b = 'own'; }));
        after(function () { log(this.b); });
      });
      describe('two', () => it('x', function () { log(String(this.b)); }));`,
    counts: [2, 0, 0],
    log: 'root one ctx one undefined',
  },
  'tells tests and hooks about the test': {
    source: `
      describe('a', function () {
        log(this.title, this.parent.root);
        before(function () { log(this.currentTest.title); });
        beforeEach(function () { log(this.test.type, String(this.currentTest.state)); });
        afterEach(function () { log(this.currentTest.state, String(this.currentTest.err?.message)); });
        it('b', function () { log(this.test.fullTitle(), this.test.file === __filename, String(this.currentTest)); });
        it('c', () => { throw new Error('boom'); });
        it('d', function () { this.skip(); });
      });`,
    counts: [1, 1, 1],
    log: 'a true b hook undefined a b true undefined passed undefined hook undefined failed boom hook undefined pending undefined',
  },
  'ends a test when it calls done, or when its promise settles': {
    source: `
      it('passes', (done) => { setTimeout(() => done(log('late')), 5); });
      it('passes', (done) => done(null));
      it('passes', () => ({ then: (resolve) => setTimeout(() => resolve(log('thenable'))) }));
      it('passes', async (done) => done());
      it('passes', (done) => { done(); throw new Error('too late'); });
      it('fails', (done) => { setTimeout(done, 1, new Error('boom')); });
      it('fails', (done) => done('text'));
      it('fails', () => Promise.reject());
      it('fails', () => { throw undefined; });
      it('fails', async (done) => { await null; done(); });
      it('fails', async (done) => { throw new Error('boom'); });`,
    counts: [5, 6, 0],
    log: 'late thenable',
  },
  'counts a second call of done as a failure of its own': {
    source: `it('x', (done) => { done(); done(); done(); }); it('y', () => {});`,
    counts: [2, 1, 0],
  },
  'lists pending and skipped tests, and runs no hook for them': {
    source: `
      beforeEach(() => log('up'));
      it('a'); it('b', false); xit('c', () => log('c')); it.skip('d'); xspecify('e');
      xdescribe('f', () => { before(() => log('f')); context('g', () => it('h', () => log('h'))); });
      xcontext('i');
      describe('no tests', () => { before(() => log('before')); after(() => log('after')); });`,
    counts: [0, 0, 6],
  },
  'skips a test from inside it, at any time': {
    source: `
      afterEach(() => log('down'));
      it('a', function () { this.skip(); log('never'); });
      it('b', async function () { await null; this.skip(); });
      it('c', function (done) { setTimeout(() => { this.skip(); log('never'); }); });
      it('d', () => log('d'));`,
    counts: [1, 0, 3],
    log: 'down down down d down',
  },
  'skips a whole suite from before, and one test from beforeEach': {
    source: `
      describe('all', () => {
        before(function () { this.skip(); });
        before(() => log('never'));
        after(() => log('after'));
        it('a', () => log('never'));
        describe('inner', () => { before(() => log('never')); after(() => log('never')); it('b', () => log('never')); });
      });
      describe('each', () => {
        beforeEach(function () { if (this.currentTest.title === 'c') this.skip(); });
        afterEach(() => log('outer'));
        describe('inner', () => {
          afterEach(() => log('inner'));
          it('c', () => log('never'));
          it('d', () => log('d'));
        });
      });
      describe('after', () => { it('e', () => {}); after(function () { this.skip(); }); });`,
    counts: [2, 1, 3],
    log: 'after outer d inner outer',
  },
  'inherits its limits, which start at two seconds': {
    source: `
      const limits = function () { log(this.timeout(), this.slow(), this.retries()); };
      it('a', limits);
      describe('b', function () {
        this.timeout('3s').slow(10).retries(1);
        before(function () { log(this.timeout()); this.timeout(9000); });
        it('c', limits).timeout(Infinity);
        describe('d', () => it('e', limits));
      });
      describe('f', () => it('g', limits)).timeout(4000);`,
    counts: [4, 0, 0],
    log: '2000 75 -1 3000 0 10 1 3000 10 1 4000 75 -1',
  },
  'times a test out by a limit that it may change as it runs': {
    source: `
      describe('a', function () {
        this.timeout(1);
        it('fails', (done) => {});
        it('fails', () => new Promise(() => {}));
        it('fails', () => { for (const end = Date.now() + 10; Date.now() < end; ); });
        it('fails', function (done) { setImmediate(() => this.timeout(1)); }).timeout(1e6);
        it('passes', function (done) { this.timeout(0); setTimeout(done, 20); });
        it('passes', async function () { await null; this.timeout(1e6); await new Promise((go) => setTimeout(go, 20)); });
      });`,
    counts: [2, 4, 0],
  },
  'retries a failed test with its each-hooks, but never a failed hook': {
    source: `
      describe('a', function () {
        this.retries(2);
        beforeEach(function () { log('up' + this.currentTest.currentRetry()); });
        afterEach(function () { log(String(this.currentTest.state)); });
        it('passes', function () { assert.equal(this.test.currentRetry(), 1); });
        it('fails', function () { this.retries(1); throw new Error('boom'); });
        describe('b', () => { beforeEach(() => assert.fail()); it('x', () => log('never')); });
      });`,
    counts: [1, 2, 0],
    log: 'up0 undefined up1 passed up0 undefined up1 failed up0 undefined',
  },
  'ends a suite at a failed beforeEach, and counts that once': {
    source: `
      describe('a', () => {
        beforeEach(function () { assert.notEqual(this.currentTest.title, 'second'); });
        afterEach(() => log('outer'));
        after(() => log('after-a'));
        it('first', () => {});
        describe('b', () => {
          afterEach(() => log('never'));
          after(() => log('after-b'));
          it('second', () => log('never')); it('third', () => log('never')); it('pending');
        });
        describe('c', () => { before(() => log('never')); after(() => log('never')); it('x', () => log('never')); });
        describe.skip('d', () => it('x'));
      });
      describe('next', () => it('x', () => log('next')));`,
    counts: [2, 1, 0],
    log: 'outer outer after-b after-a next',
  },
  'ends a suite at a failed afterEach, and leaves the test its result': {
    source: `
      afterEach(() => log('root'));
      for (const body of [() => {}, () => assert.fail()]) describe('a', () => {
        afterEach(async () => assert.fail());
        afterEach(() => log('never'));
        it('first', body); it('second', () => log('never'));
      });`,
    counts: [1, 3, 0],
    log: 'root root',
  },
  'counts a failed before and a failed after once each': {
    source: `
      describe('a', () => {
        before(() => assert.fail());
        before(() => log('never'));
        after(() => assert.fail(log('after')));
        after(() => log('never'));
        it('x', () => log('never')); it.skip('y');
      });
      describe('b', () => { before(function (done) { this.timeout(1); }); it('x', () => log('never')); });
      describe('c', () => it('x', () => {}));
      after(() => assert.fail());`,
    counts: [1, 4, 0],
    log: 'after',
  },
  'runs nothing after a failed root before': {
    source: `
      before('titled', () => assert.fail());
      it('x', () => log('never'));
      describe('a', () => { after(() => log('never')); it('x', () => log('never')); });
      after(() => log('after'));`,
    counts: [0, 1, 0],
    log: 'after',
  },
  'blames an uncaught error on the running test or hook, whoever started the work': {
    source: `
      describe('a', () => {
        let job, timer;
        before(() => { timer = setInterval(() => { const due = job; job = undefined; due?.(); }, 1); });
        after(() => clearInterval(timer));
        it('fails', (done) => { job = () => assert.fail(); }).timeout(0);
        it('passes', (done) => { job = done; });
        describe('b', () => { before((done) => { setTimeout(() => assert.fail()); }); it('x', () => log('never')); });
      });`,
    counts: [1, 2, 0],
  },
  'fails nothing for an unhandled rejection': {
    source: `
      it('a', () => { Promise.reject(new Error('boom')); });
      it('b', (done) => { Promise.reject(new Error('boom')); setTimeout(done, 5); });`,
    counts: [2, 0, 0],
  },
  'keeps a fake process.nextTick from test to test, and loses no result to it': {
    source: `
      before(() => { process.nextTick = function fake() {}; });
      it('a', () => log(process.nextTick.name));
      describe('b', () => it('c', async () => log(process.nextTick.name)));`,
    counts: [2, 0, 0],
    log: 'fake fake',
  },
  'keeps a stub of stdout.write from test to test, and loses no result to it': {
    source: `
      describe('a', () => {
        const { write } = process.stdout;
        before(() => { process.stdout.write = function stub() { return true; }; });
        after(() => { process.stdout.write = write; });
        for (const title of 'bc') it(title, () => log(process.stdout.write.name));
      });
      describe('d', () => it('e', () => log(process.stdout.write.name === 'stub')));`,
    counts: [3, 0, 0],
    log: 'stub stub false',
  },
  'lets a test take the one listener for uncaught errors off': {
    source: `
      it('x', (done) => {
        const listeners = process.listeners('uncaughtException');
        log(listeners.length);
        process.off('uncaughtException', listeners[0]).once('uncaughtException', () => {
          process.on('uncaughtException', listeners[0]);
          done();
        });
        setTimeout(() => assert.fail());
      });`,
    counts: [1, 0, 0],
    log: '1',
  },
  'lets the event loop turn between tests, even when timers are faked': {
    source: `
      it('a', () => { setImmediate(log, 'immediate'); });
      it('b', () => { log('b'); globalThis.setImmediate = globalThis.setTimeout = () => {}; });
      it('c', (done) => {}).timeout(1);`,
    counts: [2, 1, 0],
    log: 'immediate b',
  },
  'gives to the top level what a running test or hook defines': {
    source: `
      describe('a', () => {
        before(() => { describe('made', () => it('x', () => log('made'))); });
        it('x', () => { after(() => log('after')); it('ignored', () => log('never')); });
      });
      describe('b', () => it('x', () => log('b')));`,
    counts: [3, 0, 0],
    log: 'b made after',
  },
  'ends a suite that bails at its first failure': {
    source: `
      describe('a', function () {
        this.bail(true);
        this.afterAll(() => log('after'));
        it('x', () => assert.fail()); it('y', () => log('never'));
      });
      describe('b', () => it('x', () => log('b')));`,
    counts: [1, 1, 0],
    log: 'after b',
  },
};
