// What a spec threw may not survive node's serializer, and node:test takes only one error for a
// test. So node:test is given a new error, made of text, with the Problems attached for our reporters.
import { errorClassNamed } from '../base/index.js';
import type { Caught, Problem } from '../protocol/index.js';
import { countedMore, plainDiff } from '../values/index.js';
import { define, differenceLinesOf } from './assertion-error.js';
import { isError, problemOf, read } from './describe.js';
import { isPortable } from './serializable.js';

const PROBLEMS = 'specdoxProblems';
const MAX_PROBLEMS = 100;

/** The problems in what a runner event gives as a test's thrown value (`details.error.cause`). */
export function problemsIn(thrown: unknown): Problem[] {
  const attached = read(thrown, PROBLEMS);
  return Array.isArray(attached) ? (attached as Problem[]) : [problemOf(thrown)];
}

const indent = (text: string): string => text.replaceAll('\n', '\n   ');
const headed = (name: string, text: string): string => [name, text].filter(Boolean).join(': ');

function messageOf(problem: Problem): string {
  const { name, message, during, texts = [], variables = [] } = problem;
  const locals = variables.map(([variable, value]) => `\n  where ${variable} = ${value}`).join('');
  const diffs = texts.map((pair) => `\n\n${plainDiff(pair)}`).join('');
  const text = (name ? message : `threw ${message}`) + differenceLinesOf(problem) + locals + diffs;
  return during ? headed(`in ${during}`, text) : text;
}

/** The first frame that is neither Node's nor a library's. */
function placeLineOf({ frames }: Problem): string {
  const frame = frames.find((text) => /:\d+\)?$/.test(text) && !/\bnode(:|_modules)/.test(text));
  return frame ? `\n(${frame.replace(/^.*?\((.*)\)$/, '$1')})` : '';
}

/** A problem as an item of a list, with its causes and members. */
function itemOf(problem: Problem): string {
  const { name, cause } = problem;
  const causes = cause ? `\ncaused by ${itemOf(cause)}` : '';
  return headed(name, messageOf(problem)) + placeLineOf(problem) + memberListOf(problem) + causes;
}

function listOf(problems: Problem[]): string {
  return problems.map((problem, index) => `\n${index + 1}) ${indent(itemOf(problem))}`).join('');
}

function memberListOf({ errors = [], omittedErrors = 0 }: Problem): string {
  return listOf(errors) + (omittedErrors > 0 ? `\n... ${countedMore(omittedErrors, 'error')}` : '');
}

function errorOf(name: string, message: string, frames: string[]): Error {
  const error = new (errorClassNamed(name))(message);
  define(error, 'name', name);
  // Start the stack as node:assert does. Without the error code, Node's reporters rewrite the name.
  const heading = name === 'AssertionError' ? `${name} [ERR_ASSERTION]` : name;
  define(error, 'stack', [headed(heading, message), ...frames].join('\n    at '));
  return error;
}

/** An error that reads like the original. Its data is copied if small, and otherwise shown. */
function portableCopy(problem: Problem, original: unknown): Error {
  const error = errorOf(
    problem.name || 'Error',
    messageOf(problem) + memberListOf(problem),
    problem.frames,
  );
  const copy = (keys: string[]): boolean => {
    const values = keys.map((key) => read(original, key));
    if (!isError(original) || !keys.every((key) => key in original) || !isPortable(values))
      return false;
    for (const [index, key] of keys.entries())
      define(error, key, structuredClone(values[index]), true);
    return true;
  };
  try {
    for (const [key, shown] of problem.properties ?? [])
      if (!copy([key])) define(error, key, shown, true);
    if (problem.kind === 'failure') [['code'], ['actual', 'expected'], ['operator']].forEach(copy);
  } catch {
    // A value that looked like plain data could not be cloned. The message is enough without the value.
  }
  if (problem.cause) {
    const { name, message } = problem.cause;
    const cause = read(original, 'cause');
    const stated = typeof cause === 'string' && isPortable([cause]) ? cause : message;
    define(error, 'cause', name ? portableCopy(problem.cause, cause) : stated);
  }
  return error;
}

function gather(caught: readonly Caught[]): Problem[] {
  const problems = caught
    .slice(0, MAX_PROBLEMS)
    .flatMap(({ thrown, during }) =>
      problemsIn(thrown).map((problem) => (during ? { ...problem, during } : problem)),
    );
  const rest = caught.slice(MAX_PROBLEMS);
  if (rest.length === 0) return problems;
  const allFailures = rest.every(({ thrown }) => read(thrown, 'name') === 'AssertionError');
  const [kind, name] = allFailures
    ? (['failure', 'AssertionError'] as const)
    : (['error', 'Error'] as const);
  return [
    ...problems,
    { kind, name, message: `... ${countedMore(rest.length, 'problem')}`, frames: [] },
  ];
}

/**
 * The one error to hand to node:test for all that a spec threw. It reads well under node's own
 * reporters, always survives node's serializer, and carries the problems for `problemsIn`.
 */
export function errorForRunner(caught: readonly Caught[]): Error {
  const problems = gather(caught);
  const [first] = problems;
  const name = problems.every(({ kind }) => kind === 'failure') ? 'AssertionError' : 'Error';
  const count = Math.max(problems.length, caught.length);
  const error =
    first && count === 1
      ? portableCopy(first, caught[0]?.thrown)
      : errorOf(name, `${count} problems${listOf(problems)}`, first?.frames ?? []);
  define(error, PROBLEMS, problems);
  return error;
}
