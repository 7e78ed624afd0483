import { isError, problemOf, read, userFrames } from '../../../failure/index.js';
import type { Problem } from '../../../protocol/index.js';
import type { Element } from '../xml/markup.js';
import { textOf, typeOf } from './value.js';

/** Whether a frame is in the user's code, and not in Node's or in specdox's. */
const isUsers = (frame: string): boolean => userFrames({ stack: ` at ${frame}` }).length > 0;

/** The children of an entry for `problem`: its message, its backtrace and what caused it. */
export function detailsOf(problem: Problem, filter: RegExp | undefined): Element[] {
  const { message, cause, errors = [], properties = [] } = problem;
  const frames = problem.frames
    .filter((frame) => process.env.SPECDOX_FULL_TRACE === '1' || isUsers(frame))
    // Unlike `test`, `search` keeps no state in a global RegExp.
    .filter((frame) => filter === undefined || frame.search(filter) < 0);
  const inner = (tag: string, part: Problem): Element => ({
    tag,
    attributes: { class: part.name || undefined },
    children: detailsOf(part, filter),
  });
  return [
    { tag: 'message', text: message },
    ...properties.map(([name, text]) => ({ tag: 'property', attributes: { name }, text })),
    { tag: 'backtrace', children: frames.map((text) => ({ tag: 'frame', text })) },
    ...(cause ? [inner('cause', cause)] : []),
    ...errors.map((member) => inner('member', member)),
  ];
}

/** A Problem's message is cut to suit a report, but a log has room for all of it. */
export function wholeProblemOf(thrown: unknown): Problem {
  const problem = problemOf(thrown);
  const message = textOf(isError(thrown) ? read(thrown, 'message') : thrown);
  return { ...problem, name: problem.name || typeOf(thrown), message };
}

export function errorEntry(
  thrown: unknown,
  outcome: 'rescued' | 'uncaught',
  filter: RegExp | undefined,
): Element {
  const problem = wholeProblemOf(thrown);
  const attributes = { outcome, class: problem.name };
  return { tag: 'error', attributes, children: detailsOf(problem, filter) };
}
