import assert, { AssertionError } from 'node:assert/strict';
import { describe, it } from 'node:test';
import { a, defMatcher, fuzz, range, should, UsageError } from 'specdox';
import { RESCUE } from 'specdox/log';
import { runSpec } from '../../support/project.js';
import { all, logged, outline, PRELUDE, runProgram, textsOf, tick } from './support.js';

const outcomesOf = (root) => all(root, 'verdict').map(({ attributes }) => attributes.outcome);
const raise = (value) => () => {
  throw value;
};

describe("The verdict for each of minitest's assertions", () => {
  const same = {};
  const quiet = () => undefined;
  const halt = Symbol('halt');
  // The check, a subject that passes it and one that fails it.
  const assertions = {
    plain: [(v) => v.be.truthy(), 1, 0],
    empty: [(v) => v.be.empty(), [], [1]],
    equal: [(v) => v.equal({ n: 1 }), { n: 1 }, { n: 2 }],
    in_delta: [(v) => v.be.close(1, 0.1), 1.05, 1.2],
    in_epsilon: [(v) => v.be.close(100, { relative: 0.1 }), 105, 120],
    includes: [(v) => v.include(1), [1], [2]],
    instance_of: [(v) => v.be.instanceOf(Error, { exact: true }), new Error(), new TypeError()],
    kind_of: [(v) => v.be.kindOf(Error), new TypeError(), {}],
    match: [(v) => v.match(/^a/), 'ab', 'ba'],
    nil: [(v) => v.be.nil(), null, false],
    operator: [(v) => v.be.atMost(3), 3, 4],
    output: [(v) => v.output('hi'), () => console.log('hi'), () => console.log('ho')],
    predicate: [(v) => v.be.paid(), { isPaid: () => true }, { isPaid: () => false }],
    raises: [(v) => v.raise(RangeError), raise(new RangeError()), quiet],
    respond_to: [(v) => v.respondTo('push'), [], {}],
    same: [(v) => v.be(same), same, {}],
    silent: [(v) => v.output({ stdout: '', stderr: '' }), quiet, () => console.error('oh')],
    throws: [(v) => v.throw(halt), raise(halt), quiet],
  };
  for (const [name, [check, good, bad]] of Object.entries(assertions)) {
    it(`passes and fails as ${name} does, and the other way round under not`, async () => {
      let answers;
      const { root, error } = await logged((log) => {
        answers = [
          check(log.verdict('assert good', good)),
          check(log.verdict('assert bad', bad)),
          check(log.verdict('refute good', good).not),
          check(log.verdict('refute bad', bad).not),
        ];
      });
      assert.deepEqual(answers, [true, false, false, true]);
      assert.deepEqual(outcomesOf(root), ['passed', 'failed', 'failed', 'passed']);
      assert.ok(error instanceof AssertionError);
      assert.match(error.message, /^2 problems\n1\) .*assert bad: [^]*\n2\) .*refute good: /);
    });
  }
});

