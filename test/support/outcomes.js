import assert from 'node:assert/strict';

/** Asserts that `check` is a failure, with exactly this message or one that matches it. */
export const fails = (check, message) => assert.throws(check, { name: 'AssertionError', message });
export const failsLater = (check, message) =>
  assert.rejects(check, { name: 'AssertionError', message });

/** Asserts that `check` is refused as making no sense. */
export const refused = (check, message) => assert.throws(check, { name: 'UsageError', message });
export const refusedLater = (check, message) =>
  assert.rejects(check, { name: 'UsageError', message });

export function thrownBy(action) {
  try {
    action();
  } catch (thrown) {
    return thrown;
  }
  assert.fail('nothing was thrown');
}
