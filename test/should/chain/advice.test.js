import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { CustomShould, a, defMatcher, should } from 'specdox';
import { fails, refused, thrownBy } from '../../support/outcomes.js';

const meant = (check) => /Did you mean (.*)\?$/.exec(thrownBy(check).message)?.[1];

describe("A word from another library's chain", () => {
  const spellings = {
    '.equal(…)': 'eql eq equals deepEqual toStrictEqual',
    '.resemble(…)': 'toEqual',
    '.be(…)': 'exactly same toBe',
    '.be.null()': 'toBeNull',
    '.be.undefined()': 'toBeUndefined',
    '.be.defined()': 'toBeDefined',
    '.not.be.nil()': 'exist exists',
    '.be.truthy()': 'ok toBeTruthy',
    '.include(…)': 'contain contains containEql toContain key',
    '.be.above(…)': 'gt greaterThan toBeGreaterThan',
    '.be.below(…)': 'lt lessThan toBeLessThan',
    '.be.atLeast(…)': 'gte least',
    '.be.atMost(…)': 'lte most',
    '.be.close(…)': 'closeTo approximately toBeCloseTo',
    '.have.length(…)': 'lengthOf size toHaveLength',
    '.raise(…)': 'toThrow throwError',
    '.reject(…)': 'rejected rejectedWith',
    '.resolve(…)': 'fulfilled resolved',
  };

  it('is answered with its spelling here', () => {
    for (const [ours, words] of Object.entries(spellings)) {
      for (const word of words.split(' '))
        assert.equal(
          meant(() => should({})[word]()),
          ours,
        );
    }
  });

  it('keeps its not, and two of them cancel', () => {
    assert.equal(
      meant(() => should({}).not.eql()),
      '.not.equal(…)',
    );
    assert.equal(
      meant(() => should({}).not.exist()),
      '.be.nil()',
    );
  });

  it("gives way to the subject's own predicate of that name", () => {
    assert.equal(
      meant(() => should({ hasKey: true }).be.key()),
      '.have.key()',
    );
  });

  it('is to be left out if it is a filler', () => {
    for (const word of ['to', 'is', 'has', 'been', 'that', 'and', 'with', 'deep', 'at']) {
      for (const next of ['equal', 'length'])
        refused(() => should([])[word][next], `'${word}' is not a word of the chain: leave it out`);
    }
  });

  it('may still be a predicate, read like any other function', () => {
    const { has } = should(new Set([1]));
    assert.deepEqual(
      [has.then, has[Symbol.iterator], has.call],
      [undefined, undefined, Function.call],
    );
    has(1);
  });

  it('is answered with kindOf when a or an is called', () => {
    const advice = (name) => `a and an are only fillers: write .be.kindOf(${name})`;
    refused(() => should([]).be.an('array'), advice('Array'));
    refused(() => should([]).be.a(Map), advice('Map'));
    refused(() => should([]).be.a(5), advice('5'));
  });
});

describe('The predicates that are offered for a misspelt word', () => {
  it('are named without is or has only when a capital follows', () => {
    assert.equal(
      meant(() => should({ hasWings: true }).wngs()),
      '.have.wings()',
    );
    assert.equal(
      meant(() => should({ island: true }).islnd()),
      '.be.island()',
    );
    assert.equal(
      meant(() => should({ thisWay: true }).thisWy()),
      '.be.thisWay()',
    );
  });

  it('include the methods of text and lists, but not their indices', () => {
    for (const subject of ['ab', [1, 2], Uint8Array.of(1, 2)]) {
      assert.equal(
        meant(() => should(subject).lastIndexO()),
        '.be.lastIndexOf()',
      );
      assert.equal(
        meant(() => should(subject)['1x']()),
        undefined,
      );
    }
  });

  it('leave out what every object has, and are none for null', () => {
    assert.equal(
      meant(() => should({}).valueO()),
      undefined,
    );
    for (const subject of [null, undefined, Object.create(null)])
      refused(() => should(subject).be.admin(), /, and admin is not a matcher$/);
  });

  it('come after a custom matcher, which may take arguments', () => {
    defMatcher('palindrome', () => true);
    assert.equal(
      meant(() => should({}).be.a.palindrom()),
      '.be.a.palindrome(…)',
    );
    assert.equal(
      meant(() => should({}).be.an.emty()),
      '.be.an.empty()',
    );
  });
});

