import assert from 'node:assert/strict';
import { describe, it, mock } from 'node:test';
import { inspect } from 'node:util';
import { a, defMatcher, should } from 'specdox';
import { fails, failsLater, refused } from '../../support/outcomes.js';

describe('The refusal of wrong arguments', () => {
  it('says how many the matcher takes, and how to add a message', () => {
    const advice = 'To add a message, put .blaming(text) before it';
    refused(
      () => should(1).be.nil('why'),
      `nil takes no arguments, but got 1: write .nil(). ${advice}`,
    );
    refused(
      () => should(1).be.within(0, 2, 'why'),
      /^within takes 2 arguments, but got 3: write \.within\(<[^>]+>, <[^>]+>\)\./,
    );
    refused(() => should(1).be.close(1, 1, 'why'), /^close takes at most 2 arguments, but got 3/);
    refused(() => a.resolve(1, 'why'), /^resolve takes at most one argument, but got 2/);
    refused(() => should(1).blaming('a', 'b'), /^blaming takes one argument, but got 2/);
  });

  it('names the kind of value that is wanted', () => {
    refused(() => should(1).satisfy(1), 'satisfy needs a function as its argument, but got 1');
    refused(() => should(1).blaming(1), 'blaming needs a string as its argument, but got 1');
    refused(() => should(1).messaging(1), 'messaging needs a string as its argument, but got 1');
    refused(() => should(1).pass(1), /^pass needs a matcher, such as a\.above\(3\)/);
  });

  it('comes for a custom matcher that declares only optional or further arguments', () => {
    const text = { name: 'a text', is: (value) => typeof value === 'string' };
    const greeting = defMatcher('greeting', () => true, { optional: [text] });
    const listing = defMatcher('listing', () => true, { rest: text });
    should(1).be(greeting());
    should(1).be(listing());
    refused(() => greeting(1), 'greeting needs a text as its argument, but got 1');
    refused(() => listing('a', 1), 'listing needs a text as its argument, but got 1');
  });

  it('comes for a matcher whose name is not a string', () => {
    assert.throws(() => defMatcher(5, () => true), { name: 'DefinitionError' });
  });

  it('comes for a call chained on a predicate', () => {
    refused(() => a.admin().twice(), '.twice() cannot follow admin(…)');
  });
});

describe('A matcher that gets no answer', () => {
  const hanging = () => new Promise(() => {});
  const expectations = {
    'be an instance of [Function: Date]': (chain) => chain.be.instanceOf(Date),
    'be a kind of [Function: Date]': (chain) => chain.be.kindOf(Date),
    'be close to 1': (chain) => chain.be.close(1),
    'satisfy [Function: Boolean]': (chain) => chain.satisfy(Boolean),
    'change [Function: Boolean]': (chain) => chain.change(Boolean),
    "print 'a'": (chain) => chain.output('a'),
    resolve: (chain) => chain.resolve(),
    reject: (chain) => chain.reject(),
  };

  it('still says what was expected', async () => {
    for (const [words, end] of Object.entries(expectations)) {
      await failsLater(
        end(should(hanging).eventually({ timeout: 0 })),
        `expected [Function: hanging] to eventually ${words}, but it had not answered after 0 ms`,
      );
    }
  });

  it('still says what was expected of a mock', async () => {
    const unsettled = () => should(hanging()).eventually({ timeout: 0 }).be;
    await failsLater(unsettled().called(), /to eventually be called, but/);
    await failsLater(unsettled().calledTimes(2), /to eventually be called this many times: 2, but/);
    await failsLater(unsettled().calledWith(2), /to eventually be called with 2, but/);
  });
});