describe('A verdict', () => {
  it('logs its id, matcher, expected and actual values and outcome', async () => {
    const { root, error } = await logged((log) => {
      log.verdict('range', 2).not.be.within(5, 9);
      log
        .verdict('user', { id: '7' })
        .blaming('from the form')
        .equal({ id: a.kindOf(Number) });
    });
    const [passed, failed] = root.children;
    assert.deepEqual(passed.attributes, { id: 'range', matcher: 'not.within', outcome: 'passed' });
    assert.deepEqual(
      passed.children.map(({ tag, attributes, text }) => `${tag} ${attributes.type} ${text}`),
      ['expected number 5', 'expected number 9', 'actual number 2'],
    );
    assert.equal(failed.attributes.note, 'from the form');
    assert.match(textsOf(failed, 'expected')[0], /^\{ id: a\.kindOf\(.*Number.*\) \}$/);
    assert.deepEqual(textsOf(failed, 'message'), [error.message]);
    assert.match(error.message, /^user: from the form: expected .*\n +\.id: /);
    assert.match(textsOf(failed, 'frame')[0], /verdicts\.test\.js/);
    assert.deepEqual([error.operator, error.actual], ['equal', { id: '7' }]);
  });

  it('takes custom matchers, matcher values, nouns and fuzz', async () => {
    defMatcher('loggedEven', (given) => void should(given % 2).equal(0));
    const list = [];
    const { root } = await logged((log) => {
      log.verdict('even', 2).be.loggedEven();
      log.verdict('odd', 3).be.loggedEven();
      log.verdict('grows', () => list.push(1)).pass(a.change(() => list.length).by(1));
      log.verdict('count', list).have(1).items();
      log.verdict('roots', fuzz(Math.sqrt, range(0, 9))).be.below(3);
    });
    assert.deepEqual(
      root.children.map(({ attributes }) => `${attributes.matcher} ${attributes.outcome}`),
      [
        'loggedEven passed',
        'loggedEven failed',
        'change.by passed',
        'have.items passed',
        'below failed',
      ],
    );
  });

  it('may be async, and is logged in the section where it began', async () => {
    let answers;
    const { root, error } = await logged(async (log) => {
      const pending = log.section('s', () => [
        log
          .verdict(
            'value',
            tick().then(() => 1),
          )
          .resolve(1),
        log.verdict('reason', tick()).reject(),
      ]);
      log.comment('between');
      answers = [
        ...(await Promise.all(pending)),
        await log.verdict('soon', () => 1).eventually.equal(1),
      ];
    });
    assert.deepEqual(answers, [true, false, true]);
    assert.equal(outline(root), 's(value reason) between soon');
    assert.deepEqual(textsOf(root, 'result'), ['1']);
    assert.equal(root.children[2].attributes.matcher, 'eventually.equal');
    assert.match(error.stack, /^AssertionError.*: reason: .*\n.*verdicts\.test\.js/);
  });

  it('refuses an id that the log has seen, however long ago', async () => {
    const twice = { name: 'UsageError', message: /is used twice in this log/ };
    const { error } = await logged(
      (log) => {
        for (const id of ['\ud800', '\ud801', '']) log.verdict(id, 1).equal(1);
        for (let id = 0; id < 40_000; id++) log.verdict(id, 1).equal(1);
        for (let id = 0; id < 40_000; id += 397)
          assert.throws(() => log.verdict(`${id}`, 1), twice);
        assert.throws(() => log.verdict('error_count', 1), twice);
        const kept = log.verdict('kept', 5);
        kept.be.above(1);
        assert.throws(() => kept.be.below(9), twice);
      },
      { errorVerdict: true },
    );
    assert.ifError(error);
  });

  const never = new Promise(() => undefined);
  const swallow = (work) => {
    try {
      work();
    } catch {
      // As a careless event emitter would.
    }
  };
  const mistakes = {
    'has no matcher': [(log) => void log.verdict('v', 1), /log.verdict\(…\) checks nothing/],
    'has a matcher that is not called': [(log) => void log.verdict('v', 1).be.true, /never called/],
    'is not awaited': [(log) => void log.verdict('v', never).resolve(), /write await log.verdict/],
    'makes no sense': [(log) => log.verdict('v', '1').not.be.above(0), /cannot be ordered/],
    'makes no sense, and that is swallowed': [
      (log) => swallow(() => log.verdict('v', 1).equal()),
      /equal/,
    ],
  };
  for (const [title, [mistake, message]] of Object.entries(mistakes)) {
    it(`is one logged error, in or out of a section, if it ${title}`, async () => {
      const places = [[], ['s'], ['s', RESCUE]];
      for (const args of places) {
        const { root, error } = await logged((log) =>
          args.length > 0 ? log.section(...args, () => mistake(log)) : mistake(log),
        );
        assert.ok(error instanceof UsageError);
        assert.match(error.message, message);
        assert.match(error.stack, /^.*\n.*verdicts\.test\.js/);
        assert.deepEqual([all(root, 'error').length, all(root, 'verdict').length], [1, 0]);
      }
    });
  }

  it('is not called unfinished when its argument throws', async () => {
    const { root, error } = await logged((log) => {
      log.section('s', RESCUE, () => log.verdict('v', 1).equal(JSON.parse('{')));
    });
    assert.ifError(error);
    assert.equal(outline(root), 's(error)');
  });
});

