import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setImmediate as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { CustomShould, a, defMatcher, should } from 'specdox';
import { fails, failsLater, refused, refusedLater } from '../../support/outcomes.js';
import { runSpecs } from '../../support/specs.js';

const inRange = defMatcher('inRange', (given, matcher, [low, high]) =>
  matcher.msgs.some(({ name }) => name === 'exclusive')
    ? low < given && given < high
    : low <= given && given <= high,
);
/** A matcher whose body is its argument. */
const doing = defMatcher('doing', (given, matcher, [body]) => {
  matcher.positiveMsg = 'it did not';
  return body(given, matcher);
});

describe('A custom matcher', () => {
  it('works in the chain, under not, in every mode and as a value', async () => {
    should(2).be.inRange(1, 3);
    should(5).not.be.inRange(1, 3);
    should(2).be(inRange(1, 3));
    should({ n: [2, 2] }).equal({ n: [inRange(1, 3), a.inRange(1, 3)] });
    assert.equal(should.query(5).be.inRange(1, 3), false);
    await should(() => 2).eventually.be.inRange(1, 3);
  });

  it('has messages that come from its name and the words before it', () => {
    defMatcher('redirectTo', () => false);
    defMatcher('haveAURLStatus', () => false);
    defMatcher('status', () => false);
    fails(() => should(5).be.inRange(1, 3), 'expected 5 to be in range 1, 3');
    fails(() => should(2).not.inRange(1, 3), 'expected 2 not to be in range 1, 3');
    fails(() => should(5).redirectTo('/'), "expected 5 to redirect to '/'");
    fails(() => should(5).have.status(200), 'expected 5 to have status 200');
    fails(() => should(5).pass(a.status()), 'expected 5 to be status');
    fails(() => should([5]).equal([a.status()]), /\[0\]: expected 5 to be status$/);
    fails(() => should(5).be.haveAURLStatus(), /^expected 5 to have /);
  });

  it('may set either message, as a string or as a function that runs only on failure', () => {
    let calls = 0;
    defMatcher('even', (given, matcher) => {
      matcher.positiveMsg = `${given} is odd`;
      matcher.negativeMsg = () => `${given} is even (${++calls})`;
      return given % 2 === 0;
    });
    should(2).be.even();
    should(1).not.be.even();
    fails(() => should(1).be.even(), '1 is odd');
    fails(() => should(2).not.be.even(), '2 is even (1)');
  });

  it('receives the calls chained on its value, which stays as it was', () => {
    const closed = inRange(1, 3);
    fails(() => should(3).be(closed.exclusive()), 'expected 3 to be in range 1, 3 exclusive');
    should(3).be(closed);
    should(1).be(
      doing(
        (_, { msgs }) =>
          assert.deepEqual(msgs, [
            { name: 'one', args: [1] },
            { name: 'two', args: [] },
          ]) ?? true,
      )
        .one(1)
        .two(),
    );
  });

  it('receives the calls chained on its word, or says how to give them', async () => {
    should(2).be.inRange(1, 3).exclusive();
    fails(() => should(3).be.inRange(1, 3).exclusive(), /in range 1, 3 exclusive$/);
    refused(() => should(5).not.be.inRange(1, 3).exclusive(), /write \.pass\(a\.inRange/);
    const isPlain = async (_, { msgs }) => msgs.length === 0;
    await should(1).doing(isPlain);
    await failsLater(should(1).doing(isPlain).twice(), 'it did not');

    defMatcher('own', (given, { msgs }, [count]) => given[msgs[0].name].length === count);
    should({ widgets: [1] }).pass(a.own(1).widgets());
    refused(
      () =>
        should({ widgets: [1] })
          .own(1)
          .widgets(),
      /^own read matcher\.msgs, which was empty.*\n.*write \.pass\(a\.own\(…\)\.word\(…\)\)$/,
    );
    assert.equal(
      should(1).doing(() => true),
      undefined,
    );
  });

  it("knows the caller's place, in a step, nested in data and after an await too", async () => {
    const places = [];
    const note = (_, matcher) => matcher.part('step', () => places.push(matcher.loc) > 0);
    const noteLater = async (given, matcher) => note(await given, matcher);
    const line = Number(/:(\d+):\d+\)?$/m.exec(new Error().stack)[1]);
    should(1).doing(note);
    should([1]).equal([doing(note)]);
    await should(1).doing(noteLater);
    assert.deepEqual(
      places.map((loc) => loc.line - line),
      [1, 2, 3],
    );
    for (const loc of places) {
      assert.equal(loc.file, fileURLToPath(import.meta.url));
      assert.equal(String(loc), `${loc.file}:${loc.line}:${loc.column}`);
    }
  });

  it('may make checks instead of answering, and the first to fail says why', () => {
    defMatcher('point', (given) => {
      should(given.x).be.kindOf(Number);
      return should(given.rest).equal({ y: 0 });
    });
    for (let round = 0; round < 2; round++) {
      should({ x: 1, rest: { y: 0 } }).be.a.point();
      should({ x: '1' }).not.be.a.point();
      fails(() => should({ x: 1, rest: { y: 0 } }).not.be.a.point(), /not to be point$/);
      assert.throws(() => should({ x: 1, rest: { y: 1 } }).be.a.point(), {
        message:
          'expected { x: 1, rest: { y: 1 } } to be point\nexpected { y: 1 } to equal { y: 0 }\n  .y: expected 0, got 1',
        actual: { y: 1 },
        expected: { y: 0 },
      });
    }
    fails(() => should(1).doing(() => should(1).equal(1) ?? false), 'it did not');
    fails(
      () => should(1).doing(() => void should.soft(1).equal(2)),
      'it did not\nexpected 1 to equal 2',
    );
  });

  it('may be async, with an answer or with checks', async () => {
    await should(1).doing(async () => true);
    await should(1).not.doing(async () => false);
    await should(1).doing((given) => pause().then(() => should(given).equal(1)));
    await failsLater(
      should(1).doing(async (given) => should(await given).equal(2)),
      'it did not\nexpected 1 to equal 2',
    );
    await failsLater(
      should(1).doing(async (given) => void should.soft(await given).equal(2)),
      'it did not\nexpected 1 to equal 2',
    );
  });

  it('is refused when its body neither answers nor checks', async () => {
    refused(
      () => should(1).not.doing(() => {}),
      'doing must answer true or false, but gave undefined: return a boolean, or make should checks in the body',
    );
    refused(() => should(1).doing(() => 1), /but gave 1/);
    refused(() => should([1]).not.include(doing(() => {})), /must answer true or false/);
    await refusedLater(
      should(1).not.doing(async () => void should.query(1).equal(1)),
      /must answer true or false/,
    );
  });

  it('is refused when its false may be only what its last check returned', () => {
    refused(
      () => should(false).not.doing((given) => should(given).be.kindOf(Boolean)),
      /put the body in braces/,
    );
    should(false).doing((given) => void should(given).be.kindOf(Boolean));
    should(false).not.doing(
      (given) => (should(given).be.kindOf(Boolean), should(1).equal(1), given),
    );
  });

  it('lets an error or a misuse in its body through, under not as well', async () => {
    assert.throws(() => should(null).not.doing((given) => given.x), TypeError);
    refused(() => should('1').not.doing((given) => should(given).be.above(0)), /cannot be ordered/);
    await assert.rejects(
      should(null).not.doing(async (given) => given.x),
      TypeError,
    );
  });

  it('refuses a promise, unless its body is async or it says that it takes one', async () => {
    refused(
      () => should(Promise.resolve(2)).not.be.inRange(1, 3),
      /^inRange was asked about a promise, not its value/,
    );
    refused(() => should(Promise.resolve([])).not.doing((given) => given.at(0)), /about a promise/);
    await should(Promise.resolve(2)).doing(async (given) => (await given) === 2);
    should(Promise.resolve()).be(
      defMatcher('native', (given) => given instanceof Promise, { takesPromise: true })(),
    );
  });

  it('names the step that failed', async () => {
    const steps = (given, matcher) => {
      assert.equal(
        matcher.part('type', () => should(given).be.kindOf(Number)),
        given,
      );
      matcher.part('size', () => matcher.part('sign', () => given > 0));
    };
    should(1).doing(steps);
    should(1).doing((_, matcher) => void matcher.part('only', () => true));
    should(-1).not.doing(steps);
    fails(() => should('1').doing(steps), "it did not\ntype: expected '1' to be a kind of Number");
    fails(() => should(-1).doing(steps), 'it did not\nsize: sign: did not hold');
    await failsLater(
      should(1).doing((_, matcher) => matcher.part('slow', async () => false)),
      'it did not\nslow: did not hold',
    );
    await should(1).doing((_, matcher) => matcher.part('slow', async () => true));
  });

  it('can show a diff, give a result and refuse a subject, as a built-in one does', () => {
    fails(
      () => should('{"n":1}').doing((text, matcher) => matcher.equals(JSON.parse(text), { n: 2 })),
      'it did not\n  .n: expected 2, got 1',
    );
    fails(
      () => should({ n: 1, m: 1 }).doing((given, matcher) => matcher.matches(given, { n: 2 })),
      'it did not\n  .n: expected 2, got 1',
    );
    fails(
      () => should([1]).doing((given, matcher) => matcher.equals(given, [2], { diff: false })),
      'it did not',
    );
    assert.equal(
      should(1).doing((_, matcher) => Boolean((matcher.result = 'found'))),
      'found',
    );
    refused(
      () => should(1).not.doing((_, matcher) => matcher.refuse('needs a URL')),
      'needs a URL',
    );
  });

  it('can declare its subject, arguments and refinements, as a built-in one does', async () => {
    const number = { name: 'a number', is: (value) => typeof value === 'number' };
    let observations = 0;
    defMatcher(
      'multipleOf',
      (given, matcher, [factor]) => {
        const quotient = matcher.once(() => (observations++, given / factor));
        return Number.isInteger(quotient) && matcher.msgs.every(({ args }) => quotient === args[0]);
      },
      {
        phrase: 'be a multiple of',
        subject: number,
        args: [number],
        refinements: { times: [number] },
        senseless: ([factor]) => (factor === 0 ? 'not of 0' : undefined),
      },
    );
    should(6).be.multipleOf(3).times(2).times(2);
    assert.equal(observations, 1);
    fails(() => should(6).be.multipleOf(3).times(3), 'expected 6 to be a multiple of 3 times 3');
    await failsLater(should(Promise.resolve(6)).eventually.be.multipleOf(3).times(3), /times 3$/);
    refused(
      () => should(7).not.be.multipleOf(3).times(2),
      '.times() cannot follow not, since multipleOf(…) has been checked by then: write .pass(a.multipleOf(…).times(…))',
    );
    refused(() => should(6).be.multipleOf(3).times(), /^times needs a number/);
    refused(
      () => should('6').not.be.multipleOf(4),
      "multipleOf needs a number as its subject, but got '6'",
    );
    refused(
      () => should(6).not.be.multipleOf(),
      'multipleOf needs a number as an argument: write .multipleOf(<a number>)',
    );
    refused(() => should(6).not.be.multipleOf(undefined), /but got undefined\. Is a name misspelt/);
    refused(
      () => should(6).not.be.multipleOf(Promise.reject(new Error())),
      'multipleOf was given a promise: write .multipleOf(await …)',
    );
    refused(() => should(6).be.multipleOf(1, 2), /^multipleOf takes one argument, but got 2/);
    refused(() => should(6).not.be.multipleOf(0), 'not of 0');
  });

  it('leaves a check that fails inside its subject to the spec, if it takes a function', async () => {
    defMatcher('run', (action) => action(), { takesFunction: true });
    fails(() => should(() => should(1).equal(2)).not.run(), 'expected 1 to equal 2');
    await failsLater(should(async () => should(1).equal(2)).not.run(), 'expected 1 to equal 2');
  });

  it('cannot take a name that is in use', () => {
    for (const name of [
      'equal',
      'inRange',
      'be',
      'not',
      'have',
      'a',
      'an',
      'eventually',
      'blaming',
      'messaging',
      'pass',
      'then',
      'toString',
    ]) {
      assert.throws(() => defMatcher(name, () => true), {
        name: 'DefinitionError',
        message: `the name '${name}' is in use: give the matcher another`,
      });
    }
    for (const args of [['x'], ['', () => true], [() => true]]) {
      assert.throws(() => defMatcher(...args), {
        name: 'DefinitionError',
        message: /^defMatcher needs a name and a function/,
      });
    }
    refused(() => should(1).not.be(inRange), /not called/);
  });

  it('counts as one requirement, and belongs to the context that defines it', async () => {
    const { results, summary } = await runSpecs(`
      const two = () => { should(1).equal(1); should(2).equal(2); };
      context('first', () => {
        defMatcher('fine', two);
        beforeAll(() => { defMatcher('slow', async () => { await sleep(5); two(); }); });
        context('nested', () => specify('has both', async () => {
          should(1).be.fine(); should([1]).equal([a.fine()]);
          await Promise.all([should(1).be.slow(), should(1).be.slow(), sleep(1).then(() => should(1).be.fine())]);
        }));
      });
      context('second', () => { defMatcher('fine', () => false); specify('has its own', () => should(1).not.be.fine()); });
      specify('has none', () => should(1).be.fine());`);
    assert.match(results['has none'].error.message, /has no fine/);
    assert.equal(summary, '3 specifications (6 requirements), 0 failures, 1 error');
  });
});

