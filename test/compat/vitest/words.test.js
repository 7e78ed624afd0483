import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { agreed, assertOnlyMarkedFail, major, vitestProject } from './support.js';

const since = (release, source) => (major >= release ? source : '');
const until = (release, source) => (major <= release ? source : '');

const modifiers = `
import { describe, expect, it, test } from 'vitest';
const never = () => { throw new Error('ran'); };
test.skip('skip', never);
test.todo('todo');
test.fails('fails', never);
test.fails('fails but passes FAILS', () => {});
test.skipIf(true)('skipIf', never);
test.skipIf(0).concurrent('skipIf not', () => {});
test.runIf(false)('runIf', never);
test('option', { skip: true }, never);
test('skips itself', (context) => { context.skip(); never(); });
describe.skip('skipped', () => { it('inner', never); it.todo('still todo'); });
describe.todo('a suite to do');
describe(class Shop {}, () => { it(function named() {}, () => {}); });
describe('late', async () => { await null; it('defined after an await', () => {}); });
test.each([[1, 'a'], [2.5, { b: [1] }]])('each %d %s %#', (n, _, third) => { expect([typeof n, third]).toEqual(['number', undefined]); });
test.each([{ a: 'x', b: { c: 1 } }, { a: 'y'.repeat(60) }])('each $a $b.c %%', ({ a }) => { expect(a).toBeTypeOf('string'); });
test.each([null, [1, 2], 'z'])('mixed %j', (row) => { expect(row).not.toBe(1); });
test.each\`
  a    | b
  \${1} | \${'two'}
\`('template $a $b', ({ a }) => { expect(a).toBe(1); });
test.skip.each([1])('skipped row %i', never);
describe.each([[1, 2]])('rows %i %i', (a, b) => { it('gets them', () => { expect(a + b).toBe(3); }); });
${since(2, `test.for([[1, 2]])('for %i', (row, { task }) => { expect([row, task.name]).toEqual([[1, 2], 'for 1']); });`)}
const { createTaskCollector, getCurrentSuite } = (await import('vitest')).TestRunner ?? await import(['vitest', 'suite'].join('/'));
createTaskCollector(function (name, handler) { getCurrentSuite().task(name, { ...this, handler }); })('custom FAILS', never);
let tries = 0, rounds = 0;
test('retry', { retry: 2 }, () => { expect(++tries).toBe(3); });
test('repeats', { repeats: 2 }, () => { rounds++; });
test('has repeated', () => { expect(rounds).toBe(3); });
test('timeout FAILS', () => new Promise(() => {}), 20);
describe('limited', { timeout: 20 }, () => { it('inherits FAILS', () => new Promise(() => {})); });
describe.concurrent('together', () => {
  let release, isOver = false;
  const gate = new Promise((resolve) => { release = resolve; });
  it('waits', async ({ expect }) => { expect.assertions(1); await gate; expect(isOver = true).toBe(true); });
  it('releases', () => { release(); });
  it${until(4, '.sequential')}('follows', ${since(5, '{ concurrent: false }, ')}() => { expect(isOver).toBe(true); });
});
test('done FAILS', (done) => { done(); });
test('exit', () => { expect(() => process.exit(3)).toThrow(/process.exit unexpectedly called with "3"/); });
`;

const hooks = `
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, onTestFailed, onTestFinished } from 'vitest';
const log = [];
const note = (text) => () => { log.push(text); };
describe('order', () => {
  log.push('outer body');
  beforeAll(() => { log.push('all 1'); return note('all 1 cleaned'); });
  afterAll(note('after all 1'));
  afterAll(note('after all 2'));
  beforeEach(() => { log.push('each 1'); return note('each 1 cleaned'); });
  beforeEach((context) => { context.shared = 1; return note('each 2 cleaned'); });
  afterEach(note('after 1'));
  afterEach(({ task }) => { log.push('after 2 ' + task.result.state); });
  describe('inner', () => {
    log.push('inner body');
    afterEach(note('inner after'));
    it('FAILS', ({ shared }) => {
      onTestFinished(note('finished 1'));
      onTestFinished(note('finished 2'));
      onTestFailed(note('failed'));
      throw new Error(String(shared));
    });
  });
  log.push('outer body ends');
});
it('logs the order', () => { expect(log).toMatchSnapshot(); });
describe('a broken beforeEach', () => {
  beforeEach(() => { throw new Error('no'); });
  it('FAILS', () => {});
});
describe('a slow afterEach', () => {
  afterEach(() => new Promise(() => {}), 20);
  it('FAILS', () => {});
});
`;

