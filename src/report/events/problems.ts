// Turns what was thrown into the tree's problems: with a clean stack, a place and its source.
import { isOn, isOwn, path as nodePath, pathOf } from '../../base/index.js';
import { describePlace, problemsIn } from '../../failure/index.js';
import type { Problem as Thrown } from '../../protocol/index.js';
import { shownPath } from '../paths.js';
import type { Place, Problem } from '../tree.js';
import { placeOf } from './event.js';
import type { EventData, RunnerError } from './event.js';
import { sourceAt } from './source.js';

interface Frame {
  text: string;
  /** Set for a frame in a file of the user's or of a library. */
  place?: Place;
}

function frameOf(text: string): Frame {
  const isBare = !text.endsWith(')');
  const start = isBare ? (text.startsWith('async ') ? 6 : 0) : text.indexOf(' (') + 2;
  const location = text.slice(start, isBare ? undefined : -1);
  const [, file = '', line, column] = /^(.*):(\d+):(\d+)$/.exec(location) ?? [];
  const path = pathOf(file);
  if (!nodePath.isAbsolute(path) || isOwn(path)) return { text };
  const place = { file: shownPath(path), line: Number(line), column: Number(column) };
  const where = describePlace(place);
  // Drop the `<anonymous>` names that V8 gives to the body of a test or hook.
  const name = text
    .slice(0, isBare ? 0 : start - 2)
    .replace(/^(async )?((TestContext|SuiteContext|Object)\.)?<anonymous>$/, '');
  return { text: name ? `${name} (${where})` : where, place };
}

const isLibrary = ({ file }: Place): boolean => /(^|\/)node_modules\//.test(file);

/** `fallback` is the place to point to if the stack has no line of the user's. */
export function located(thrown: Thrown, fallback?: Place): Problem {
  const { kind, name, message, during, properties, variables, cause, errors } = thrown;
  const frames = thrown.frames.map(frameOf);
  const firstOwn = frames.findIndex(({ place }) => place && !isLibrary(place));
  const place = frames[firstOwn]?.place ?? fallback;
  // The frames inside an assertion library say nothing about a failed check.
  const telling = frames.slice(kind === 'failure' ? Math.max(firstOwn, 0) : 0);
  const isFull = isOn('SPECDOX_FULL_TRACE');
  return present<Problem>({
    kind,
    name,
    message,
    during,
    place,
    source: place && sourceAt(place),
    stack: (isFull ? frames : telling.filter((frame) => frame.place)).map(({ text }) => text),
    differences: nonEmpty(thrown.differences),
    omittedDifferences: thrown.omittedDifferences || undefined,
    texts: nonEmpty(thrown.texts),
    properties: nonEmpty(properties),
    variables: nonEmpty(variables),
    cause: cause && located(cause),
    errors: nonEmpty(errors)?.map((member) => located(member)),
    omittedErrors: thrown.omittedErrors || undefined,
  });
}

const nonEmpty = <Item>(list?: Item[]): Item[] | undefined => (list?.length ? list : undefined);

/** Leaves out what is undefined, so that a tree is the same before and after JSON. */
function present<Data extends object>(data: Data): Data {
  return Object.fromEntries(
    Object.entries(data).filter(([, value]) => value !== undefined),
  ) as Data;
}

/** An error that nothing threw: the runner or the reporter found it. */
export function plainError(message: string, place?: Place, name = 'Error'): Problem {
  return located({ kind: 'error', name, message, frames: [] }, place);
}

/** The error for a process or run that ended early. Names the first unfinished spec, if there is one. */
export function earlyEndError(message: string, [unended]: EventData[], name?: string): Problem {
  if (!unended) return plainError(message, undefined, name);
  const last = `The last spec known to have begun is "${unended.name}".`;
  return plainError(`${message}\n${last}`, placeOf(unended), name);
}

const WRAPS_A_THROW = ['testCodeFailure', 'hookFailed', 'uncaughtException', 'unhandledRejection'];
/** Matches the runner's own errors, which it reports as strings, as if the test had thrown them. */
const COMPLAINT = /^(test timed out after|plan (expected|timed out)|callback invoked multiple)/;

/** The problems behind the error of a `test:fail` event. */
export function problemsOf(error: RunnerError | undefined, place?: Place): Problem[] {
  const { failureType, cause, message = 'test failed' } = error ?? {};
  // An AbortSignal's default reason, a DOMException, loses its message between processes.
  if (error && !error.message && (failureType ?? 'testAborted') === 'testAborted')
    return [plainError('This operation was aborted', place, 'AbortError')];
  const hook = failureType === 'hookFailed' ? /^failed running (\w+) hook$/.exec(message) : null;
  const during = hook?.[1];
  const complaint = typeof cause === 'string' && COMPLAINT.test(cause) ? cause : undefined;
  if (complaint !== undefined || (failureType && !WRAPS_A_THROW.includes(failureType))) {
    const text = complaint ?? message;
    const name = text.includes('timed out') ? 'Timeout' : 'Error';
    return [located({ kind: 'error', name, message: text, frames: [], during }, place)];
  }
  return problemsIn(failureType ? cause : error).map((thrown) =>
    located({ ...thrown, during: thrown.during ?? during }, place),
  );
}
