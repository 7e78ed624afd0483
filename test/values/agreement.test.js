import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { a, should } from 'specdox';
import { differences, isEqual } from './support.js';

class Point {}
const symbols = [Symbol('a'), Symbol('a')];
const leaves = [0, -0, 1, NaN, '', '1', 1n, true, null, undefined, Point, ...symbols];
const keys = ['a', 'b', '0', 'constructor', ...symbols];

const fill = (target, parts, names = keys) =>
  parts.reduce((filled, part, index) => Object.assign(filled, { [names[index]]: part }), target);

// Only what every supported Node judges as the newest does.
const builders = [
  (parts) => fill({}, parts),
  (parts) =>
    fill(
      {},
      parts,
      keys.toReversed().filter((key) => key !== 'constructor'),
    ),
  (parts) => fill(new Point(), parts.slice(0, 3)),
  (parts) => fill(Object.create(null), parts),
  (parts) => parts,
  (parts) => fill([], parts, [2, 'a', 0, symbols[0]]),
  (parts) => new Set(parts),
  (parts) => new Set(parts.toReversed()),
  (parts) => new Map(parts.map((part, index) => [part, index % 2])),
  (parts) => new Map(parts.map((part, index) => [index, part])),
  (parts) => fill(new TypeError('a'), parts.slice(0, 3)),
  (parts) => new Date(parts.length),
  (parts) => new RegExp('a', 'gim'.slice(parts.length)),
  (parts) => Object(parts.length),
  (parts) => new Uint8Array(parts.length),
  (parts) => Buffer.alloc(2, parts.length),
];

const { recipe } = fc.letrec((tie) => ({
  recipe: fc.oneof({ maxDepth: 4, depthSize: 'medium' }, fc.nat(leaves.length - 1), {
    weight: 3,
    arbitrary: fc.tuple(fc.nat(builders.length - 1), fc.array(tie('recipe'), { maxLength: 4 })),
  }),
}));

/** Builds a recipe, with its `changeAt`th choice moved on by one. */
function build(plan, changeAt = -1) {
  let step = 0;
  const pick = (list, index) => list[(index + Number(step++ === changeAt)) % list.length];
  const make = (part) =>
    typeof part === 'number' ? pick(leaves, part) : pick(builders, part[0])(part[1].map(make));
  return make(plan);
}

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 3, numRuns: 1500 });

describe('Equality on generated values', () => {
  it('agrees with node:assert on values and near-copies of them', () => {
    const verdicts = new Set();
    check(recipe, fc.nat(12), (plan, changeAt) => {
      const [actual, expected] = [build(plan), build(plan, changeAt)];
      const verdict = isEqual(actual, expected);
      verdicts.add(verdict);
      assert.equal(verdict, isDeepStrictEqual(actual, expected));
      if (!verdict) assert.notDeepEqual(differences([actual], [expected]), []);
    });
    assert.equal(verdicts.size, 2);
  });

  it('finds no change in a value that was left alone', () => {
    check(recipe, (plan) => {
      const value = [build(plan)];
      should(() => {}).not.change(() => value);
    });
  });

  it('pairs matchers with the members of a Set whenever some pairing works', () => {
    const canPair = ([first, ...rest], free) =>
      !first ||
      first.some(
        (n) =>
          free.includes(n) &&
          canPair(
            rest,
            free.filter((m) => m !== n),
          ),
      );
    const members = [0, 1, 2, 3, 4];
    check(fc.array(fc.subarray(members), { minLength: 5, maxLength: 5 }), (lists) => {
      const matchers = lists.map((list) => a.satisfy((n) => list.includes(n)));
      assert.equal(isEqual(new Set(members), new Set(matchers)), canPair(lists, members));
    });
  });

  it('lists differences that turn one array into the other', () => {
    const list = fc.array(fc.nat(3), { maxLength: 7 });
    check(list, list, (actual, expected) => {
      fc.pre(!isDeepStrictEqual(actual, expected));
      const patched = [...actual];
      const added = [];
      for (const line of differences(actual, expected)) {
        const [, index, words, value] = /^\[(\d)\]: (\w+)(?: element)? (\d)/.exec(line);
        if (words === 'missing') added.push([Number(index), 0, Number(value)]);
        else patched[index] = words === 'expected' ? Number(value) : undefined;
      }
      const result = patched.filter((value) => value !== undefined);
      for (const splice of added) result.splice(...splice);
      assert.deepEqual(result, expected);
    });
  });
});
