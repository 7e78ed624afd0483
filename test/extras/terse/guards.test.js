import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runTerse } from './support.js';

const helpers = `import assert, { AssertionError } from 'node:assert';
  const save = async () => { throw new Error('no'); }, role = async () => 'user', calm = () => 1;
  const boom = () => { throw new RangeError('far'); }, user = { isAdmin() { return false; } };
  const emit = (listener) => { try { listener(1); } catch {} };
  const even = defMatcher('even', (n) => n % 2 === 0), mute = defMatcher('mute', () => {});
  S('slow', () => sleep(1)); S('loop', () => S('loop'));`.replaceAll('\n', '');

const wrong = [
  ['T(role())', 'T was asked about a promise, not its value: write T(await …)'],
  ['T(save)', 'write T(await …)'],
  ['F.not(role())', 'write F.not(await …)'],
  ['N.not(role)', 'write N.not(await …)'],
  ['T.query(role())', 'write T.query(await …)'],
  ['T.not(role(), even())', 'write T.not(await …)'],
  ["Eq.not(role(), 'admin')", 'write Eq.not(await …)'],
  ["Eq.not('admin', role())", 'Eq.not was given a promise: write Eq.not(await …)'],
  ['Mt.not(role(), /x/)', 'write Mt.not(await …)'],
  ['T(save(), a.reject())', 'T(…) was still open when the spec ended: write await T(…)'],
  ['T.not(new Promise(() => {}), a.reject())', 'write await T.not(…)'],
  ["T(role(), a.resolve()); D('inner', () => sleep(2))", 'write await T(…)'],
  ["S('slow')", "write await S('slow')"],
  ['E(save)', 'E cannot see what an async function throws: write await T(fn, a.reject(…))'],
  ['E.not(Error, save)', 'write await T.not(fn, a.reject(…))'],
  ['Eq.not(user.isAdmin, true)', 'not its result: write Eq.not(….isAdmin())'],
  ['T(() => user.isAdmin)', 'not its result: write T(….isAdmin())'],
  ['T(function* () {})', 'T was given a generator'],
  ['F(() => { 1 === 1; })', 'F was given a function that returns nothing: add return'],
  ['T(even())', 'nothing to match: write T(value, matcher)'],
  ['T(3, even)', 'where only a message may stand: write T(value, matcher?, message?)'],
  ['T(3, undefined)', 'T was given undefined where only a message may stand'],
  ['T(1, 2)', 'T was given 2 where only a message may stand'],
  ['T.not(1, mute())', 'mute must answer true or false'],
  ['T.not', 'T.not was never called: write T.not(value, matcher?)'],
  ['if (Eq.query) T(1)', 'Eq.query was never called: write Eq.query(actual, expected)'],
  ['F()', 'F was given too few arguments (0): write F(value, message?)'],
  ['N()', 'write N(value, message?)'],
  ['Eq(undefined)', 'Eq was given too few arguments (1): write Eq(actual, expected, message?)'],
  ['Id.not(1)', 'write Id.not(actual, expected, message?)'],
  ['Eq(1, 1, 2)', 'Eq was given 2 where only a message may stand'],
  ["Eq(1, 1, 'why', 2)", 'Eq was given too many arguments (4)'],
  ["Ko.not(1, 'a message')", "Ko.not needs a class as its argument, but got 'a message'"],
  ["Ft.not(1, 'a message')", "Ft.not needs a number as its argument, but got 'a message'"],
  ["Ft.not('1', 2)", 'Ft.not needs a number as its subject'],
  ['Ft.not(1, 2, -1)', 'a finite tolerance of 0 or more, but got -1'],
  ['Mt.not(undefined, /x/)', 'Mt.not needs a string or an object as its subject'],
  ["Mt.not(/x/, 'text')", 'cannot match'],
  ['E()', 'write E(...expected, fn, message?)'],
  ["E.not(TypeError, 'a message')", 'E.not needs a function to call after what it expects'],
  ['E(class Custom {})', 'E needs a function to call'],
  ['E.not(calm, TypeError)', 'write E.not(...expected, fn, message?)'],
  ['E.not(user.prase)', 'but got undefined'],
  ['E(undefined, boom)', 'Is a name misspelt'],
  ['E(() => typo())', 'If it is meant, write E(ReferenceError, fn)'],
  ['E.not(TypeError, boom)', 'far', { untraced: true }],
  ["C.not(calm, 'a message')", 'write C.not(value, fn, message?)'],
  ['C(boom)', 'write C(value, fn, message?)'],
  ['emit((v) => Eq(v, 2))', 'If it is meant to fail, write E(AssertionError, () => …)'],
  ['emit((v) => Eq(v))', 'Eq was given too few arguments'],
  ['should(1).be.nil', 'was never called'],
  ["D('no body', 1)", "the body of 'no body' must be a function"],
  ['D(() => {})', 'D needs a title first'],
  ["D('options', {}, () => {})", 'write D(title, body)'],
  ['D.beforeEach()', 'the body of D.beforeEach must be a function'],
  ["D.afterAll(() => D('lost', () => {})); D('kept', () => T(1))", 'D was called in a hook'],
  ["specify('lost', () => {})", 'inside a running spec'],
  ["S('slwo')", "nothing is shared as 'slwo'. Did you mean 'slow'?"],
  ["S('slow', () => {})", "'slow' is already shared, on line 1"],
  ["S('slow', undefined)", "the body of 'slow' must be a function"],
  ["S('loop')", "the code shared as 'loop' runs itself", { untraced: true }],
];