const checks = `
import { assert, expect, expectTypeOf, test, vi } from 'vitest';
expect.extend({ toBeEven: (n) => ({ pass: n % 2 === 0, message: () => n + ' is odd' }) });
test('asymmetric', () => { expect({ n: 2, s: 'a' }).toEqual({ n: expect.toBeEven(), s: expect.any(String) }); });
test('custom FAILS', () => { expect(1).toBeEven(); });
test('chai', () => { expect([1]).to.have.length(1).and.be.an('array'); expect(true).to.be.true; assert.equal(1, '1'); });
test('chai FAILS', () => { expect(false).to.be.true; });
test('types', () => { expectTypeOf(1).toBeString(); });
test('deep FAILS', () => { expect({ user: { tags: ['a', 'b'] } }).toEqual({ user: { tags: ['a', 'c'] } }); });
test('soft FAILS', () => { expect.soft({ a: 1 }).toEqual({ a: 2 }); expect.soft(3).toBe(4); expect(1).toBe(1); });
test('assertions FAILS', () => { expect.assertions(2); expect(1).toBe(1); });
test('hasAssertions FAILS', () => { expect.hasAssertions(); });
test('caught', () => { try { expect(1).toBe(2); } catch {} });
test('no matcher', () => { expect(1 === 2); });
test('not awaited${since(5, ' FAILS')}', () => { expect(Promise.resolve(1)).resolves.toBe(1); });
test('not awaited and wrong FAILS', () => { expect(new Promise((done) => setTimeout(done, 1, 1))).resolves.toBe(2); });
test('rejects', async () => { await expect(Promise.reject(new Error('x'))).rejects.toThrow('x'); });
${since(2, `test('poll', async () => { let n = 0; expect.assertions(1); await expect.poll(() => ++n, { interval: 1 }).toBe(3); });`)}
test('clock', async () => {
  vi.useFakeTimers({ now: 0 });
  const spy = vi.fn();
  setTimeout(spy, 1000);
  await vi.waitFor(() => { expect(spy).toHaveBeenCalledOnce(); }, { interval: 1, onTimeout: vi.advanceTimersByTime(997), timeout: 4000 });
  expect(Date.now()).toBeLessThan(5000);
});
test('goes on under a clock left faked', () => { expect(vi.isFakeTimers()).toBe(true); });
test('console', () => { const write = vi.spyOn(process.stdout, 'write'); console.log('a'); expect(write).not.toHaveBeenCalled(); });
${since(3, `test('own listener', () => new Promise((resolve) => { process.once('unhandledRejection', resolve); Promise.reject(1); }));`)}
test('stubs', () => {
  vi.stubEnv('VITE_X', 'y').stubGlobal('answer', 42);
  expect([import.meta.env.VITE_X, process.env.VITE_X, answer, import.meta.env.MODE]).toEqual(['y', 'y', 42, 'test']);
  vi.stubEnv('PROD', true);
  expect(import.meta.env.PROD).toBe(true);
});
`;

const fixtures = `
import { afterEach, describe, expect, test as base ${since(4, ', aroundAll, aroundEach')} } from 'vitest';
import { AsyncLocalStorage } from 'node:async_hooks';
const log = [];
const test = base.extend({
  port: 1,
  async db({ port }, use) { log.push('open'); await use({ port }); log.push('close'); },
  user: async ({ db: store, task }, use) => { await use(task.name + store.port); log.push('user gone'); },
  auto: [async ({}, use) => { log.push('auto'); await use(); }, { auto: true }],
  broken: async ({}, use) => { throw new Error('no'); },
});
describe('fixtures', () => {
  afterEach(() => { log.push('afterEach'); });
  test('uses ', ({ user }) => { expect(user).toBe('uses 1'); });
  test('uses none', () => {});
});
base('logs the order', () => { expect(log).toMatchSnapshot(); });
test('broken FAILS', ({ broken }) => {});
test('whole context FAILS', (context) => {});
${since(4, "test.extend({ port: 2 })('replaced', ({ db }) => { expect(db.port).toBe(2); });")}
${since(
  3,
  `
