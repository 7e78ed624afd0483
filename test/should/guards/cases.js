// Bodies of specs, as source. They run in one file, each on its own line.
export const helpers = `
  import assert, { AssertionError } from 'node:assert'; import { inspect } from 'node:util';
  class User { isAdmin() { return true; } hasName(name) { return name === 'Ann'; } }
  const user = new User(), save = async () => { await sleep(5); return 1; }, never = () => new Promise(() => {});
  const boom = () => { throw new RangeError('boom'); };
  const emit = (listener) => { try { listener(1); } catch {} };
  defMatcher('forgetful', (given) => { given > 0; });
`.replaceAll('\n', ' ');

/** Each wrong spec, and what its message must say. */
export const wrong = [
  ['should(true)', 'should(…) checks nothing: end it with a matcher'],
  ['should(true).not.be', 'should(…).not.be checks nothing'],
  ['should(true).be.true', 'should(…).be.true was never called: write .be.true()'],
  ['should(boom).raise', 'write .raise()'],
  ['should(1).not.equal', 'write .not.equal(…)'],
  ['should(user).be.admin', 'write .be.admin()'],
  ['should([]).have(3)', 'should(…).have(…) checks nothing: end it with a noun'],
  ['should([]).have(3).items', 'write .have(…).items()'],
  ["should(1).blaming('why')", 'should(…).blaming(…) checks nothing'],
  ['should(save).eventually({ timeout: 5 })', 'should(…).eventually(…) checks nothing'],
  ['should.soft(true).be.true', 'should.soft(…).be.true was never called'],
  ['should.query(true).be.true', 'should.query(…).be.true was never called'],
  ['let n = 0; should(() => n++).change(() => n).by', '.by was never called'],
  ['const s = should(true); s.be.truthy(); s.be.true', 'write .be.true()'],
  ['should(true).be.true; should(1).equal(1)', 'write .be.true()'],
  [
    'for (let n = 0; n < 200; n++) should(n).equal(n); should(42).be.true',
    'should(42).be.true was never called',
    { untraced: true },
  ],
  ['should(true).be.ture', 'write .be.true()'],
  ['should(null).be.null', 'write .be.null()'],
  ['should(1).not.eqaul(1)', 'Did you mean .not.equal(…)?'],
  [
    'should(user).not.be.admn()',
    'User has no admn, isAdmn or hasAdmn. Did you mean .not.be.admin()?',
  ],
  ['should(1).to.equal(1)', "'to' is not a word of the chain: leave it out"],
  ["should('a').be.a('string')", 'write .be.kindOf(String)'],
  ['should(1, 2)', 'write should(actual).equal(expected)'],
  ['should(save()).reject()', 'write await should(…).reject(…)'],
  ['should(save()).resolve(1)', 'write await should(…).resolve(…)'],
  ['should(Promise.resolve(1)).resolve(1)', 'write await'],
  ['await sleep(1); should(Promise.resolve(1)).resolve(1)', 'write await'],
  ['should(never()).resolve()', 'write await'],
  ['should(never()).eventually.equal(1)', 'write await should(…).eventually.equal(…)'],
  ['should.soft(save()).resolve(1)', 'write await should.soft(…)'],
  ['should(save()).resolve(2); await sleep(40)', 'an async function was not awaited'],
  ['should(save()).be.truthy()', 'write should(await …)'],
  ["should(save()).not.equal('admin')", 'write should(await …)'],
  ['should(async () => boom()).raise()', 'reject'],
  ['should(async () => boom()).not.raise()', 'reject'],
  ['should(user.isAdmin).be.truthy()', 'not its result'],
  ['should(user.prase).not.raise()', 'write should(() => …)'],
  ['should(1).not.be.forgetful()', 'return a boolean'],
  ['emit((v) => should(v).equal(2))', 'a try/catch swallowed it'],
  ['emit((v) => should(v).equal(2)); should(1).equal(1)', 'a try/catch swallowed it'],
  ['emit((v) => should(v).equal())', 'equal needs a value'],
  ["emit(() => should.fail('reached'))", 'reached'],
  ['await should(save()).resolve(2).catch(() => {})', 'a try/catch swallowed it'],
  ['should(() => emit((v) => should(v).equal(2))).not.raise()', 'a try/catch swallowed it'],
  ['assert.doesNotThrow(() => emit((v) => should(v).equal(2)))', 'a try/catch swallowed it'],
  ['should.soft(1).equal(2); should(1).equal(1)', 'expected 1 to equal 2'],
];

export const right = [
  'should(() => should(1).equal(2)).raise(AssertionError)',
  'should(() => should(1).equal()).raise(UsageError)',
  "should(() => { try { should(1).equal(2); } catch (cause) { throw new Error('wrapped', { cause }); } }).raise('wrapped')",
  'await should(async () => { await sleep(1); should(1).equal(2); }).reject(AssertionError)',
  'await should(should(save()).resolve(2)).reject(AssertionError)',
  'should(should.query(1).equal(2)).be.false()',
  'let n = 0; await should(() => { should(++n).equal(3); return n; }).eventually.equal(3)',
  'assert.throws(() => should(1).equal(2))',
  't.assert.throws(() => should(1).equal(), UsageError)',
  'await assert.rejects(async () => { await sleep(1); should(1).equal(2); })',
  'await assert.rejects((async () => should(1).equal(2))())',
  'await assert.rejects(should(save()).resolve(2), AssertionError)',
  'for (let n = 0; ; n++) try { should(n).equal(3); break; } catch { await sleep(1); }',
  'for (let n = 0; ; n++) try { await should(Promise.resolve(n)).resolve(3); break; } catch {}',
  'for (let n = 0; ; n++) try { should(1).equal(n < 2 ? boom() : 1); break; } catch {}',
  'should(() => should(1).equal(boom())).raise(RangeError)',
  'const s = should(5); s.be.above(1); s.not.equal(2); s.be.below(9)',
  'const be = should(5).be; should(0).be.below(1); be.above(1); be.below(9)',
  'const be = should(1).be; inspect(be); be.above(0)',
  'const s = should(1); inspect(s); JSON.stringify([s, s.be]); String(s); await s; await s.be; s.equal(1)',
  'const s = should(1); s.equal(1); inspect(s.be); s.then; s.catch; s.toJSON; s[Symbol.iterator]',
  'const one = should(1), two = should(2); one.equal(1); two.equal(2)',
  'should(2).be.above((() => { should(0).be.below(1); return 1; })())',
  'return should(Promise.reject(new Error())).reject()',
  'await Promise.all([should(save()).resolve(1), should(save()).eventually.equal(1)])',
  'const check = should(save()).resolve(1); await sleep(20); await check',
  "should([1, 2]).have.length(2); should(user).have.name('Ann')",
  "should(() => { throw 'stop'; }).raise('stop'); should(() => { throw undefined; }).raise()",
  'should(Object.create(null)).be.empty(); should(Object.freeze({})).be.frozen()',
  'const thenable = { then: boom }; should(thenable).be(thenable)',
  'should({ get bad() { boom(); }, good: 1 }).match({ good: 1 })',
  'setTimeout(() => should(1).equal(1), 1)',
];

/** Wrong under the guards, and left alone by `{ strict: false }`. */
export const lax = [
  'should(true).be.true',
  'should(never()).resolve()',
  'emit((v) => should(v).equal(2))',
];
