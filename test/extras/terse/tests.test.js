import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { checkout, runSpec, start } from '../../support/project.js';
import { prelude, runTerse } from './support.js';

const specsIn = ({ children }) =>
  children.flatMap((child) => (child.children ? specsIn(child) : child));

describe('D', { concurrency: 2 }, () => {
  it('runs its body, and then the tests inside it, depth first', async () => {
    const { traced, outline, code } = await runTerse(`
      const step = async () => { await sleep(1); trace(currentTest()); T(1); };
      D('a', async () => {
        D('a1', async () => { D('a1x', step); await step(); });
        await sleep(1);
        D('a2', (state, done) => { step().then(done); });
        D('a3');
        await step();
      });
      D(Map, step);
      D('later');
      trace(String(currentTest()));`);
    assert.deepEqual(traced, ['undefined', 'a', 'a1', 'a1x', 'a2', 'Map']);
    assert.equal(
      outline,
      'a\n  a1\n  - a1x\n- a2\n- a3 (pending)\n\na.spec.js\n- Map\n- later (pending)',
    );
    assert.equal(code, 0);
  });

  it('reports each test at its own line, with its own requirements and notes', async () => {
    const source = `${prelude}
      D('outer', () => {
        T(1); L('in', 'outer');
        D('inner', () => {
          T(1); T(1); F(0);
          D('innermost', () => { L('fail', 3, { a: 'b' }); Eq(1, 1); Eq(1, 2); });
        });
      });`;
    const { stdout } = await runSpec(source, { reporter: 'specdox/json' });
    const specs = specsIn(JSON.parse(stdout).files[0]);
    assert.deepEqual(
      specs.map((spec) => [
        spec.title,
        spec.status,
        spec.place.line,
        spec.requirements,
        spec.notes,
      ]),
      [
        ['innermost', 'failed', 6, 2, ["fail 3 { a: 'b' }"]],
        ['inner', 'passed', 4, 3, []],
        ['outer', 'passed', 2, 1, ['in outer']],
      ],
    );
  });

  it('shares its state with nested tests, but not with insulated or top-level ones', async () => {
    const { summary, report } = await runTerse(`
      D('first', function (state) {
        Id(this, state);
        D('child', (own) => { Id(own, state); Eq(own, { n: 1 }); own.n++; });
        D.insulated('apart', (own) => { Eq(own, {}); own.n = 9; D('inside', (inner) => Id(inner, own)); });
        D('sibling', ({ n }) => Eq(n, 2));
        state.n = 1;
      });
      D('second', (state) => Eq(state, {}));`);
    assert.equal(summary, '6 specifications (7 requirements), 0 failures', report);
  });

  it('still runs the tests that it had defined when its own check failed', async () => {
    const { outline } = await runTerse(`D('outer', () => { D('inner', () => T(1)); T(0); });`);
    assert.equal(outline, 'outer\n- inner\n- outer (FAILED - 1)');
  });

  it('may stand in a context, whose hooks go around it', async () => {
    const { outline, traced } = await runTerse(`
      context('Core', () => {
        setup(() => trace('setup')); teardown(() => trace('teardown'));
        D('outer', () => D('inner', () => { trace('inner'); should(1).equal(1); }));
      });`);
    assert.equal(outline, 'Core\n  outer\n  - inner');
    assert.deepEqual(traced, ['setup', 'inner', 'teardown']);
  });

  it('runs nested tests one at a time, even in a concurrent context', async () => {
    const { traced } = await runTerse(`
      const step = async () => { trace('in ' + currentTest()); await sleep(2); trace('out'); };
      context('Busy', { concurrency: true }, () => D('outer', () => { D('a', step); D('b'); D('c', step); }));`);
    assert.deepEqual(traced, ['in a', 'out', 'in c', 'out']);
  });

  it('lists the nested tests that its timeout kept from running, and cleans up', async () => {
    const { outline, traced, code } = await runTerse(`
      const timer = setInterval(() => {}, 1000);
      context('Slow', { timeout: 500 }, () => D('outer', () => {
        D.afterAll(() => { trace('cleaned'); clearInterval(timer); });
        D('hangs', () => new Promise(() => {}));
        D('waits', () => trace('never'));
      }));`);
    assert.match(outline, /- waits \(not run\)/);
    assert.deepEqual(traced, ['cleaned']);
    assert.equal(code, 1);
  });

  it('passes the terse example', async () => {
    const args = ['--test', '--test-reporter=specdox', 'examples/terse/queue.spec.js'];
    const { stdout, code } = await start(process.execPath, args, { cwd: checkout }).done;
    assert.match(stdout, /\n5 specifications \(9 requirements\), 0 failures\n$/);
    assert.equal(code, 0);
  });
});

