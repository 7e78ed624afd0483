import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { describe, it, mock } from 'node:test';
import { fn as vitestFn } from '@vitest/spy';
import sinon from 'sinon';
import { a, should } from 'specdox';
import { fn } from 'specdox/mock';
import { fails, refused } from '../../support/outcomes.js';

const { fn: jestFn } = createRequire(import.meta.url)('jest-mock');
const libraries = {
  'specdox/mock': fn,
  'node:test': (...args) => mock.fn(...args),
  sinon: (...args) => sinon.spy(...args),
  vitest: vitestFn,
  jest: jestFn,
};

for (const [library, spyOf] of Object.entries(libraries)) {
  describe(`A spy of ${library}`, () => {
    const used = () => {
      const spy = spyOf(function half(n) {
        if (n < 0) throw new RangeError('negative');
        return { half: n / 2 };
      });
      spy(2);
      assert.throws(() => spy(-1), RangeError);
      return spy;
    };

    it('is read by every call matcher', () => {
      const spy = used();
      should(spy).be.called();
      should(spy).be.calledTimes(2);
      should(spy).be.calledWith(a.above(1));
      should(spy).be.nthCalledWith(1, 2);
      should(spy).be.lastCalledWith(-1);
      fails(
        () => should(spy).be.calledWith(3),
        /with \(3\), but it was called 2 times: \(2\), \(-1\)$/,
      );
      fails(() => should(spyOf()).be.called(), /^expected the mock to be called, but it was never/);
    });

    it('has returned what it returned, and not what it threw', () => {
      const spy = used();
      should(spy).have.returned();
      should(spy).have.returned({ half: 1 });
      should(spy).not.have.returned(undefined);
      should(spy).not.have.returned(a.instanceOf(RangeError));
      fails(
        () => should(spy).have.returned({ half: 2 }),
        /but it returned \{ half: 1 \}, threw \[RangeError: negative\]\n {2}\.half: expected 2, got 1$/,
      );
    });

    it('has not returned while its only call is running', () => {
      const spy = spyOf(() => should.query(spy).have.returned());
      assert.equal(spy(), false);
    });

    it('cannot have returned what its promise resolves to', () => {
      const spy = spyOf(async () => 1);
      spy();
      refused(() => should(spy).not.have.returned(1), /returned only promises/);
    });
  });
}

describe("sinon's own predicate returned", () => {
  it("still takes sinon's matchers", () => {
    const spy = sinon.spy(() => 1);
    spy();
    should(spy).have.returned(sinon.match.number);
  });
});
