// One row for each matcher. `yes` and `no` make a subject for which it holds with `args`, and one for
// which it does not; `says` has the failure for `no`, then that for `yes` under not.
// - `unsuitable`: subjects that it refuses, and `needs`: what it then says it needs;
// - `missing`, `extra`, `senseless`: lists of arguments that it refuses (`null` if there are none);
// - `takes`: 'function' or 'promise', if it is about the subject itself, not what that comes to.
import { mock } from 'node:test';

const nils = [null, undefined];
const uncalled = () => true;
const notText = [...nils, 0, true, uncalled];
const notActions = [...nils, 42, {}, function* generator() {}];

const calledWith = (...calls) => {
  const spy = mock.fn();
  for (const args of calls) spy(...args);
  return spy;
};
const boom = () => {
  throw new RangeError('boom');
};
const calm = () => 1;
const hello = () => console.log('hello');
let count = 0;
const bump = () => count++;

const plain = (phrase, yes, no, shown, more) => ({
  args: [],
  yes: () => yes,
  no: () => no,
  says: [`expected ${shown[1]} to ${phrase}`, `expected ${shown[0]} not to ${phrase}`],
  unsuitable: [],
  missing: null,
  extra: [3],
  senseless: [],
  ...more,
});
const unary = (phrase, arg, yes, no, shown, more) =>
  plain(phrase, yes, no, shown, { args: [arg], missing: [], extra: [arg, arg], ...more });
const truth = (phrase, yes, no) =>
  plain(phrase, yes, no, [String(yes), String(no)], { unsuitable: [uncalled] });

const ordered = {
  unsuitable: [...nils, NaN, true, [2], new Date(NaN), uncalled],
  needs: 'a number, a bigint, a string or a valid date',
  senseless: [[undefined], [NaN], [null], [[1]]],
};
const bound = (phrase, yes, no) => unary(`${phrase} 2`, 2, yes, no, [yes, no], ordered);
const edge = (phrase, part) =>
  unary(`${phrase} '${part}'`, part, 'abc', 'b', ["'abc'", "'b'"], {
    unsuitable: [...notText, {}, new Set()],
    needs: 'a string or an array',
  });
const classCheck = (phrase, extra) =>
  unary(`${phrase} Array`, Array, [], {}, ['[]', '{}'], {
    takes: 'promise',
    extra,
    senseless: [[undefined], ['array'], [uncalled], [[]]],
  });
const action = {
  takes: 'function',
  unsuitable: notActions,
  needs: 'a function that is not a generator',
  missing: [],
};
const raising = (name, past) => ({
  ...action,
  args: [RangeError],
  yes: () => boom,
  no: () => calm,
  says: [
    `expected calm to ${name} RangeError, but it returned 1`,
    `expected boom not to ${name} RangeError, but it ${past} [RangeError: boom]`,
  ],
  missing: null,
  extra: null,
  senseless: [[undefined], [RangeError, undefined], [uncalled], [Promise.resolve()]],
});
const settling = {
  takes: 'promise',
  isAsync: true,
  unsuitable: notActions,
  needs: 'a promise, or a function that gives one,',
  missing: null,
};
const spying = {
  takes: 'function',
  unsuitable: [...nils, {}, { mock: mock.fn().mock }, uncalled],
  needs: 'a spy of specdox/mock, node:test, sinon, vitest or jest',
  yes: () => calledWith([1]),
  no: () => calledWith(),
  missing: null,
  senseless: [],
};
const calls = (expectation) => [
  `expected the mock to be called${expectation}, but it was never called`,
  `expected the mock not to be called${expectation}, but it was called once: (1)`,
];
const notCounts = [[undefined], [-1], [1.5], ['1'], [NaN]];
const notKeys = [[undefined], [null], [{}]];
const holder = { unsuitable: nils, needs: 'something other than null or undefined' };
const sized = { unsuitable: notText, needs: 'a string or an object' };

const notLists = [[undefined], [1], ['ab'], [{}], [[1].values()], [Promise.resolve([1])]];
const collection = { unsuitable: [...notText, 'ab', {}], needs: 'an iterable object' };
/** A matcher that holds for `yes` and says `but` of `no`. */
const listing = (phrase, arg, yes, no, shown, but, more) =>
  unary(phrase, arg, yes, no, shown, {
    says: [
      `expected ${shown[1]} to ${phrase}, but ${but}`,
      `expected ${shown[0]} not to ${phrase}`,
    ],
    ...more,
  });