describe('An unusual subject', () => {
  it('is a list of pairs if it has only some methods of a Map', () => {
    const pairs = Object.assign([['key', 1]], { has: () => true });
    should(pairs).include(['key', 1]);
    should(pairs).not.include('key');
  });

  it('is not walked if it is a Set that has the very item', () => {
    const unreadable = new Proxy({}, { ownKeys: () => assert.fail('it was read') });
    const item = {};
    should(new Set([unreadable, item])).include(item);
  });

  it('is not walked to be counted if it states its size', () => {
    should({ size: 2, [Symbol.iterator]: () => assert.fail('it was walked') })
      .have(2)
      .items();
  });

  it('has no length if its size is not a number', () => {
    refused(
      () => should({ size: '1' }).not.have.length(1),
      /has no length or size that is a number/,
    );
  });

  it('has no items in a member that is null', () => {
    refused(() => should({ rows: null }).have(0).rows(), /^rows is null, which holds no items/);
  });

  it('is called "the mock" or "the function" if it has no usable name', () => {
    const named = (name) => Object.defineProperty(() => {}, 'name', { value: name });
    fails(() => should(mock.fn(named(''))).be.called(), /^expected the mock to be called/);
    fails(() => should(named(5)).raise(), /^expected the function to raise/);
  });

  it('is a promise if it is a function with a then method', () => {
    const thenable = Object.assign(() => {}, { then() {} });
    refused(() => should(thenable).not.be.nil(), /about a promise/);
  });

  it('is not a promise if reading its then throws', () => {
    const strict = Object.defineProperty({}, 'then', { get: () => assert.fail('no such key') });
    should(strict).not.be.nil();
  });

  it('is not started by being refused, if it is a lazy thenable', () => {
    const then = mock.fn();
    refused(() => should({ then }).be.truthy(), /about a promise/);
    assert.equal(then.mock.callCount(), 0);
  });

  it('shows no difference between the two values of a change', () => {
    const list = [1];
    fails(
      () => should(() => list.push(2)).pass(a.change(() => list.length).by(2)),
      /went from 1 to 2$/,
    );
    fails(
      () => should(() => list.push(3)).pass(a.change(() => list).from(a.nil())),
      /\[ 1, 2 \] to be null or undefined$/,
    );
  });
});

describe('The capture of output', () => {
  it('leaves each stream with just the write that it had', async () => {
    const own = () => Object.getOwnPropertyDescriptor(process.stderr, 'write');
    const before = own();
    should(() => {}).output('');
    await should(async () => {}).output('');
    assert.deepEqual(own(), before);
  });
});

describe('A matcher as a value', () => {
  it('is inspected as it was written', () => {
    assert.equal(inspect({ n: a.not.above(3) }), '{ n: a.not.above(3) }');
  });
});

describe('The word offered for a misspelt one', () => {
  function offered(word, ...members) {
    let message;
    const subject = Object.fromEntries(members.map((name) => [name, true]));
    assert.throws(
      () => should(subject)[word](),
      (error) => Boolean((message = error.message)),
    );
    return /Did you mean \.be\.(\w+)/.exec(message)?.[1];
  }

  it('is one edit away for a short word, and one more for each three letters', () => {
    assert.equal(offered('wxyz', 'wxyq'), 'wxyq');
    assert.equal(offered('wxyz', 'wxqq'), undefined);
    assert.equal(offered('vwxyz', 'vwxqq'), 'vwxqq');
    assert.equal(offered('vwxyz', 'vwqqq'), undefined);
  });

  it('may lack or add letters at either end', () => {
    for (const member of ['qwxyz', 'xyz', 'wxyzq', 'wxy'])
      assert.equal(offered('wxyz', member), member);
    assert.equal(offered('z', 'zq'), 'zq');
    assert.equal(offered('vwxyz', 'qqvwxyz'), 'qqvwxyz');
  });

  it('takes two swapped letters for one edit, but not a letter that only moved', () => {
    assert.equal(offered('wxyz', 'wyxz'), 'wyxz');
    assert.equal(offered('wxyz', 'wyqz'), undefined);
    assert.equal(offered('wxyz', 'wqxz'), undefined);
  });

  it('is the first of the nearest', () => {
    assert.equal(offered('vwxyz', 'vwxqq', 'vwxyq', 'vwxyj'), 'vwxyq');
  });
});