describe('Failed verdicts', () => {
  it('fail the spec that made them at its end, and count as requirements', async () => {
    const { stdout, code } = await runSpec(`${PRELUDE}
      import { afterAll, beforeAll, context, defMatcher, should, specify } from 'specdox';
      context('Own log', () => {
        defMatcher('local', (given) => given === 1);
        specify('passes', () => openLog('1.xml', (log) => log.verdict('one', 1).be.local()));
        specify('fails', async () => {
          await openLog('2.xml', async (log) => {
            log.verdict('first', 1).equal(2);
            await log.verdict('second', Promise.resolve(1)).resolve(2);
          });
          console.log('went on');
        });
        specify('swallows', () => {
          try { openLog('3.xml', (log) => log.section('s', () => should(3).equal(4))); } catch {}
        });
      });
      context('Shared log', () => {
        let log, close, closed;
        beforeAll(() => {
          closed = openLog('4.xml', (opened) => new Promise((resolve) => ([log, close] = [opened, resolve])));
        });
        afterAll(() => (close(), closed));
        specify('fails', () => { log.verdict('third', 1).equal(2); });
        specify('forgets', () => { log.verdict('fourth', 1); });
        specify('passes', () => log.section('s', () => { log.verdict('fifth', 1).equal(1); }));
      });`);
    assert.equal(code, 1);
    assert.deepEqual(stdout.match(/^- .*/gm), [
      '- passes',
      '- fails (FAILED - 1)',
      '- swallows (FAILED - 2)',
      '- fails (FAILED - 3)',
      '- forgets (ERROR - 4)',
      '- passes',
    ]);
    assert.match(stdout, /went on/);
    assert.match(stdout, /first: expected 1 to equal 2[^]*a.spec.js:8[^]*second: [^]*a.spec.js:9/);
    assert.match(stdout, /^6 specifications \(6 requirements\), 3 failures, 1 error$/m);
  });

  it('fail the plain test that opened the log, and no other', async () => {
    const { stdout, code } = await runSpec(
      `${PRELUDE}
      import { test } from 'node:test';
      test('bad', () => openLog('1.xml', async (log) => { log.verdict('a', 1).equal(2); log.verdict('b', 1).equal(3); }));
      test('good', () => openLog('2.xml', (log) => { log.verdict('a', 1).equal(1); }));`,
      { reporter: 'tap' },
    );
    assert.equal(code, 1);
    assert.deepEqual(stdout.match(/^(not )?ok .*/gm), ['not ok 1 - bad', 'ok 2 - good']);
    assert.match(stdout, /a: expected 1 to equal 2[^]*b: expected 1 to equal 3/);
  });

  it('fail a plain program, even one that exits with 0 before the log is closed', async () => {
    for (const ending of ['', 'process.exit(0)']) {
      const { code, stderr } = await runProgram(
        `openLog('log.xml', (log) => { log.verdict('sum', 1).equal(2); ${ending} });`,
      );
      assert.equal(code, 1);
      assert.match(stderr, /sum: expected 1 to equal 2/);
    }
  });

  it('are all in the file, although only so many are reported', async () => {
    const { root, error } = await logged((log) => {
      for (let id = 0; id < 300; id++) log.verdict(id, 1).equal(2);
    });
    assert.equal(outcomesOf(root).length, 300);
    assert.match(error.message, /\n100\) .*more verdicts failed than are shown here: see .*xml/);
  });
});
