import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runInThisContext } from 'node:vm';
import { a, defMatcher, should } from 'specdox';
import { thrownBy } from '../../support/outcomes.js';

const framesOf = ({ stack }) => stack.match(/^ +at .*/gm) ?? [];

function withStackLimit(limit, work) {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = limit;
  try {
    return work();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

describe('The stack of a failure', () => {
  it("has as many frames as Error.stackTraceLimit allows, and always the user's line", () => {
    const count = (limit) =>
      withStackLimit(limit, () => {
        const { length } = framesOf(thrownBy(() => should(1).equal(2)));
        assert.equal(Error.stackTraceLimit, limit);
        return length;
      });
    assert.deepEqual([0, 1, 3].map(count), [1, 1, 3]);
  });

  it('starts with its name and message, and takes no frame from a value', () => {
    const failure = thrownBy(() => should(1).blaming('look at x.js:1:2').equal(2));
    const [heading, frame] = failure.stack.split('\n');
    assert.match(heading, /^AssertionError.*: look at x\.js:1:2: expected 1 to equal 2$/);
    assert.match(frame, /stacks\.test\.js/);
  });

  it('is made even when stacks are not text', () => {
    const { prepareStackTrace } = Error;
    Error.prepareStackTrace = (_, sites) => sites;
    try {
      assert.equal(thrownBy(() => should(1).equal(2)).message, 'expected 1 to equal 2');
    } finally {
      Error.prepareStackTrace = prepareStackTrace;
    }
  });
});

describe('The place that an async matcher is told', () => {
  const located = defMatcher('located', async (_, matcher) => {
    await null;
    matcher.result = matcher.loc;
    return true;
  });
  const from = (filename, source) =>
    runInThisContext(source, { filename, lineOffset: 11, columnOffset: 20 })(should, located());

  it('is a whole path, line and column, from a named function or not', async () => {
    for (const source of [
      '(should, m) => should(1).pass(m)',
      '(function f(should, m) { return should(1).pass(m); })',
    ]) {
      const column = 21 + source.indexOf('pass');
      assert.deepEqual(
        { ...(await from('/my app/a:1:2.js', source)) },
        { file: '/my app/a:1:2.js', line: 12, column },
      );
    }
  });
});

describe('What a failure was about', () => {
  it('is its subject, and its one argument or all of them', () => {
    assert.throws(() => should(1).be.above(2), { actual: 1, expected: 2 });
    assert.throws(() => should(1).be.within(2, 3), { actual: 1, expected: [2, 3] });
    assert.throws(() => should([1]).not.equal([1]), { actual: [1], expected: [1] });
    assert.throws(() => should.fail(5), { message: '5', operator: 'fail' });
  });

  it('includes the cause of a check inside a matcher, which can be replaced', () => {
    const cause = new RangeError();
    const failure = thrownBy(() =>
      should(1).satisfy(() => should(() => assert.fail(cause)).raise(TypeError)),
    );
    assert.equal(failure.cause, cause);
    failure.cause = 1;
    delete failure.cause;
    assert.equal('cause' in failure, false);
  });

  it('is told on one line for a matcher inside data', () => {
    assert.throws(() => should([{ n: 1 }]).equal([a.equal({ n: 2 })]), {
      message: /\[0\]: expected { n: 1 } to equal { n: 2 }; \.n: expected 2, got 1$/,
    });
  });
});
