import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it, mock } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import sinon from 'sinon';
import { a, defMatcher, oneOf, should } from 'specdox';
import { fails, failsLater, refused, refusedLater } from '../../support/outcomes.js';
import { project } from '../../support/project.js';

const calledWith = (...args) => {
  const spy = mock.fn();
  spy(...args);
  return spy;
};
defMatcher('sameAs', (given, matcher, [expected]) => matcher.equals(given, expected));

/** Every way to say that `found` is not `wanted`. */
const negations = {
  equal: (found, wanted) => should({ at: [found] }).not.equal({ at: [wanted] }),
  resemble: (found, wanted) => should({ at: found }).not.resemble({ at: wanted, b: undefined }),
  match: (found, wanted) => should({ at: found, more: 1 }).not.match({ at: wanted }),
  Map: (found, wanted) => should(new Map([[1, found]])).not.equal(new Map([[1, wanted]])),
  Set: (found, wanted) => should(new Set([0, found])).not.equal(new Set([wanted, 0])),
  include: (found, wanted) => should([{ at: found }]).not.include({ at: wanted }),
  nested: (found, wanted) => should([{ at: found }]).not.include(a.match({ at: wanted })),
  value: (found, wanted) => should([[found]]).equal([a.not.equal([wanted])]),
  includeAll: (found, wanted) => should([0, [found]]).not.includeAll([[wanted], 0]),
  members: (found, wanted) => should([0, found]).not.have.members([wanted, 0]),
  oneOf: (found, wanted) => should([found]).not.be.oneOf([0, [wanted]]),
  all: (found, wanted) => should([[found]]).not.all(a.equal([wanted])),
  endWith: (found, wanted) => should([0, found]).not.endWith([wanted]),
  property: (found, wanted) => should({ at: [found] }).not.have.property('at', [wanted]),
  calledWith: (found, wanted) => should(calledWith(found)).not.be.calledWith(wanted),
  lastCalledWith: (found, wanted) => should(calledWith([found])).not.be.lastCalledWith([wanted]),
  resolve: (found, wanted) => should(Promise.resolve([found])).not.resolve([wanted]),
  eventually: (found, wanted) => should(() => [found]).eventually.not.equal([wanted]),
  query: (found, wanted) => should.query([found]).not.equal([wanted]),
  custom: (found, wanted) => should([found]).not.be.sameAs([wanted]),
};

class User {}
const promise = Promise.resolve(1);

describe('A not that could never fail', () => {
  const mistakes = {
    'a RegExp for a string': ['Ann', /^A/, /a\.match\(\/\^A\/\)/],
    'a RegExp for a string that it does not match': ['Bo', /^A/, /a\.match/],
    'a type for a primitive': [1, Number, /a\.kindOf\(Number\)/],
    'a class for its instance': [new User(), User, /a\.kindOf\(User\)/],
    'a test for a value': [1, (n) => n > 0, /a\.satisfy/],
    'a matcher that was not called': [1, a.truthy, /matcher that was n\w+ called/],
    'a chain of a that was not finished': [1, a.not, /matcher that was n\w+ called/],
    'the choices of a fuzz': [1, oneOf(1, 2), /choices of a fuzz/],
    'a promise that is found': [promise, 1, /await/],
    'a promise that is expected': [1, promise, /await/],
    'a matcher on the wrong side': [a.above(0), 1, /belongs in the expected value/],
    'a matcher of sinon': [1, sinon.match.number, /another library/],
    'a matcher of jest': [1, { asymmetricMatch: () => true }, /another library/],
  };
  for (const [title, [found, wanted, advice]] of Object.entries(mistakes)) {
    it(`is refused by every matcher: ${title}`, async () => {
      for (const [name, negation] of Object.entries(negations)) {
        await assert.rejects(
          async () => negation(found, wanted),
          { name: 'UsageError', message: advice },
          name,
        );
      }
    });
  }

  it('is refused for the subject as a whole, and for a list of promises', () => {
    refused(
      () => should('Ann').not.equal(/^A/),
      "not.equal could never fail, since 'Ann' is a string, and no string equals /^A/: write a.match(/^A/)",
    );
    refused(() => should(1).not.be(Number), /kindOf/);
    refused(() => should([1, 2].map(async (n) => n)).not.include(1), /an await is missing/);
    refused(() => should({ y: 1 }).not.match({ x: a.truthy, y: 2 }), /never called/);
    refused(() => should({}).not.resemble({ x: a.nil }), /never called/);
  });

  it('is refused where what a collection holds is taken for a property', () => {
    const map = new Map([['k', 1]]);
    for (const holder of [map, new Set(['k']), ['k'], new Headers({ k: '1' })]) {
      refused(() => should(holder).not.have.property('k'), /write \.include\('k'\)$/);
      should(holder).not.have.property('other');
    }
    refused(() => should({ map }).not.match({ map: { k: 1 } }), /Object\.fromEntries/);
    refused(() => should(map).not.include(['k', 1]), /give it a key/);
    should(map).not.equal({ k: 1 });
    should(new Map([['size', 5]])).have.property('size', 1);
  });
});