describe('scoped', () => {
  test.scoped({ port: 3 });
  test('has it', ({ db }) => { expect(db.port).toBe(3); });
});
let made = 0;
const perFile = base.extend({ once: [({}, use) => use(++made), { scope: 'file' }] });
perFile.for([1, 2])('once %i', (_, { once }) => { expect(once).toBe(1); });`,
)}
${since(
  4,
  `
const built = base.extend('a', 1).extend('b', ({ a }, { onCleanup }) => { onCleanup(() => { made = 0; }); return a + 1; });
built('builder', ({ b }) => { expect(b).toBe(2); });
describe('around', () => {
  const [outer, inner] = [new AsyncLocalStorage(), new AsyncLocalStorage()];
  aroundAll((run) => outer.run('all', run));
  aroundEach((run, { task }) => inner.run(task.name, run));
  base('stores', () => { expect([outer.getStore(), inner.getStore(), made]).toEqual(['all', 'stores', 0]); });
});`,
)}
`;

const only = `
import { describe, it } from 'vitest';
it('out', () => {});
it.todo('todo');
describe('a', () => { it.only('in', () => {}); it('out', () => {}); });
describe.only('b', () => { it('in', () => {}); it.skip('skip', () => {}); });
`;

describe("vitest's words", () => {
  const made = vitestProject({
    'modifiers.test.js': modifiers,
    'hooks.test.js': hooks,
    'checks.test.js': checks,
    'fixtures.test.js': fixtures,
    'only.test.js': only,
  });
  let run;
  // Our run writes the logs of the hooks as snapshots, which vitest's run must then match.
  before(async () => (run = await agreed(made)));

  it('give each test the title and the result that vitest gives it', () => {
    assertOnlyMarkedFail(run);
    // In vitest 1, a failed `resolves` that nothing awaits is also an unhandled rejection.
    assert.deepEqual(run.broken, major > 1 ? [] : ['checks.test.js']);
  });

  it('show the path to a difference, and the line', () => {
    const [{ differences, place, kind }] = run.spec('deep FAILS').problems;
    assert.match(differences.join(), /user\.tags\[1\]/);
    assert.deepEqual([kind, place.file, place.line], ['failure', 'checks.test.js', 9]);
  });

  it('show every soft failure', () => {
    const { problems, requirements } = run.spec('soft FAILS');
    assert.deepEqual([problems.length, requirements], [2, 3]);
    assert.match(problems[0].differences.join(), /\ba\b/);
  });

  it('give a notice, with its line, for an expect that cannot fail', () => {
    const notices = run.report.notices.join('\n');
    assert.match(notices, /no matcher.*checks\.test\.js:14|checks\.test\.js:14.*no matcher/);
    if (major < 5) assert.match(notices, /awaits.*checks\.test\.js:15|checks\.test\.js:15.*awaits/);
  });

  it('refuse .only under CI, and choose tests by -t, as vitest does', async () => {
    const { results } = await agreed(made, ['only', 'modif', '-t', 'rows.*gets|in$'], {
      env: { CI: '1' },
    });
    assert.ok(results.includes('only.test.js > a > in: failed'));
    assert.ok(results.includes('modifiers.test.js > rows 1 2 > gets them: passed'));
  });
});

describe('A vitest file with a mistake outside its tests', () => {
  it('fails the run, and leaves each test the result that vitest gives it', async () => {
    const header = "import { afterAll, beforeAll, describe, it } from 'vitest';";
    const files = {
      'before-all':
        "describe('a', () => { beforeAll(() => { throw 1; }); it('b', () => {}); }); it('c', () => {});",
      'after-all': "afterAll(() => { throw 1; }); it('a', () => {});",
      describe: "it('a', () => {}); describe('b', () => { throw 1; });",
      'empty-file': '',
      'empty-suite': "describe('a', () => {}); it('b', () => {});",
      rejection:
        "it('a', async () => { Promise.reject(new Error('x')); await new Promise((r) => setTimeout(r)); });",
    };
    const named = Object.entries(files).map(([name, source]) => [
      `${name}.test.js`,
      header + source,
    ]);
    const { broken } = await agreed(vitestProject(Object.fromEntries(named)));
    assert.deepEqual(broken, named.map(([name]) => name).sort());
  });
});