const right = [
  'E(AssertionError, () => Eq(1, 2))',
  'assert.throws(() => T(0))',
  'for (let n = 0; n < 3; n++) try { Eq(n, 2); break; } catch {}',
  'const { not } = Eq; not(1, 2); not(2, 3)',
  'E(RangeError, () => Eq.not(boom(), 1))',
  'F(T.query(0)); assert.ok(util.inspect(T))',
  'Id(save, save); Ko(calm, Function); Ko(role(), Promise)',
  'await T(save, a.reject()); T(await role())',
  'return T(save(), a.reject())',
  "await S('slow'); T(1)",
  'F(() => { if (user.isAdmin()) return true; })',
  'Eq.not(T.not(0), 1)',
];

const test = (body) =>
  `D(${JSON.stringify(body)}, ${body.includes('await') ? 'async ' : ''}() => { ${body}; });`;

describe('A wrong terse test', () => {
  const lines = wrong.map(([body], index) => `${test(body)} D('next ${index}', () => sleep(1));`);
  const atTop = runTerse([helpers, ...lines].join('\n'));
  const nested = runTerse(`${[`${helpers} D('outer', () => {`, ...lines].join('\n')} });`, {
    args: ['--test', '--test-force-exit'],
  });

  wrong.forEach(([body, advice, { untraced } = {}], index) => {
    it(`fails, and says what to write: ${body}`, async () => {
      for (const { results } of [await atTop, await nested]) {
        assert.equal(results[body].status, 'fail');
        const { message, stack } = results[body].error;
        assert.ok(message.includes(advice), message);
        if (!body.includes('should')) assert.doesNotMatch(message, /should\(|problems/);
        const line = new RegExp(`a\\.spec\\.js:${untraced ? 1 : index + 2}:`);
        assert.match(stack.match(/^ +at .*/m)[0], line);
        assert.equal(results[`next ${index}`].status, 'pass');
      }
    });
  });

  it('is reported once, and leaves no unhandled rejection', async () => {
    for (const { summary, code } of [await atTop, await nested]) {
      const [, failures, errors] = /(\d+) failures?, (\d+) errors$/.exec(summary);
      assert.equal(Number(failures) + Number(errors), wrong.length);
      assert.equal(code, 1);
    }
  });

  it('fails the run, by its own name, for a check or a D that comes after it has ended', async () => {
    const { report, code } = await runTerse(`
      D('outer', () => D('late check', () => { setTimeout(() => { try { Eq(1, 2); } catch {} }, 5); }));
      D('late test', () => { setTimeout(() => { try { D('lost', () => {}); } catch {} }, 5); });`);
    assert.match(report, /\d\) .*outer late check\n.*expected 1 to equal 2/);
    assert.match(report, /\d\) .*late test\n.*after the body around it had ended/);
    assert.equal(code, 1);
  });

  it('is marked empty if it makes no check and holds no test', async () => {
    const { outline } = await runTerse(`D('outer', () => D('inner', () => T.query(1)));`);
    assert.equal(outline, 'outer\n- inner (empty)');
  });
});

describe('A right terse test', () => {
  const running = runTerse(
    [`import util from 'node:util'; ${helpers}`, ...right.map(test)].join('\n'),
  );

  for (const body of right) {
    it(`passes: ${body}`, async () => {
      const { status, error } = (await running).results[body];
      assert.equal(status, 'pass', error?.message);
    });
  }

  it('leaves nothing behind that fails the run', async () => {
    const { code, report } = await running;
    assert.equal(code, 0, report);
  });
});
