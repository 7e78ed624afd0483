// Builds the failure message of a check. None of this runs for a check that passes.
import type { FailureParts } from '../../failure/index.js';
import type { Comparison } from '../../protocol/index.js';
import { explainDifference, focusingOnDifference, isEqual, show } from '../../values/index.js';
import { type Check, showAll } from './check.js';

/** When both values print longer than this, the message lists only the paths at which they differ. */
const LONG_VALUE = 60;

const spaced = (name: string): string =>
  name.replace(
    /(?<=[a-z\d])[A-Z][a-z]*/g,
    (word) => ` ${word.length > 1 ? word.toLowerCase() : word}`,
  );

/** `be above 3`: what the subject was expected to do, or not to do. */
export function expectationOf({ definition, step, args, msgs }: Check): string {
  const words = spaced(definition.name).replace(definition.jestName ? /^to / : '', '');
  const needsBe = /^(in|on|at|of|an?|within|between)\b/.test(words);
  const hasVerb = /^(be|have)\b/.test(words);
  const verb = hasVerb ? undefined : (step.wording.verb ?? (needsBe ? 'be' : undefined));
  const refinements = msgs.flatMap((msg) => [spaced(msg.name), showAll(msg.args)]);
  const start = definition.phrase === undefined ? [verb, words] : [definition.phrase];
  return [...start, showAll(args), ...refinements].filter(Boolean).join(' ');
}

function sentenceOf(check: Check, comparison: Comparison | undefined): string {
  const { subject, negated, definition, args, details } = check;
  const sentence = `expected ${show(subject)} ${negated ? 'not ' : ''}to ${expectationOf(check)}`;
  const comparesWholes =
    details.compared?.actual === subject && details.compared?.expected === args[0];
  const [got, wanted] = [show(subject), show(args[0])];
  const saysLittle = got === wanted || Math.min(got.length, wanted.length) > LONG_VALUE;
  if (!saysLittle || !comparesWholes || !comparison?.differences.length) return sentence;
  const noun = typeof subject === 'string' ? 'text' : 'value';
  return `expected the ${noun} to ${definition.phrase ?? spaced(definition.name)} the given one, but it differs`;
}

/** Whether the sentence prints both values, but cuts them off before the part in which they differ. */
function printAlike(actual: unknown, expected: unknown, sentence: string): boolean {
  const start = (value: unknown): string => show(value).slice(0, LONG_VALUE);
  return start(actual) === start(expected) && sentence.split(start(actual)).length > 2;
}

function hintFor({ subject, args, negated, details: { compared } }: Check): string {
  if (negated) return '';
  try {
    if (compared?.rules !== 'equal' || !isEqual(compared.actual, compared.expected, 'resemble'))
      return '';
  } catch {
    // A getter threw, which the strict comparison had no need to read.
    return '';
  }
  const form = compared.actual === subject && compared.expected === args[0] ? '' : 'a';
  return `\nOnly prototypes or undefined properties differ. To ignore those, write ${form}.resemble(…)`;
}

export function explain(check: Check): FailureParts {
  const { subject, args, negated, definition, details } = check;
  const own = negated ? check.negativeMsg : check.positiveMsg;
  const ownSentence = (): string | undefined => (typeof own === 'function' ? own() : own);
  // The message is made first, since making it may set `details.compared` to the nearest value.
  const first = ownSentence();
  const { compared, inner, part, before = '', after = '' } = details;
  const { actual, expected } = inner ??
    compared ?? { actual: subject, expected: args.length > 1 ? args : args[0] };
  const comparison = inner
    ? inner.comparison
    : compared && explainDifference(actual, expected, compared.rules);
  let sentence = first ?? sentenceOf(check, comparison);
  if (compared && compared.rules !== 'lines' && printAlike(actual, expected, sentence)) {
    const again = (): string => ownSentence() ?? sentenceOf(check, undefined);
    sentence = focusingOnDifference(actual, expected, compared.rules, again);
  }
  const reason = [part, inner?.message].filter(Boolean).join(': ');
  return {
    message: `${before}${sentence}${after}${hintFor(check)}${reason && `\n${reason}`}`,
    actual,
    expected,
    operator: `${negated ? 'not.' : ''}${definition.name}`,
    comparison,
    cause: check.cause ?? inner?.cause,
  };
}