const hooks = (name) =>
  ['afterAll', 'afterEach', 'beforeEach', 'beforeAll']
    .map((kind) => `D.${kind}(async () => { await sleep(1); trace('${name} ${kind}'); });`)
    .join('');

describe('The hooks of D', { concurrency: 2 }, () => {
  it('go around the tests directly inside, wherever they are written', async () => {
    const { traced } = await runTerse(`
      D('outer', () => {
        D('one', () => { trace('one'); D('deep', () => trace('deep')); });
        ${hooks('outer')} D.afterEach(() => trace('after ' + currentTest()));
        D('two', () => { trace('two'); ${hooks('unused')} });
      });
      ${hooks('file')}`);
    // prettier-ignore
    assert.deepEqual(traced, [
      'file beforeAll', 'file beforeEach', 'outer beforeAll',
      'outer beforeEach', 'one', 'deep', 'outer afterEach', 'after one',
      'outer beforeEach', 'two', 'outer afterEach', 'after two',
      'outer afterAll', 'file afterEach', 'file afterAll',
    ]);
  });

  it('get the state of the test that they serve', async () => {
    const { summary, report } = await runTerse(`
      D.beforeEach((state) => { state.top = true; });
      D('outer', (outer) => {
        D.beforeAll((state) => { state.all = true; });
        D.beforeEach((state) => { state.each = true; });
        D.afterEach((state) => T(state.done));
        D('shared', (state) => { Eq(state, { top: true, all: true, each: true }); state.done = true; });
        D.insulated('apart', (state) => { Eq(state, { each: true }); state.done = true; });
      });`);
    assert.equal(summary, '3 specifications (4 requirements), 0 failures', report);
  });

  it('clean up after a failure, and no error hides another', async () => {
    const { report, traced } = await runTerse(`
      D('outer', () => {
        D.beforeEach(() => { if (currentTest() === 'unready') throw new Error('in before'); });
        D.afterEach(() => { throw new Error('in after ' + currentTest()); });
        D.afterEach(() => trace(currentTest()));
        D.afterAll(() => Promise.reject(new Error('at the end')));
        D('unready', () => trace('never'));
        D('wrong', () => Eq(1, 2));
      });`);
    assert.deepEqual(traced, ['unready', 'wrong']);
    assert.match(report, /beforeEach of outer unready\n +in before\n[^]*in after unready\n/);
    assert.match(
      report,
      /expected 1 to equal 2[^]*in after wrong\n[^]*afterAll of outer\n +at the end/,
    );
  });

  it('clean up after a test that an uncaught error ended', async () => {
    const { traced, outline } = await runTerse(`
      D('outer', () => {
        D.afterEach(() => trace('after ' + currentTest()));
        D('hangs', () => new Promise(() => setTimeout(() => { throw new Error('uncaught'); })));
        D('next', () => { trace('next'); T(1); });
      });`);
    assert.deepEqual(traced, ['after hangs', 'next', 'after next']);
    assert.equal(outline, 'outer\n- hangs (ERROR - 1)\n- next');
  });

  it('show a failed beforeAll once, and its tests as not run', async () => {
    const { report, summary, traced, code } = await runTerse(`
      D('outer', () => {
        ${hooks('outer')} D.beforeAll(() => Eq('down', 'up'));
        D('one', () => trace('one')); D('two', () => trace('two'));
      });`);
    assert.deepEqual(traced, ['outer beforeAll', 'outer afterAll']);
    assert.equal(report.match(/expected 'down' to equal 'up'/g).length, 1);
    assert.equal(summary, '3 specifications, 2 not run (1 requirement), 1 failure');
    assert.equal(code, 1);
  });
});

