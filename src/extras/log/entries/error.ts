import { isError, problemOf, read } from '../../../failure/index.js';
import type { Problem } from '../../../protocol/index.js';
import { now } from '../arguments.js';
import type { LogElement } from '../xml/markup.js';
import { type FrameFilter, isFrameKept, textOf, typeOf } from './value.js';

/** The children of an entry for `problem`: its message, its backtrace and what caused it. */
export function detailsOf(problem: Problem, filter: FrameFilter): LogElement[] {
  const { message, cause, errors = [], properties = [] } = problem;
  const frames = problem.frames.filter((frame) => isFrameKept(frame, filter));
  const inner = (tag: string, part: Problem): LogElement => ({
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
  filter: FrameFilter,
): LogElement {
  const problem = wholeProblemOf(thrown);
  const timestamp = outcome === 'uncaught' ? now() : undefined;
  const attributes = { outcome, class: problem.name, timestamp };
  return { tag: 'error', attributes, children: detailsOf(problem, filter) };
}