export const rows = {
  equal: unary('equal 1', 1, 1, 2, [1, 2], {
    unsuitable: [uncalled],
    senseless: [[Promise.resolve(1)]],
  }),
  be: unary('be 1', 1, 1, 2, [1, 2], {
    takes: 'promise',
    unsuitable: [uncalled],
    senseless: [[Promise.resolve(1)]],
  }),
  nil: plain('be null or undefined', null, 0, ['null', 0]),
  null: plain('be null', null, undefined, ['null', 'undefined']),
  undefined: plain('be undefined', undefined, null, ['undefined', 'null']),
  defined: plain('be defined', null, undefined, ['null', 'undefined']),
  resemble: unary('resemble 1', 1, 1, 2, [1, 2], {
    unsuitable: [uncalled],
    senseless: [[Promise.resolve(1)]],
  }),
  oneOf: unary('be one of [ 1, 3 ]', [1, 3], 1, 2, [1, 2], {
    unsuitable: [uncalled],
    senseless: [...notLists, [[]]],
  }),
  members: listing(
    'have the members [ 1 ]',
    [1],
    [1],
    [2],
    ['[ 1 ]', '[ 2 ]'],
    'it lacks 1 and has 2',
    { ...collection, senseless: notLists },
  ),
  includeAll: listing('include all of [ 1 ]', [1], [1], [2], ['[ 1 ]', '[ 2 ]'], 'it lacks 1', {
    unsuitable: [...notText, new Date()],
    needs: 'a string, an iterable or a plain object',
    senseless: [...notLists, [[]]],
  }),
  keys: listing("have the keys 'id'", 'id', { id: 1 }, {}, ['{ id: 1 }', '{}'], "it lacks 'id'", {
    unsuitable: [...notText, 'ab', [], new Set()],
    needs: 'an object or a Map',
    missing: null,
    extra: null,
    senseless: [[]],
  }),
  all: unary('', Number.isInteger, [1], [0.5], [], {
    ...collection,
    says: [
      'expected every element of [ 0.5 ] to pass, but the one at index 0 does not: expected 0.5 to satisfy isInteger',
      'expected [ 1 ] not to have only elements that pass [Function: isInteger]',
    ],
    senseless: [[undefined], [1], [[1]]],
  }),
  true: truth('be true', true, 1),
  false: truth('be false', false, 0),
  truthy: truth('be truthy', 1, 0),
  falsy: truth('be falsy', 0, 1),
  satisfy: unary('satisfy isInteger', Number.isInteger, 1, 0.5, [1, 0.5], {
    senseless: [[undefined], [true]],
  }),
  above: bound('be above', 3, 2),
  below: bound('be below', 1, 2),
  atLeast: bound('be at least', 2, 1),
  atMost: bound('be at most', 2, 3),
  within: plain('be within 1, 3', 3, 4, [3, 4], {
    ...ordered,
    args: [1, 3],
    missing: [1],
    extra: [1, 3, 5],
    senseless: [
      [5, 1],
      [1, '3'],
      [1, undefined],
      [NaN, 1],
    ],
  }),
  close: {
    args: [1, 0.5],
    yes: () => 1.25,
    no: () => 2,
    says: [
      'expected 2 to be within 0.5 of 1, but it is 1 away',
      'expected 1.25 not to be within 0.5 of 1, but it is 0.25 away',
    ],
    unsuitable: [...nils, NaN, '1', 1n, uncalled],
    needs: 'a number',
    missing: [],
    extra: [1, 1, 1],
    senseless: [
      [NaN],
      ['1'],
      [1, -1],
      [1, Infinity],
      [1, {}],
      [1, { relativ: 1 }],
      [1, { relative: -1 }],
      [1, undefined],
    ],
  },
  match: unary('match /b/', /b/, 'abc', 'a', ["'abc'", "'a'"], {
    ...sized,
    senseless: [[undefined], [null], [1], [uncalled], [Promise.resolve('b')]],
  }),
  include: unary('include 1', 1, [1], [2], ['[ 1 ]', '[ 2 ]'], {
    unsuitable: [...notText, new Date(), new WeakSet()],
    needs: 'a string, an iterable or a plain object',
    senseless: [[Promise.resolve(1)]],
  }),
  startWith: edge('start with', 'a'),
  endWith: edge('end with', 'c'),
  empty: plain('be empty', [], [1], ['[]', '[ 1 ]'], sized),
  length: unary('have length 1', 1, [1], [], [], {
    ...sized,
    says: [
      'expected [] to have length 1, but it has length 0',
      'expected [ 1 ] not to have length 1',
    ],
    senseless: notCounts,
  }),
  have: unary('', 1, [1], [], [], {
    ...sized,
    noun: 'items',
    says: ['expected [] to have 1 items, but it has 0', 'expected [ 1 ] not to have 1 items'],
    senseless: notCounts,
  }),
  property: unary("have the property 'id'", 'id', { id: 1 }, {}, ['{ id: 1 }', '{}'], {
    ...holder,
    extra: ['id', 1, 1],
    senseless: notKeys,
  }),
  respondTo: unary("respond to 'push'", 'push', [], { push: 1 }, ['[]', '{ push: 1 }'], {
    ...holder,
    senseless: notKeys,
  }),
  frozen: plain('be frozen', Object.freeze([]), {}, ['[]', '{}'], {
    unsuitable: [...nils, 1, 'text'],
    needs: 'an object',
  }),
  instanceOf: {
    ...classCheck('be an instance of', [Array, {}, {}]),
    senseless: [
      [undefined],
      [uncalled],
      [Array, true],
      [Array, { exakt: true }],
      [Array, { exact: 1 }],
    ],
  },
  kindOf: classCheck('be a kind of', [Array, Array]),
  raise: raising('raise', 'raised'),
  throw: raising('throw', 'threw'),
  resolve: {
    ...settling,
    args: [1],
    yes: () => Promise.resolve(1),
    no: () => Promise.resolve(2),
    says: [
      'expected the promise to resolve to 1, but it resolved to 2',
      'expected the promise not to resolve to 1, but it resolved to 1',
    ],
    extra: [1, 2],
    senseless: [[Promise.resolve(1)]],
  },
  reject: {
    ...settling,
    args: [RangeError],
    yes: () => async () => boom(),
    no: () => async () => 1,
    says: [
      'expected the promise to reject with RangeError, but it resolved to 1',
      'expected the promise not to reject with RangeError, but it rejected with [RangeError: boom]',
    ],
    extra: null,
    senseless: [[undefined], [uncalled]],
  },
  output: {
    ...action,
    args: ['hello'],
    yes: () => hello,
    no: () => calm,
    says: [
      "expected calm to print 'hello', but it printed nothing",
      "expected hello not to print 'hello', but it printed 'hello\\n'",
    ],
    extra: ['a', 'b'],
    senseless: [[undefined], [1], [{}], [{ stdot: 'a' }], [{ stdout: undefined }]],
  },
  change: {
    ...action,
    args: [() => count],
    yes: () => ((count = 0), bump),
    no: () => ((count = 0), calm),
    says: [
      'expected calm to change the value, but it stayed 0',
      'expected bump not to change the value, but it went from 0 to 1',
    ],
    extra: [calm, 1],
    senseless: [[undefined], [0], [[]]],
  },
  called: { ...spying, args: [], says: calls(''), extra: [1] },
  calledTimes: {
    ...spying,
    args: [1],
    says: calls(' once'),
    missing: [],
    extra: [1, 1],
    senseless: notCounts,
  },
  lastCalledWith: { ...spying, args: [1], says: calls(' with (1) in its last call'), extra: null },
  nthCalledWith: {
    ...spying,
    args: [1, 1],
    says: calls(' with (1) in call 1'),
    missing: [],
    extra: null,
    senseless: [...notCounts, [0]],
  },
  calledWith: { ...spying, args: [1], says: calls(' with (1)'), extra: null },
  returned: {
    ...spying,
    args: [],
    says: [
      'expected the mock to have returned, but it was never called',
      'expected the mock not to have returned, but it returned undefined',
    ],
    extra: [1, 2],
  },
};