describe('stop', { concurrency: 2 }, () => {
  it('leaves the test, cleans up, and disables the tests not reached', async () => {
    const { outline, summary, traced, code } = await runTerse(`
      ${hooks('file')}
      D('outer', () => {
        ${hooks('outer')}
        D('stops', async () => { T(1); D('own', () => T(0)); await sleep(1); stop(); T(0); });
        D('sibling', () => T(0));
      });
      D('last', () => T(0));`);
    assert.equal(
      outline,
      'outer\n  stops\n  - own (disabled)\n- sibling (disabled)\n\na.spec.js\n- last (disabled)',
    );
    assert.equal(summary, '5 specifications, 3 disabled (1 requirement), 0 failures');
    // prettier-ignore
    assert.deepEqual(traced, [
      'file beforeAll', 'file beforeEach', 'outer beforeAll', 'outer beforeEach',
      'outer afterEach', 'outer afterAll', 'file afterEach', 'file afterAll',
    ]);
    assert.equal(code, 0);
  });

  it('hides no failure, and works although it is caught', async () => {
    const { outline, code } = await runTerse(`
      D('stops', () => { should.soft(1).equal(2); try { stop(); } catch {} });
      D('last', () => T(1));`);
    assert.equal(outline, 'a.spec.js\n- stops (FAILED - 1)\n- last (disabled)');
    assert.equal(code, 1);
  });

  it('works in a hook', async () => {
    const { summary } = await runTerse(`D.beforeAll(() => stop()); D('a', () => T(0));`);
    assert.equal(summary, '1 specification, 1 disabled, 0 failures');
  });

  it('disables the tests below it when it stands outside any', async () => {
    const { outline } = await runTerse(`D('above', () => T(1)); stop(); D('below', () => T(0));`);
    assert.equal(outline, 'a.spec.js\n- above\n- below (disabled)');
  });
});

describe('S', { concurrency: 2 }, () => {
  it('runs shared code on the state of the running test', async () => {
    const { outline, summary } = await runTerse(`
      S('count', (state) => (state.n = (state.n ?? 0) + 1));
      S('tests', (state) => D('has counted', () => Eq(state.n, 2)));
      D('outer', async () => {
        Eq([S('count'), S('count'), S.has('count'), S.has('now')], [1, 2, true, false]);
        S('tests');
        for (const n of [1, 2]) Eq(await S.now('now', async (state) => state.n + n), 2 + n);
        D.insulated('apart', () => Eq([S('count'), S.has('now')], [1, true]));
      });`);
    assert.equal(outline, 'outer\n- has counted\n- apart');
    assert.equal(summary, '3 specifications (5 requirements), 0 failures');
  });

  it('refuses to run outside any test', async () => {
    const { report, code } = await runTerse(`S.now('early', () => {});`, { args: ['--test'] });
    assert.match(report, /S\.now\('early', …\) was called outside any test/);
    assert.equal(code, 1);
  });
});

describe('L', { concurrency: 2 }, () => {
  const source = `${prelude} L('loading'); D('noted', () => { T(1); L('size:', [1, 'a']); });`;

  it('puts a note under its test, and prints one made outside any test', async () => {
    const { stdout } = await runSpec(source);
    assert.match(stdout, /^- noted\n {2}# size: \[ 1, 'a' \]\n\nFinished/m);
    assert.match(stdout, /^loading$/m);
  });

  it("is a diagnostic under node's own reporters", async () => {
    const { stdout } = await runSpec(source, { reporter: 'spec' });
    assert.match(stdout, /✔ noted .*\nℹ size: \[ 1, 'a' \]\n/);
  });
});

describe('A failing terse check, with a debugger attached', () => {
  const source = `import { Session } from 'node:inspector';
    const session = new Session(), urls = new Map();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url));
    session.on('Debugger.paused', ({ params: { callFrames: [{ location }] } }) => {
      trace(urls.get(location.scriptId).split('/').at(-1) + ':' + (location.lineNumber + 1));
      session.post('Debugger.resume');
    });
    session.post('Debugger.enable');
    D('outer', () => {
      T(1); Eq.query(1, 2);
      D('inner', () => Eq.not(1, 1));
    });`;

  it("pauses at the user's line under SPECDOX_DEBUG=1, and only then", async () => {
    const runs = [{ SPECDOX_DEBUG: '1' }, {}].map((env) => runTerse(source, { env }));
    const [debugged, plain] = await Promise.all(runs);
    assert.deepEqual([debugged.traced, plain.traced], [['a.spec.js:12'], []]);
    assert.deepEqual([debugged.code, plain.code], [1, 1]);
  });
});
