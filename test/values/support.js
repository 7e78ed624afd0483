import assert from 'node:assert/strict';
import { should } from 'specdox';

export const range = (length, make = (index) => index) =>
  Array.from({ length }, (_, index) => make(index));

/** Wraps `leaf` in `depth` levels. */
export const nest = (depth, wrap, leaf) => range(depth).reduce((inner) => wrap(inner), leaf);

/** Two to the fortieth paths through forty-one objects. */
export const shared = (leaf, wrap = (part) => ({ l: part, r: part })) => nest(40, wrap, { leaf });

// In an array, so that promises and functions can be subjects too.
export const isEqual = (actual, expected) => should.query([actual]).equal([expected]);
export const isMatch = (actual, expected) => should.query({ it: actual }).match({ it: expected });

export function assertEqual(actual, expected) {
  assert.equal(isEqual(actual, expected), true);
  assert.equal(isEqual(expected, actual), true);
}

export function assertUnequal(actual, expected) {
  assert.equal(isEqual(actual, expected), false);
  assert.equal(isEqual(expected, actual), false);
}

export function failureOf(check) {
  let failure;
  assert.throws(check, (error) => (failure = error).name === 'AssertionError');
  return failure;
}

/** The lines of a failure's message that follow its sentence. */
export function differences(actual, expected, matcher = 'equal') {
  const { message } = failureOf(() => should(actual)[matcher](expected));
  return message.split('\n  ').slice(1);
}

export function assertLines(actual, expected, ...lines) {
  assert.deepEqual(differences(actual, expected), lines);
}

/** How a failure prints the value. */
export function shown(value) {
  const { message } = failureOf(() => should('?').equal(value));
  return /^expected '\?' to equal (.*)/.exec(message)[1];
}

export class Account {
  #balance;
  constructor(balance) {
    this.#balance = balance;
  }
  get balance() {
    return this.#balance;
  }
  deposit(amount) {
    this.#balance += amount;
  }
}
