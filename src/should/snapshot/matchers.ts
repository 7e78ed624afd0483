import { showInFull } from '../../values/index.js';
import { checkOf } from '../chain/check.js';
import { currentRecord } from '../record/check-record.js';
import type { Matcher } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { aString, notFunction } from '../table/value-types.js';
import type { Outcome } from '../types/outcome.js';
import { shownPath } from './files.js';
import type { Slot } from './slot.js';
import { textIn } from './source-file.js';
import { isCI, isUpdating, snapshotFileOf, sourceFileAt } from './store.js';
import { keyOf, triesAround } from './tries.js';

export interface SnapshotMatchers<How> {
  /** Passes when the subject prints as the text stored in `__snapshots__`. A missing one is written. */
  matchSnapshot(name?: string): Outcome<How>;
  /** Passes when the subject prints as `text`. If that is left out, it is written into the source. */
  matchInlineSnapshot(text?: string): Outcome<How>;
}

/** The first value that `eventually` gets is seldom the one that it waits for. */
function isPolling(matcher: Matcher): boolean {
  const { wording, opening } = checkOf(matcher).step;
  return wording.patience !== undefined && typeof opening.subject === 'function';
}

function mayWrite(stored: string | undefined, matcher: Matcher): boolean {
  return stored === undefined ? isUpdating || !isCI : isUpdating && !isPolling(matcher);
}

function compare(
  text: string,
  stored: string | undefined,
  what: string,
  matcher: Matcher,
): boolean {
  if (text === stored) return true;
  if (stored === undefined) {
    matcher.positiveMsg = `expected the value to match ${what}, which has not been written\nCI is set, so it is not written now. Run the spec without CI, and commit the snapshot.`;
    return false;
  }
  const advice = isPolling(matcher)
    ? 'If the new value is right, delete the snapshot: --update keeps one that eventually waits for.'
    : 'If the new value is right, run with --update (or SPECDOX_UPDATE=1).';
  matcher.positiveMsg = `expected the value to match ${what}\n${advice}`;
  checkOf(matcher).details.compared = { actual: text, expected: stored, rules: 'lines' };
  return false;
}

function take(slot: Slot, text: string, matcher: Matcher, advice: string): true {
  if (slot.take(text, triesAround(currentRecord()))) return true;
  return matcher.refuse(
    `this snapshot was reached twice with different values, so it is not written: ${advice}`,
  );
}

function textOf(given: unknown, matcher: Matcher, word: string): string {
  if (matcher.negated)
    matcher.refuse(`not.${word} would pass for almost any value: say what the value should be`);
  return showInFull(given);
}

const snapshotting = { yields: true, subject: notFunction, optional: [aString] };

builtIn('matchSnapshot', snapshotting, (given, matcher, args: [name?: string]) => {
  const text = textOf(given, matcher, 'matchSnapshot');
  const [spec, ...subtests] = triesAround(currentRecord());
  if (!spec?.steps.listed?.entry) {
    return matcher.refuse(
      'matchSnapshot needs a spec of specdox to name its snapshot after: move it into specify(…), or use matchInlineSnapshot',
    );
  }
  const file = snapshotFileOf(spec.steps.listed.entry);
  const key = keyOf([spec, ...subtests], args[0], args);
  const slot = file.slotFor(key);
  if (mayWrite(slot.stored, matcher))
    return take(slot, text, matcher, 'give each value a check of its own');
  return compare(text, slot.stored, `the snapshot ${key} in ${shownPath(file.path)}`, matcher);
});

builtIn('matchInlineSnapshot', snapshotting, (given, matcher, [argument]: [text?: string]) => {
  const text = textOf(given, matcher, 'matchInlineSnapshot');
  const stored = argument === undefined ? undefined : textIn(argument);
  if (!mayWrite(stored, matcher)) return compare(text, stored, 'its inline snapshot', matcher);
  const place = matcher.loc;
  const source = sourceFileAt(place.file, currentRecord().owner.entry);
  const slot = source.slotFor(place, stored);
  take(slot, text, matcher, 'use matchSnapshot in a loop or a helper');
  if (text !== stored) source.bind(slot, place);
  return true;
});
