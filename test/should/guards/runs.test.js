import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../../support/project.js';
import { prelude, runSpecs, runUnderNode } from '../../support/specs.js';

const neighbour = `specify('neighbour', async () => { await sleep(40); should(1).equal(1); });`;
const plain = (body) =>
  `import { test } from 'node:test'; test('plain', async () => { ${body}; }); ${neighbour}`;

describe('A mistake that no running spec can be failed for', { concurrency: 2 }, () => {
  const cases = {
    'a check in a timer': [
      `specify('guilty', () => { setTimeout(() => should(1).equal(2), 5); }); ${neighbour}`,
      /guilty[^]*expected 1 to equal 2/,
    ],
    'a check in forEach(async …)': [
      `specify('guilty', () => { [1].forEach(async (n) => should(await n).equal(2)); }); ${neighbour}`,
      /guilty[^]*expected 1 to equal 2/,
    ],
    'a late check that is swallowed': [
      `specify('guilty', () => { setTimeout(() => { try { should(1).equal(2); } catch {} }, 5); }); ${neighbour}`,
      /guilty[^]*after its spec had ended/,
    ],
    'a late soft check': [
      `specify('guilty', () => { setTimeout(() => should.soft(1).equal(2), 5); }); ${neighbour}`,
      /guilty[^]*expected 1 to equal 2/,
    ],
    'an unfinished chain in a plain test': [
      plain('should(true).be.true'),
      /write \.be\.true\(\)[^]*a\.spec\.js:1:/,
    ],
    'an unawaited failure in a plain test': [
      plain('should(sleep(5, 1)).resolve(2)'),
      /to resolve to 2/,
    ],
    'a check that never settles in a plain test': [
      plain('should(new Promise(() => {})).resolve()'),
      /write await/,
    ],
    'a soft failure in a plain test': [plain('should.soft(1).equal(2)'), /expected 1 to equal 2/],
    'an unfinished chain in the body of a context': [
      `context('c', () => { should(1).be.true; ${neighbour} });`,
      /never called/,
    ],
    'a context whose body throws': [
      `context('c', () => { throw new Error('no ' + 'specs'); }); ${neighbour}`,
      /no specs/,
    ],
    'a context whose body rejects': [
      `context('c', async () => { await null; throw new Error('no ' + 'specs'); }); ${neighbour}`,
      /no specs/,
    ],
    'process.exit(0) in a spec': [
      `specify('guilty', () => process.exit(0)); ${neighbour}`,
      /process\.exit\(0\) was called with 2 specs still to finish/,
    ],
    'process.exit(0) in a hook': [
      `context('c', () => { afterAll(() => process.exit(0)); specify('s', () => {}); }); ${neighbour}`,
      /with 1 spec still/,
    ],
    'process.exit(0) below the specs': [`${neighbour} process.exit(0);`, /with 1 spec still/],
    'process.exit as a callback': [
      `specify('guilty', async () => { setTimeout(process.exit, 1, 0); await sleep(40); });`,
      /process\.exit\(0\)/,
    ],
  };

  for (const [name, [source, message]] of Object.entries(cases)) {
    it(`fails the run under any reporter, and spares the neighbour: ${name}`, async () => {
      const [ours, nodes] = await Promise.all([
        runSpecs(source),
        runUnderNode(source, { args: ['--test-force-exit'] }),
      ]);
      assert.match(ours.report, message);
      assert.doesNotMatch(ours.summary, /0 failures$/);
      assert.equal(ours.results.neighbour?.status ?? 'pass', 'pass');
      assert.match(nodes.stdout, message);
      assert.deepEqual([ours.code, nodes.code], [1, 1]);
    });
  }

  it("is in node's own report, last of many results, under --test-force-exit", async () => {
    const source = `for (let n = 1; n <= 1500; n++) specify('spec ' + n, () => should(n).be.below(1500));`;
    const { stdout } = await runUnderNode(source, { reporter: 'tap', args: ['--test-force-exit'] });
    assert.match(stdout, /^not ok 1500 - spec 1500$[^]*^# tests 1500$/m);
  });

  it("leaves a failed context in node's own report", async () => {
    const { stdout } = await runUnderNode(`context('Broken', () => { throw new Error(); });`, {
      reporter: 'tap',
    });
    assert.match(stdout, /^not ok \d - Broken$/m);
  });

  it('is not seen in process.exit(0) once every spec has finished', async () => {
    const { code } = await runUnderNode(
      `specify('s', () => should(1).equal(1)); afterAll(() => { setImmediate(process.exit, 0); });`,
    );
    assert.equal(code, 0);
  });
});

describe('The chain outside any test', () => {
  it('throws as in a spec, and lets a program catch the failure', async () => {
    const source = `${prelude} try { should(1).equal(2); } catch ({ message }) { console.log(message); }`;
    const { code, stdout, stderr } = await project({ 'a.js': source }).node(['a.js']);
    assert.deepEqual([code, stdout, stderr], [0, 'expected 1 to equal 2\n', '']);
  });

  it('fails the process for an unfinished chain', async () => {
    const { code, stderr } = await project({
      'a.js': `${prelude}\nshould(1).be.true; process.exit(0);`,
    }).node(['a.js']);
    assert.match(
      stderr,
      /^specdox: UsageError: should\(…\)\.be\.true was never called.*\nspecdox: at .*a\.js:2:1\n$/,
    );
    assert.equal(code, 1);
  });
});