describe('The default sentence of a matcher', () => {
  const sentence = (name, words = (chain) => chain) => {
    defMatcher(name, () => false);
    return thrownBy(() => words(should(1))[name]()).message.replace('expected 1 to ', '');
  };

  it('gets "be" before a name that starts with a preposition or an article', () => {
    const names = ['onTime', 'atHome', 'ofAge', 'aPrime', 'anInteger', 'between', 'withinReach'];
    for (const name of names) assert.match(sentence(name), /^be /);
    assert.deepEqual(
      ['invite', 'logIn'].map((name) => sentence(name)),
      ['invite', 'log in'],
    );
  });

  it('gets no second verb', () => {
    assert.equal(
      sentence('beCalm', (chain) => chain.be),
      'be calm',
    );
    assert.equal(
      sentence('bearable', (chain) => chain.be),
      'be bearable',
    );
    assert.equal(
      sentence('safeToHave', (chain) => chain.be),
      'be safe to have',
    );
  });

  it('keeps an abbreviation in capitals', () => {
    assert.equal(sentence('speakHTTP'), 'speak HTTP');
    assert.equal(sentence('use2Ways'), 'use2 ways');
  });

  it('comes from the name of a CustomShould, if it has one', () => {
    const make = () =>
      class extends CustomShould {
        matches() {
          return false;
        }
      };
    fails(() => should(1).be(new (make())()), 'expected 1 to be custom should');
  });
});

describe('The sentence above the paths of a failure', () => {
  const text = (length, letter) => letter.repeat(length - 2);
  const first = (check) => thrownBy(check).message.split('\n')[0];
  const long = (n) => ({ name: 'n'.repeat(60), n });

  it('leaves out two values that are both long', () => {
    assert.equal(
      first(() => should(long(1)).equal(long(2))),
      'expected the value to equal the given one, but it differs',
    );
    assert.equal(
      first(() => should(text(99, 'a')).equal(text(99, 'b'))),
      'expected the text to equal the given one, but it differs',
    );
    const sameAs = defMatcher('sameAs', (given, matcher, [other]) => matcher.equals(given, other));
    assert.match(
      first(() => should(long(1)).be(sameAs(long(2)))),
      /^expected the value to .*same as the given one/,
    );
  });

  it('has both when one is short, or no path follows', () => {
    const sixty = { a: text(53, 'a') };
    assert.match(
      first(() => should(sixty).equal(long(2))),
      /^expected { a:/,
    );
    assert.match(
      first(() => should(long(1)).equal(sixty)),
      /^expected { name:/,
    );
    assert.match(
      first(() => should(long(1)).not.equal(long(1))),
      /^expected { name:/,
    );
    assert.match(
      first(() => should(text(62, 'a')).equal(text(62, 'b'))),
      /^expected 'a/,
    );
  });

  it('has both when the paths are between other values', () => {
    const comparing = defMatcher('comparing', (given, matcher, [other, pick]) =>
      matcher.equals(...pick(given, other)),
    );
    for (const pick of [(given) => [given, {}], (_, other) => [{}, other]])
      assert.match(
        first(() => should(long(1)).be(comparing(long(2), pick))),
        /^expected { name:/,
      );
  });
});

describe('A chain that is looked at', () => {
  it('shows as should(…), and is none the worse', () => {
    const chain = should(1);
    assert.deepEqual([inspect(chain), inspect(chain.be)], ['should(…)', 'should(…)']);
    assert.equal(String(chain), '[object Object]');
    chain.equal(1);
  });

  it('takes a matcher value after be or have only when it comes alone', () => {
    should([1]).have(a.length(1));
    refused(() => should(1).be(a.above(0), 'why'), /^be takes one argument/);
    refused(() => should([1]).have(a.length(1), 'why').items(), /^have needs a whole number/);
  });
});
