import { andThen, util } from '../../base/index.js';
import { Pattern, show } from '../../values/index.js';
import type { Matcher, ValueType } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { anAction, isTextPattern, matchesText, optionsOf } from '../table/value-types.js';
import type { After, MatcherFor } from '../types/outcome.js';
import type { Returned } from '../types/subject.js';
import { capturePrinted, type CapturedOutput } from './capture.js';
import { nameOf, say } from './messages.js';

type Text = string | RegExp | MatcherFor<string>;
type Streams = { stdout: Text; stderr?: Text } | { stdout?: Text; stderr: Text };

export interface OutputMatchers<T, How> {
  /** Passes when the function prints just this text, or text that matches, to stdout or the streams named. */
  output(expected: Text | Streams): After<Returned<T>, How>;
}

type Wanted = string | RegExp | Pattern;

const isWanted = (value: unknown): value is Wanted =>
  isTextPattern(value) || value instanceof Pattern;
const aText: ValueType = { name: 'a text', is: isWanted };
const streams = optionsOf('{ stdout, stderr }', { stdout: aText, stderr: aText });
const anOutput: ValueType = {
  name: 'a string, a RegExp or { stdout, stderr }',
  is: (value) => isWanted(value) || (streams.is(value) && Object.keys(value as object).length > 0),
};

/** Whether the output matches. A spec may leave out the final line break and the colours that console.log adds. */
function reads(text: string, wanted: Wanted, matcher: Matcher): boolean {
  const plain = util.stripVTControlCharacters(text);
  if (wanted instanceof Pattern) return matcher.equals(plain, wanted);
  // An expected empty string means no output at all, not even an empty line.
  if (wanted === '') return text === '';
  const trim = (lines: string): string => lines.replace(/\r?\n$/, '');
  const readings = [text, trim(text), plain, trim(plain)];
  if (typeof wanted !== 'string') return readings.some((reading) => matchesText(reading, wanted));
  return (
    readings.includes(wanted) || matcher.equals(wanted.endsWith('\n') ? plain : trim(plain), wanted)
  );
}

function describePrinted({ stdout, stderr }: CapturedOutput): string {
  if (stderr === '') return stdout === '' ? 'nothing' : show(stdout);
  return `${stdout === '' ? '' : `${show(stdout)} to stdout and `}${show(stderr)} to stderr`;
}

builtIn(
  'output',
  { phrase: 'print', subject: anAction, args: [anOutput], takesFunction: true },
  (action, matcher, [expected]: [Wanted | Record<keyof CapturedOutput, Wanted>]) =>
    andThen(capturePrinted(action), (printed) => {
      say(
        matcher,
        (to) =>
          `expected ${nameOf(action, 'the function')} ${to} print ${show(expected)}, but it printed ${describePrinted(printed)}`,
      );
      return Object.entries(isWanted(expected) ? { stdout: expected } : expected).every(
        ([name, wanted]) => reads(printed[name as keyof CapturedOutput], wanted, matcher),
      );
    }),
);