describe('CustomShould', () => {
  class Above extends CustomShould {
    matches(given) {
      return given > this.object;
    }
  }
  class Short extends CustomShould {
    assumptions(given) {
      should(given.length).be.below(3);
    }
    failureMessage(given) {
      return `${given} is too long`;
    }
  }

  it('answers with matches, and finds its argument in this.object', () => {
    should(3).pass(new Above(2));
    should(3).not.be(new Above(3));
    should([3]).equal([new Above(2)]);
    fails(() => should(1).be(new Above(2)), 'expected 1 to be above 2');
  });

  it('makes checks in assumptions, and may have a failureMessage', () => {
    should('ab').be(new Short());
    fails(() => should('abc').be(new Short()), 'abc is too long\nexpected 3 to be below 3');
    fails(() => should('ab').not.be(new Short()), "expected 'ab' not to be short");
  });

  it('needs both to hold if it has both, and is refused if it has neither', () => {
    const both = Object.assign(new Short(), { matches: (given) => given !== 'no' });
    assert.deepEqual(
      ['ok', 'no', 'long'].map((text) => should.query(text).pass(both)),
      [true, false, false],
    );
    refused(
      () => should(1).not.pass(new (class Blank extends CustomShould {})()),
      'Blank checks nothing: give it matches(given) or assumptions(given)',
    );
  });
});
