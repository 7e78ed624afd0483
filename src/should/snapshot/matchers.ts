import { UsageError } from '../../base/index.js';
import { showInFull } from '../../values/index.js';
import { checkOf } from '../chain/check.js';
import { currentRecord } from '../record/check-record.js';
import type { Matcher, ValueType } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { aString, isPlainObject, notFunction } from '../table/value-types.js';
import type { Outcome } from '../types/outcome.js';
import type { Subset } from '../types/subject.js';
import { shownPath } from './files.js';
import { isAllowedToFail, keyOf, triesAround } from './names.js';
import type { Slot } from './slot.js';
import { textIn } from './source-file.js';
import { isCI, isUpdating, snapshotFileOf, sourceFileAt } from './store.js';

export interface SnapshotMatchers<T, How> {
  /** Passes when the subject prints as the text stored in `__snapshots__`. A missing one is written. */
  matchSnapshot(name?: string): Outcome<How>;
  /** The same, but the fields in `pattern` are checked by it, and stored as their matchers. */
  matchSnapshot(pattern: Subset<T> & object, name?: string): Outcome<How>;
  /** Passes when the subject prints as `text`. If that is left out, it is written into the source. */
  matchInlineSnapshot(text?: string): Outcome<How>;
  /** The same, but the fields in `pattern` are checked by it, and stored as their matchers. */
  matchInlineSnapshot(pattern: Subset<T> & object, text?: string): Outcome<How>;
}

type Args = [first?: string | object, second?: string];

/** Why this check may not write its snapshot, and what the user can do. Undefined if it may write. */
function whyNotWritten(stored: string | undefined, matcher: Matcher): string | undefined {
  if (isAllowedToFail(currentRecord())) return 'A spec that is allowed to fail saves no snapshot.';
  if (stored === undefined) {
    if (isUpdating || !isCI) return undefined;
    return 'CI is set, so it is not written now. Run the spec without CI, and commit the snapshot.';
  }
  // The first value that `eventually` gets is seldom the one that it waits for.
  const { wording, opening } = checkOf(matcher).step;
  if (wording.patience && typeof opening.subject === 'function')
    return 'If the new value is right, delete the snapshot: --update keeps one that eventually waits for.';
  return isUpdating
    ? undefined
    : 'If the new value is right, run with --update (or SPECDOX_UPDATE=1).';
}

/** Stores `text` in the slot if writing is allowed, or else compares. `ifTwice` is the advice for conflicting texts. */
function settle(
  slot: Slot,
  text: string,
  matcher: Matcher,
  { what, ifTwice }: Record<'what' | 'ifTwice', string>,
): 'taken' | boolean {
  const { stored } = slot;
  const advice = whyNotWritten(stored, matcher);
  if (advice === undefined) {
    if (slot.take(text, triesAround(currentRecord()))) return 'taken';
    throw new UsageError(
      `this snapshot was reached twice with different values, so it is not written: ${ifTwice}`,
    );
  }
  if (text === stored) return true;
  const missing = stored === undefined ? ', which has not been written' : '';
  matcher.positiveMsg = `expected the value to match ${what}${missing}\n${advice}`;
  if (stored !== undefined)
    checkOf(matcher).details.compared = { actual: text, expected: stored, rules: 'lines' };
  return false;
}

const aTextOrPattern: ValueType = {
  name: 'a string, or an object or array as a pattern,',
  is: (value) => aString.is(value) || isPlainObject(value) || Array.isArray(value),
};

/** Defines a word that takes a string, after an optional pattern. */
function snapshotWord(
  word: string,
  body: (text: string, matcher: Matcher, argument: string | undefined, args: Args) => boolean,
): void {
  const senseless = ([first, second]: Args): string | undefined =>
    typeof first === 'string' && second !== undefined
      ? `${word} takes two arguments only if the first is a pattern`
      : undefined;
  const options = {
    yields: true,
    subject: notFunction,
    optional: [aTextOrPattern, aString],
    senseless,
  };
  builtIn(word, options, (given, matcher, args: Args) => {
    if (matcher.negated)
      matcher.refuse(`not.${word} would pass for almost any value: say what the value should be`);
    const [first, second] = args;
    if (typeof first !== 'object') return body(showInFull(given), matcher, first, args);
    if (matcher.matches(given, first)) return body(showInFull(given, first), matcher, second, args);
    matcher.positiveMsg = 'expected the value to match the pattern of its snapshot';
    return false;
  });
}

snapshotWord('matchSnapshot', (text, matcher, name, args) => {
  const [spec, ...subtests] = triesAround(currentRecord());
  if (!spec?.steps.listed?.entry) {
    return matcher.refuse(
      'matchSnapshot needs a spec of specdox to name its snapshot after: move it into specify(…), or use matchInlineSnapshot',
    );
  }
  const file = snapshotFileOf(spec.steps.listed.entry);
  const key = keyOf([spec, ...subtests], name, args);
  const what = `the snapshot ${key} in ${shownPath(file.path)}`;
  const ifTwice = 'give each value a check of its own, or a pattern for the fields that change';
  return settle(file.slotFor(key), text, matcher, { what, ifTwice }) !== false;
});

snapshotWord('matchInlineSnapshot', (text, matcher, argument, [first]) => {
  const stored = argument === undefined ? undefined : textIn(argument);
  // Return early, since finding the place of the call needs a slow stack trace.
  if (text === stored && !isUpdating) return true;
  const place = matcher.loc;
  const source = sourceFileAt(place.file, currentRecord().owner.entry);
  const slot = source.slotFor(place, stored);
  const words = { what: 'its inline snapshot', ifTwice: 'use matchSnapshot in a loop or a helper' };
  const outcome = settle(slot, text, matcher, words);
  if (outcome === 'taken' && text !== stored)
    source.bind(slot, place, typeof first === 'object' ? 1 : 0);
  return outcome !== false;
});
