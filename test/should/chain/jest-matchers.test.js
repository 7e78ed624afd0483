import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as dom from '@testing-library/jest-dom/matchers';
import * as extended from 'jest-extended';
import { JSDOM } from 'jsdom';
import { a, defMatcher, defMatchers, should } from 'specdox';
import { fn } from 'specdox/mock';
import { fails, failsLater, refused } from '../../support/outcomes.js';
import { runSpecs } from '../../support/specs.js';

defMatchers(dom);
defMatchers(extended);

const { document } = new JSDOM(
  `<form><fieldset disabled><button type="submit" class="big red">Save</button></fieldset>
  <input name="who" value="Ann"><p hidden style="color: red">Saved</p></form>`,
).window;
const [form, button, p] = ['form', 'button', 'p'].map((name) => document.querySelector(name));

describe('The matchers of jest-dom', () => {
  it('work under their own names and their short ones', () => {
    should(button).toBeDisabled();
    should(button).be.disabled();
    should(button).have.attribute('type', a.match(/^sub/));
    should(button).have.attribute('type', { asymmetricMatch: (type) => type === 'submit' });
    should(button).have.class('red', 'big');
    should(form).have.formValues({ who: 'Ann' });
    should(form).containElement(p);
    should(p).not.be.visible();
    should(p).not.have.textContent('x');
    should(null).not.be.inTheDocument();
    should([p, button]).include(a.visible());
  });

  it('fail with the chain as it was written, short markup and no colours', () => {
    fails(
      () => should(button).not.be.disabled(),
      'should(element).not.be.disabled()\n\nReceived element is disabled:\n  <button class="big red" type="submit"></button>',
    );
    fails(
      () => should(p).have.style({ color: 'blue' }),
      /^- color: .*\n\+ color: rgb\(255, 0, 0\);$/m,
    );
    fails(
      () => should(form).have.formValues({ who: 'Bo' }),
      /- {3}"who": "Bo",\n\+ {3}"who": "Ann",/,
    );
  });

  it('refuse what is no element, also under not', () => {
    assert.throws(() => should(3).not.be.visible(), /must be an HTMLElement[^]*Received is 3/);
    refused(() => should(Promise.resolve(p)).not.be.visible(), /asked about a promise/);
  });

  it("give way to a subject's predicate, unless the subject is an element", () => {
    should({ isValid: () => true, visible: false }).be.valid();
    should({ visible: false }).not.be.visible();
    assert.equal(button.disabled, false);
  });
});

describe('The matchers of jest-extended', () => {
  it('compare with our equality, and read our spies', () => {
    should([{ id: 1, gone: undefined }, { id: 2 }]).includeSameMembers([
      { id: a.above(1) },
      { id: 1 },
    ]);
    fails(() => should([1]).be.arrayOfSize(2), /^should\(received\)\.be\.arrayOfSize\(2\)/);
    const [first, second] = [fn(), fn()];
    first();
    second();
    should(first).toHaveBeenCalledBefore(second);
    should(second).not.have.beenCalledBefore(first);
  });

  it('may be async, and be waited for', async () => {
    await should(Promise.resolve()).toResolve();
    await failsLater(should(Promise.resolve()).not.toResolve(), /Expected promise to reject/);
    let count = 0;
    await should(() => ++count).eventually.be.even();
  });

  it('replace no word of the chain', () => {
    fails(() => should([1]).be.empty(), 'expected [ 1 ] to be empty');
    fails(() => should(1).be.oneOf([2]), 'expected 1 to be one of [ 2 ]');
    should(1).pass(a.above(0));
    // Both libraries have this one, and the later wins.
    should([]).toBeEmpty();
  });
});

describe('defMatchers', () => {
  it('shows the difference of the values that a matcher hands back', () => {
    defMatchers({
      toHaveId(actual, id) {
        const expected = { ...actual, id };
        return { pass: this.equals(actual, expected), message: () => 'wrong id', actual, expected };
      },
    });
    fails(() => should({ size: 1 }).toHaveId(2), /^wrong id\n {2}\.id: /);
  });

  it('leaves a short name to a matcher that is defined before or after', () => {
    defMatcher('shiny', () => true);
    defMatchers({ toBeShiny: () => ({ pass: false }), toBeDull: () => ({ pass: false }) });
    defMatcher('dull', () => true);
    should(1).be.shiny();
    should(1).be.dull();
    fails(() => should(1).toBeDull(), 'expected 1 to be dull');
  });

  it('refuses what is no object of matchers, a name in use and an answer that is none', () => {
    for (const given of [undefined, {}, { toBeX: 1 }, () => {}, { above: a.above }])
      assert.throws(() => defMatchers(given), {
        name: 'DefinitionError',
        message: /needs an object/,
      });
    assert.throws(() => defMatchers({ equal() {} }), /the name 'equal' is in use/);
    defMatchers({ toBeOff: () => true });
    refused(() => should(1).not.be.off(), /must return \{ pass, message \}/);
  });

  it('counts each check, guards it, and shows the line of the spec for any matcher', async () => {
    const matchers = `import assert from 'node:assert'; import { defMatcher, defMatchers, should } from 'specdox';
      defMatchers({ toBeOk: () => ({ pass: true }), toBeLate: async () => ({ pass: true }), toBeBroken: (x) => x.y.z });
      defMatcher('adult', (user) => assert.equal(user.age, 18));
      defMatcher('named', (user) => { should(user.name).have.length(3); });`;
    const { report, results } = await runSpecs(
      `import './matchers.js';
      specify('counts', async () => { should(1).be.ok(); await should(1).be.late(); });
      specify('uncalled', () => { should(1).be.ok; });
      specify('unawaited', () => { should(1).be.late(); });
      specify('throws', () => should(1).be.broken());
      specify('asserts', () => should({ age: 7 }).be.adult());
      specify('misuses', () => should({ age: 7 }).be.named());`,
      { files: { 'matchers.js': matchers } },
    );
    assert.match(report, /\(2 requirements\), 1 failure, 4 errors/);
    assert.match(results.uncalled.error.message, /\.be\.ok was never called/);
    assert.match(results.unawaited.error.message, /was still open when the spec ended/);
    for (const line of [2, 3, 4])
      assert.match(
        report,
        new RegExp(`matchers\\.js:${line}:\\d+\\)?\n +at a\\.spec\\.js:${line + 3}:`),
      );
  });
});
