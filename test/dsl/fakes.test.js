import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { prelude, runSpecs } from '../support/specs.js';

const head = `import sinon from 'sinon'; import fs from 'node:fs'; import * as node from 'node:test';
  const { setTimeout: realTimeout } = globalThis;
  const wait = () => new Promise((resolve) => realTimeout(resolve, 5));
  const three = (check = () => {}) => {
    specify('one', async () => { await wait(); check(); should(1).equal(1); });
    specify('two', async () => { await wait(); should(1).equal(2); });
    specify('three', async () => { await wait(); check(); should(1).equal(1); });
  };
  const isFake = () => { if (!process.nextTick.clock) throw new Error('the fake is gone'); };`;

const cases = {
  "sinon's clock for each spec": `let clock;
    setup(() => { clock = sinon.useFakeTimers(); }); teardown(() => clock.restore()); three(isFake);`,
  "sinon's clock for a context": `context('c', () => { let clock;
    beforeAll(() => { clock = sinon.useFakeTimers(); }); afterAll(() => clock.restore()); three(isFake); });`,
  "sinon's clock from the top of the file, never restored": `sinon.useFakeTimers(); three(isFake);`,
  "sinon's clock among concurrent specs": `context('c', { concurrency: true }, () => {
    beforeAll(() => { sinon.useFakeTimers(); }); three(isFake); });`,
  "sinon's clock from a plain hook": `let clock; node.describe('d', () => { specify('one', () => should(1).equal(1)); });
    node.describe('e', () => { node.beforeEach(() => { clock = sinon.useFakeTimers(); }); node.afterEach(() => clock.restore());
    specify('two', async () => { await wait(); should(1).equal(2); }); specify('three', () => { isFake(); should(1).equal(1); }); });`,
  "sinon's clock in a plain test that comes first": `
    await node.test('one', async () => { const clock = sinon.useFakeTimers(); await wait(); clock.restore(); should(1).equal(1); });
    specify('two', () => should(1).equal(2)); specify('three', () => should(1).equal(1));`,
  'a stub of stdout.write for each spec': `let stub;
    setup((t) => { stub = t.mock.method(process.stdout, 'write', () => true); });
    three(() => { if (stub.mock.callCount() > 0) throw new Error('the stub saw the results'); });`,
  'a stub of stdout.write that is never restored': `sinon.stub(process.stdout, 'write'); three();`,
  'a toJSON on every array and object': `Object.prototype.toJSON = () => 'x'; three();`,
  'a formatter of stacks that gives no text': `Error.prepareStackTrace = (_, sites) => sites; three();`,
  'stubs of fs': `beforeAll(() => { for (const name of ['readFileSync', 'writeSync', 'openSync']) sinon.stub(fs, name).throws(); }); three();`,
};

describe('Under node --test, every result arrives', { concurrency: 2 }, () => {
  for (const [name, source] of Object.entries(cases)) {
    it(`with ${name}`, async () => {
      const { summary, results, code } = await runSpecs(head + source, { packages: ['sinon'] });
      assert.equal(summary, '3 specifications (3 requirements), 1 failure');
      assert.equal(results.two.error.message, 'expected 1 to equal 2');
      assert.equal(code, 1);
    });
  }

  it('or else the file is red, with the cause', async () => {
    // A reporter that waits for a timer is still at work when the next spec fakes nextTick.
    const { code, stderr } = await project(
      {
        'slow.js': `const { setTimeout } = globalThis;
          export default async function* (events) {
            for await (const { type } of events) yield await new Promise((resolve) => setTimeout(resolve, 1, type));
          }`,
        'a.js': `${prelude} ${head} specify('s', async () => { sinon.useFakeTimers({ toFake: ['nextTick'] }); await wait(); });`,
      },
      { packages: ['sinon'] },
    ).node(['--test-reporter=./slow.js', 'a.js']);
    assert.match(
      stderr,
      /could not write all the results of this file.*process\.nextTick is faked/,
    );
    assert.equal(code, 1);
  });

  it('and a timeout keeps to the real clock, though the file fakes it as it loads', async () => {
    const { results } = await runSpecs(
      // Only sinon's CommonJS build fakes node:timers too.
      `import { createRequire } from 'node:module';
      const clock = createRequire(import.meta.url)('sinon').useFakeTimers();
      specify('ticks', { timeout: 60000 }, async () => { await clock.tickAsync(120000); });`,
      { packages: ['sinon'] },
    );
    assert.equal(results.ticks.status, 'pass');
  });

  it("with sinon's clock around subtests, and more results than a pipe holds", async () => {
    const { summary, code } = await runSpecs(
      `${head} specify('parent', async (t) => {
        await t.test('first', () => should(1).equal(1));
        const clock = sinon.useFakeTimers();
        for (let n = 0; n < 500; n++) await t.test('sub ' + n, () => should(n).equal(n));
        await wait();
        await clock.tickAsync(5);
        clock.restore();
      });`,
      { packages: ['sinon'] },
    );
    assert.match(summary, /^50\d specifications \(501 requirements\), 0 failures$/);
    assert.equal(code, 0);
  });
});