describe('A not that could fail', () => {
  it('passes where the two are of one sort, or one is absent', async () => {
    const pairs = [
      [/a/, /b/],
      [String, Number],
      ['div', User],
      ['off', () => {}],
      [[String], Number],
      [promise, Promise.resolve(1)],
      [promise, null],
      [undefined, /a/],
      [null, Number],
      [a.falsy, String],
    ];
    for (const [found, wanted] of pairs)
      for (const negation of Object.values(negations)) await negation(found, wanted);
  });

  it('passes where something else differs, or another element is of the right sort', () => {
    should([{ type: 'text', value: 'a' }]).not.include({ type: 'regex', value: /a/ });
    should([{ at: 'a' }, { at: /b/ }]).not.include({ at: /a/ });
    should([{ at: 'a' }, { at: /a/ }]).include({ at: /a/ });
    should([promise, 2]).not.include(1);
  });

  it('passes for cyclic data, and for a getter that the comparison never read', () => {
    const cycle = (n) => {
      const value = { n };
      return Object.assign(value, { value });
    };
    should(cycle(1)).not.equal(cycle(2));
    should({
      a: 1,
      get b() {
        throw new Error('read');
      },
    }).not.equal({ a: 2, b: 1 });
  });
});

describe('A promise or a function that is meant as a value', () => {
  it('may be asked inside data whether it is there', () => {
    for (const there of [a.not.nil(), a.defined(), a.not.null(), a.not.undefined()])
      should({ promise }).equal({ promise: there });
    should({ promise }).not.match({ promise: a.nil() });
    refused(() => should(promise).pass(a.not.nil()), /about a promise/);
  });

  it('may be asked for the members that it has', () => {
    class Model {
      static version = 1;
    }
    const query = { then() {}, table: 'users', where() {} };
    should(Model).match({ version: 1 });
    should(Model).not.match({ other: 1 });
    should(Object.assign(() => {}, { version: 1 })).not.match({ version: 2 });
    should(query).have.property('table', 'users');
    should(query).respondTo('where');
    should(query).match({ table: 'users' });
    refused(() => should(query).not.have.property('id'), /about a promise/);
    refused(() => should(promise).not.match({ id: 1 }), /about a promise/);
    refused(() => should(function load() {}).not.match({ name: 'Ann' }), /not its result/);
  });
});

describe('A matcher value from a second installed copy', async () => {
  const { folder } = project({ 'package.json': '{ "type": "module" }' });
  const dist = fileURLToPath(new URL('.', import.meta.resolve('specdox')));
  cpSync(dist, join(folder, 'copy'), { recursive: true });
  const other = await import(pathToFileURL(join(folder, 'copy/index.js')));

  it('is a matcher here too', async () => {
    assert.notEqual(other.a, a);
    should({ id: 2 }).equal({ id: other.a.kindOf(Number) });
    other.should(2).be(a.above(1));
    fails(() => should({ id: 2 }).not.equal({ id: other.a.kindOf(Number) }), /a\.kindOf\(/);
    fails(() => should(2).not.be(other.a.above(1)), 'expected 2 not to be above 1');
    await failsLater(should(promise).pass(other.a.resolve(2)), /resolved to 1/);
  });

  it('keeps the guards of not', async () => {
    refused(() => should([null]).not.equal([other.a.above(1)]), /^above needs/);
    refused(() => should([1]).not.equal([other.a.truthy]), /never called/);
    await refusedLater(async () => should([['a']]).not.include(other.a.equal([/a/])), /a\.match/);
  });
});
