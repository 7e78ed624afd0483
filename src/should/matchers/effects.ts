import { snapshot } from '../equal/index.js';
import { Pattern } from '../pattern.js';
import { andThen } from '../promises.js';
import { show } from '../show.js';
import type { Kind, Matcher, Msg } from '../table/definition.js';
import type { AnyFunction } from '../table/kinds.js';
import { aFunction, aNumber, anything, optionsOf } from '../table/kinds.js';
import { builtIn } from '../table/table.js';
import type { Printed } from './capture.js';
import { capturePrinted } from './capture.js';
import { isTextPattern, matchesText } from './content.js';
import { anAction } from './throwing.js';

const { stripVTControlCharacters } = process.getBuiltinModule('node:util');

type Text = string | RegExp | Pattern;

const aText: Kind<Text> = {
  name: '',
  is: (value) => isTextPattern(value) || value instanceof Pattern,
};
const streams = optionsOf('', { stdout: aText, stderr: aText });
const anOutput: Kind = {
  name: 'a string, a RegExp or { stdout, stderr }',
  is: (value) => aText.is(value) || (streams.is(value) && Object.keys(value as object).length > 0),
};

/** console.log ends the line and, on a terminal, adds colour. A spec need not spell out either. */
function reads(text: string, expected: Text, matcher: Matcher): boolean {
  const plain = stripVTControlCharacters(text);
  const readings = [text, plain.replace(/\r?\n$/, ''), plain];
  // Silence is exact: an empty line is output.
  if (expected === '') return matcher.equals(text, '');
  return readings.some((reading) =>
    typeof expected === 'string' || expected instanceof Pattern
      ? matcher.equals(reading, expected)
      : matchesText(reading, expected),
  );
}

builtIn(
  'output',
  { phrase: 'print', subject: anAction, args: [anOutput], takesFunction: true },
  (action, matcher, [expected]: [Text | Record<keyof Printed, Text>]) =>
    andThen(capturePrinted(action), (printed) => {
      const wanted = Object.entries(aText.is(expected) ? { stdout: expected } : expected) as [
        keyof Printed,
        Text,
      ][];
      const found = aText.is(expected)
        ? printed.stdout
        : Object.fromEntries(wanted.map(([name]) => [name, printed[name]]));
      const sentence = (not: string) => (): string =>
        `expected ${action.name || 'the function'} ${not}to print ${show(expected)}, but it printed ${show(found)}`;
      matcher.positiveMsg = sentence('');
      matcher.negativeMsg = sentence('not ');
      return wanted.every(([name, text]) => reads(printed[name], text, matcher));
    }),
);

interface Change {
  before: unknown;
  after: unknown;
}

function observe(action: AnyFunction, get: AnyFunction): Change | Promise<Change> {
  return andThen(get(), (first) => {
    const before = snapshot(first);
    return andThen(action(), () => andThen(get(), (last) => ({ before, after: snapshot(last) })));
  });
}

function compareAmount(
  { before, after }: Change,
  amount: number | bigint,
  matcher: Matcher,
): number {
  if (
    typeof before !== typeof amount ||
    typeof after !== typeof amount ||
    Number.isNaN(before) ||
    Number.isNaN(after)
  ) {
    matcher.refuse(
      `a change from ${show(before)} to ${show(after)} cannot be measured against ${show(amount)}: write .from(…).to(…)`,
    );
  }
  const excess = Number((after as number) - (before as number) - (amount as number));
  // 0.1 + 0.2 has changed by 0.2, although the subtraction says otherwise. Whole numbers are exact.
  const isExact = [before, after, amount].every(
    (value) => typeof value === 'bigint' || Number.isInteger(value),
  );
  const rounding = isExact
    ? 0
    : 2 * Number.EPSILON * Math.max(Math.abs(before as number), Math.abs(after as number));
  return Math.abs(excess) <= rounding && Number.isFinite(excess) ? 0 : excess;
}

function refinementHolds(change: Change, { name, args: [value] }: Msg, matcher: Matcher): boolean {
  if (name === 'from' || name === 'to')
    return matcher.equals(name === 'from' ? change.before : change.after, value);
  const excess = compareAmount(change, value as number | bigint, matcher);
  if (name === 'by') return excess === 0;
  return name === 'byAtLeast' ? excess >= 0 : excess <= 0;
}

const anAmount = [
  { name: 'a number', is: (value) => aNumber.is(value) || typeof value === 'bigint' },
] satisfies Kind[];

builtIn(
  'change',
  {
    phrase: 'change',
    subject: anAction,
    args: [{ ...aFunction, name: 'a function that reads the value, such as () => list.length,' }],
    refinements: {
      from: [anything],
      to: [anything],
      by: anAmount,
      byAtLeast: anAmount,
      byAtMost: anAmount,
    },
    takesFunction: true,
  },
  (action, matcher, [get]: [AnyFunction]) =>
    andThen(
      matcher.once(() => observe(action, get)),
      (change) => {
        const { before, after } = change;
        const changed = !matcher.equals(after, before, { diff: false });
        const how = matcher.msgs.map(
          ({ name, args }) =>
            ` ${name.replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`)} ${show(args[0])}`,
        );
        const sentence = (not: string) => (): string =>
          `expected ${action.name || 'the function'} ${not}to change the value${how.join('')}, but it ` +
          (changed ? `went from ${show(before)} to ${show(after)}` : `stayed ${show(before)}`);
        matcher.positiveMsg = sentence('');
        matcher.negativeMsg = sentence('not ');
        return changed && matcher.msgs.every((msg) => refinementHolds(change, msg, matcher));
      },
    ),
);
