import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { a, fuzz, should } from 'specdox';
import { fails, refused } from '../../support/outcomes.js';
import { runSpecs } from '../../support/specs.js';

const words =
  'resemble null undefined defined oneOf members includeAll keys all lastCalledWith nthCalledWith'.split(
    ' ',
  );
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

describe('A word that is newer than 0.1.1', () => {
  it('yields to a predicate of the subject, with its arguments, in every mode', async () => {
    for (const word of words) {
      const ask = (x, y) => x < y;
      for (const [verb, name] of [
        ['be', `is${capitalised(word)}`],
        ['have', `has${capitalised(word)}`],
        ['be', word],
      ]) {
        const subject = { [name]: ask };
        should(subject)[verb][word](1, 2);
        should(subject).not[word](2, 1);
        should([subject]).equal([a[verb][word](1, 2)]);
        await should({ [name]: async (x) => x > 1 }).not[verb][word](1);
        await should(Promise.resolve(subject)).eventually[verb][word](1, 2);
        // The words about mocks are given a function itself, not its result.
        if (word.endsWith('CalledWith')) continue;
        should(fuzz(() => subject))[verb][word](1, 2);
        await should(() => subject).eventually[verb][word](1, 2);
      }
    }
  });

  it('then fails and refuses as a predicate does, and asks it once', () => {
    let calls = 0;
    fails(
      () => should({ defined: false }).be.defined(),
      'expected { defined: false } to be defined',
    );
    should({ defined: () => ++calls > 0 }).be.defined();
    assert.equal(calls, 1);
    refused(() => should({ isDefined: () => 1 }).be.defined(), /must answer true or false/);
  });

  it('does not yield to a member that is no predicate, or to one of the other verb', () => {
    should({ members: ['Ann'], keys: true }).have.keys('members', 'keys');
    should({ defined: () => ({}) }).be.defined();
    should({ hasDefined: false }).be.defined();
    should(Object.assign([1], { members: [2] })).have.members([1]);
  });

  it('yields to a custom matcher, where that is defined', async () => {
    const { summary } = await runSpecs(`
      const words = ${JSON.stringify(words)};
      context('own', () => {
        for (const word of words) defMatcher(word, (given) => given === word);
        specify('wins', () => { for (const word of words) should([word]).equal([a[word]()]); });
        specify('is taken', () => should(() => defMatcher('keys', () => true)).raise(DefinitionError));
      });
      defMatcher('oneOf', (given, _, choices) => choices.includes(given));
      specify('elsewhere', () => { should(null).be.null(); should(1).be.oneOf(1, 2); });`);
    assert.equal(summary, '3 specifications (14 requirements), 0 failures');
  });
});
