// How one failure is laid out. The caps keep it to a screen or so.
import { type Col, createCol } from '../../col/index.js';
import { describePlace } from '../../failure/index.js';
import type { Incident, Problem } from '../tree.js';
import { escapeLine, escapeLines } from './escape.js';
import { lineDiff } from './line-diff.js';
import type { Trouble } from './troubles.js';
import { indented, inProject, more, spaced } from './words.js';

const MAX_PROBLEMS = 10;
const MAX_MESSAGE_LINES = 40;
const MAX_WIDTH = 1000;
const MAX_FRAMES = 10;
const MAX_FRAMES_OF_CAUSE = 3;

const NO_COLOUR = createCol({ enabled: false });

/** What went wrong and in which hook: `RangeError in setup`. */
export function labelOf({ kind, name, during }: Problem): string {
  const what = kind === 'failure' ? 'Failure' : name || 'Thrown value';
  return escapeLine(during === undefined ? what : `${what} in ${during}`);
}

export const incidentLabel = ({ problems: [first] }: Pick<Incident, 'problems'>): string =>
  first ? labelOf(first) : '';

export function headingOf({ titles, position, spec }: Trouble, problem: Problem): string {
  const name = titles.join(' ') || (position?.file.path ?? 'the run');
  const subject = escapeLine(inProject(position?.file, name));
  if (problem.during !== undefined) return `${labelOf(problem)} of ${subject}`;
  return spec && problem.kind === 'failure' ? subject : `${labelOf(problem)} in ${subject}`;
}

function cappedLines(text: string): string[] {
  const lines = text.trim() === '' ? [] : escapeLines(text.trimEnd());
  const cut = (line: string): string =>
    line.length > MAX_WIDTH
      ? line.slice(0, MAX_WIDTH) + more(line.length - MAX_WIDTH, 'character').join('')
      : line;
  return [
    ...lines.slice(0, MAX_MESSAGE_LINES).map(cut),
    ...more(lines.length - MAX_MESSAGE_LINES, 'line'),
  ];
}

function excerpt({ source, place }: Problem, col: Col): string[] {
  if (!source || !place) return [];
  const width = String(source.firstLine + source.lines.length - 1).length;
  const shown = (text: string): string => escapeLine(text.replaceAll('\t', '  '));
  return source.lines.flatMap((text, index) => {
    const number = source.firstLine + index;
    const line = `${String(number).padStart(width)} | ${shown(text)}`.trimEnd();
    if (number !== place.line) return col(`  ${line}`).fmt('dark');
    const lead = ' '.repeat(shown(text.slice(0, source.column - 1)).length);
    return [
      `${col('>').rb} ${line}`,
      `${col(`  ${' '.repeat(width)} |`).fmt('dark')} ${lead}${col('^').rb}`,
    ];
  });
}

function stackOf({ stack, place }: Problem, limit: number, col: Col): string[] {
  const frames = stack.length === 0 && place ? [describePlace(place)] : stack;
  // Node's frames are present only when the full trace was asked for, so then keep every frame.
  const kept = frames.some((frame) => /(^|[( ])node:/.test(frame)) ? frames.length : limit;
  const isThePlace = (frame: string): boolean => !!place && frame.includes(describePlace(place));
  const shown = frames.filter((_, at) => at < kept || at === frames.findIndex(isThePlace));
  return [
    ...shown.map((frame) =>
      col(`at ${escapeLine(frame)}`).fmt(isThePlace(frame) ? 'cyan' : 'dark'),
    ),
    ...more(frames.length - shown.length, 'frame'),
  ];
}

const listed = (pairs: [string, string][] = [], between: string): string[] =>
  pairs.flatMap(([name, value]) => cappedLines(`${name}${between}${value}`));

/** The message and what differs. */
function accountOf(problem: Problem, col: Col, lead = ''): string[] {
  const { message, differences = [], omittedDifferences = 0, texts = [], properties } = problem;
  return spaced([
    [
      ...cappedLines(lead + message),
      ...indented(differences.flatMap(cappedLines), 2),
      ...indented(more(omittedDifferences, 'difference'), 2),
      ...indented(listed(properties, ': '), 2),
    ],
    ...texts.map((pair) => lineDiff(pair, col)),
  ]);
}

/** The members and the cause of an error, and their members and causes in turn. */
function relatedTo({ errors = [], omittedErrors = 0, cause, place }: Problem, col: Col): string[] {
  const brief = (problem: Problem, lead: string, source: string[] = []): string[] => [
    ...accountOf(problem, col, problem.name ? `${lead} ${problem.name}: ` : `${lead} `),
    ...indented([...source, ...stackOf(problem, MAX_FRAMES_OF_CAUSE, col)], 2),
  ];
  // Show source only for the last cause in a chain, which is the original error.
  const isRoot = cause && !cause.cause && JSON.stringify(cause.place) !== JSON.stringify(place);
  const rootSource = isRoot ? excerpt(cause, col) : [];
  return spaced([
    ...errors.map((member, at) => [
      ...brief(member, `[${at + 1} of ${errors.length + omittedErrors}]`),
      ...indented(relatedTo(member, col), 2),
    ]),
    more(omittedErrors, 'error'),
    cause ? [...brief(cause, 'Caused by', rootSource), ...relatedTo(cause, col)] : [],
  ]);
}

export function detailsOf(problem: Problem, col = NO_COLOUR): string[] {
  const variables = indented(listed(problem.variables, ' = '), 2);
  return spaced([
    accountOf(problem, col),
    [...excerpt(problem, col), ...stackOf(problem, MAX_FRAMES, col)],
    variables.length > 0 ? ['Variables:', ...variables] : [],
    relatedTo(problem, col),
  ]);
}

/** All the lines below the heading of a failed spec or an incident. */
export function bodyOf({ problems, printed = [] }: Trouble, col = NO_COLOUR): string[] {
  const blocks = problems.slice(0, MAX_PROBLEMS).map((problem, at) => {
    const heading = `${labelOf(problem)} (${at + 1} of ${problems.length})`;
    return [...(at > 0 ? [col(heading).r] : []), ...detailsOf(problem, col)];
  });
  const lines = escapeLines(
    printed
      .map(({ text }) => text)
      .join('')
      .replace(/\n$/, ''),
  );
  return spaced([
    ...blocks,
    more(problems.length - MAX_PROBLEMS, 'problem'),
    printed.length > 0 ? ['Printed:', ...indented(lines, 2)] : [],
  ]);
}

export function titleOf(trouble: Trouble): string {
  const [first] = trouble.problems;
  return first ? headingOf(trouble, first) : escapeLine(trouble.titles.join(' '));
}
