import type { Check } from '../../../should/index.js';
import { show } from '../../../values/index.js';
import type { LogElement } from '../xml/markup.js';
import { detailsOf, wholeProblemOf } from './error.js';
import { type FrameFilter, valueEntry } from './value.js';

/** The words that decide what was checked, as in `not.equal` or `change.by`. */
function matcherOf({ step, negated, definition, msgs }: Check): string {
  const { patience } = step.wording;
  const isNever = patience?.throughout ?? false;
  const words = [
    isNever && 'not',
    patience && 'eventually',
    negated !== isNever && 'not',
    definition.name,
    ...msgs.map(({ name }) => name),
  ];
  return words.filter(Boolean).join('.');
}

export function verdictEntry(
  id: string,
  check: Check,
  failure: Error | undefined,
  filter: FrameFilter,
): LogElement {
  const { args, msgs, subject, result, step } = check;
  const children = [
    ...[...args, ...msgs.flatMap((msg) => msg.args)].map((arg) =>
      valueEntry('expected', arg, filter),
    ),
    valueEntry('actual', subject, filter),
  ];
  if (result !== undefined)
    children.push({ ...valueEntry('result', result, filter), text: show(result) });
  if (failure) {
    children.push({ tag: 'failure', children: detailsOf(wholeProblemOf(failure), filter) });
  }
  const outcome = failure ? 'failed' : 'passed';
  const attributes = { id, matcher: matcherOf(check), outcome, note: step.wording.blame };
  return { tag: 'verdict', attributes, children };
}
