import assert from 'node:assert/strict';
import { describe, it, mock } from 'node:test';
import { a, should } from 'specdox';
import { fails, failsLater, refused, refusedLater } from '../../support/outcomes.js';

class User {
  isAdmin() {
    return true;
  }
  hasRole(role) {
    return role === 'editor';
  }
  hasName(name) {
    return name === 'Ann';
  }
  async isOnline() {
    return false;
  }
}
const user = new User();

describe('A predicate', () => {
  it('asks isWord after be, hasWord after have, either after neither, and else the word itself', () => {
    const both = { isKey: true, hasKey: false, key: false };
    should(both).be.key();
    should(both).key();
    should(both).not.have.key();
    should({ hasKey: true, key: false }).have.key();
    should({ hasKey: true, key: false }).key();
    should({ hasKey: true, key: false }).not.be.key();
    should({ isKey: false, key: true }).have.key();
    should({ key: true }).key();
    should(new Response('')).be.ok();
    should('abc').endsWith('c');
  });

  it('passes its arguments to a method, even one named like a member of functions', () => {
    should(user).have.role('editor');
    should(user).have.name('Ann');
    fails(() => should(user).have.role('owner'), "expected User {} to have role 'owner'");
    fails(() => should(user).not.be.admin(), 'expected User {} not to be admin');
  });

  it('works in every mode, and waits for a promised answer', async () => {
    should([user]).equal([a.be.admin()]);
    should(user).pass(a.not.have.role('owner'));
    await should(() => user).eventually.be.admin();
    assert.equal(await should.query(user).be.online(), false);
    await failsLater(should(user).be.online(), 'expected User {} to be online');
  });

  it('refuses an answer that is not a boolean', async () => {
    refused(
      () => should([1]).not.be.pop(),
      'pop() must answer true or false, but gave 1: return a boolean, or write should(….pop()).equal(…)',
    );
    refused(
      () => should({ ok: undefined }).not.be.ok(),
      /^ok must answer true or false, but gave undefined/,
    );
    await refusedLater(should({ async ok() {} }).not.be.ok(), /^ok\(\) must answer/);
  });

  it('refuses arguments that the member cannot use', () => {
    refused(
      () => should({ name: 'Ann' }).have.name('Ann'),
      "name is a property, so it takes no arguments: write .have.property('name', 'Ann')",
    );
    refused(
      () => should(user).be.admin(false),
      'isAdmin() takes no arguments: leave them out. To invert the check, write .not; to add a message, .blaming(text)',
    );
    refused(() => should({ ok: () => true }).be.ok(false), /^ok\(\) takes no arguments/);
    refused(
      () => should(user).not.have.role(a.match(/e/)),
      "hasRole() is the subject's own method, and cannot apply a.match(/e/): give it a plain value",
    );
    refused(() => a.be.admin().twice(), /cannot follow admin/);
  });

  it('passes arguments to a method that reads them without declaring them', () => {
    const methods = [
      (...all) => all[0] === Number(),
      (zero = 1) => zero === 0,
      function () {
        return arguments[0] === 0;
      },
      ((...all) => all[0] === 0).bind(null),
      mock.fn((...all) => all[0] === 0),
    ];
    for (const ok of methods) should({ ok }).be.ok(0);
  });

  it('refuses a word that the subject does not know, and offers the nearest', () => {
    refused(
      () => should(user).not.be.admn(),
      'User has no admn, isAdmn or hasAdmn. Did you mean .not.be.admin()?',
    );
    refused(
      () => should(user).have.admin(),
      'User has no admin or hasAdmin. Did you mean .be.admin()?',
    );
    refused(() => should(user).be.role(), 'User has no role or isRole. Did you mean .have.role()?');
    refused(
      () => should(1).eqaul(1),
      '1 has no eqaul, isEqaul or hasEqaul. Did you mean .equal(…)?',
    );
    refused(
      () => should({ id: 1 }).be.purple(),
      '{ id: 1 } has no purple, isPurple or hasPurple, and purple is not a matcher',
    );
    refused(() => should(null).not.be.purple(), /^null has no purple/);
  });

  it('refuses a promise', () => {
    refused(() => should(Promise.resolve(user)).not.be.admin(), /^admin was asked about a promise/);
  });
});

describe('have(n) with a noun', () => {
  const box = {
    widgets: [1, 2],
    labels: { a: 1 },
    weight: 3,
    *parts(count) {
      for (let n = 0; n < count; n++) yield n;
    },
    async owners() {
      return new Set(this.widgets);
    },
  };

  it('counts what a property or method of that name holds', async () => {
    should(box).have(2).widgets();
    should(box).have(1).labels();
    should(box).have(3).parts(3);
    should(Object.assign([1], { groups: [] }))
      .have(0)
      .groups();
    await should(box).have(2).owners();
    fails(
      () => should({ widgets: [] }).have(2).widgets(),
      'expected { widgets: [] } to have 2 widgets, but it has 0',
    );
    should(box).not.have(1).widgets();
  });

  it('counts a collection itself, whatever the noun', () => {
    should([1, 2]).have(2).pop();
    should('ab').have(2).link();
    should(new Set([1]))
      .have(1)
      .member();
    should(box.parts(2)).have(2).things();
    should({ size: 2, push() {} })
      .have(2)
      .things();
    should({ pop: [] }).have(0).pop();
  });

  it('refuses a noun that names nothing to count', () => {
    refused(
      () => should({ widgets: [] }).not.have(1).wigdets(),
      '{ widgets: [] } is not a collection, and has no wigdets. Did you mean .widgets()?',
    );
    refused(
      () => should({ size: 1 }).not.have(1).things(),
      '{ size: 1 } is not a collection, and has no things: name a member that holds the items',
    );
    refused(
      () =>
        should(Object.create(Object.create(box)))
          .have(1)
          .things(),
      /is not a collection/,
    );
    refused(() => should(Object.create(box)).have(1).label(), /Did you mean \.labels\(\)\?$/);
    refused(() => should(Object.create(null)).have(1).things(), /is not a collection/);
    refused(
      () => should(box).not.have(1).weight(),
      'weight is 3, which holds no items: check it with .equal(…)',
    );
  });

  it('refuses arguments for a noun that is no method, and a second noun', () => {
    refused(
      () => should(box).have(2).widgets('red'),
      'widgets is not a method, so it takes no arguments: write .widgets()',
    );
    refused(
      () => should([]).pass(a.have(0).red().widgets()),
      'have(n) takes one noun: write .have(n).items()',
    );
  });

  it('gives up on an iterator after ten million items', () => {
    const step = { done: false };
    const counting = (left) => ({
      [Symbol.iterator]: () => ({ next: () => (left-- > 0 ? step : { done: true }) }),
    });
    should(counting(1e7)).have(1e7).items();
    refused(
      () =>
        should(counting(1e7 + 1))
          .not.have(1)
          .items(),
      'the iterable has more than 10000000 items: check a part of it',
    );
  });
});
