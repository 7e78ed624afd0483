// Turns a merged report back into node:test events, for the formats that are not made with defReporter.
import { path } from '../../base/index.js';
import { describePlace } from '../../failure/index.js';
import {
  type ContextResult,
  hasFailed,
  type Incident,
  incidentLabel,
  nodeCountersOf,
  noticesIn,
  type Problem,
  type Report,
  type Result,
  type SpecResult,
} from '../../report/index.js';

interface Event {
  type: string;
  data: object;
}

/** A result, and the file in which it stands. */
type Placed = [result: Result, file: string];

function runnerError(failureType: string, message: string, cause: unknown = message): Error {
  const error = Object.assign(new Error(message, { cause }), {
    code: 'ERR_TEST_FAILURE',
    failureType,
  });
  // Drop the stack frames, which would point into the merge command.
  error.stack = `Error [ERR_TEST_FAILURE]: ${message}`;
  return error;
}

function errorOf([problem]: Problem[]): Error {
  const { name = 'Error', message = '', differences = [], stack = [], place } = problem ?? {};
  const frames = stack.length === 0 && place ? [describePlace(place)] : stack;
  const cause = new Error([message, ...differences].join('\n'));
  cause.stack = [`${name}: ${cause.message}`, ...frames.map((frame) => `    at ${frame}`)].join(
    '\n',
  );
  return runnerError('testCodeFailure', cause.message, cause);
}

function hasTrouble(result: Result): boolean {
  if (result.type === 'context') return result.children.some(hasTrouble);
  return result.type === 'incident' || (result.type === 'spec' && hasFailed(result));
}

function asSpec({ titles, problems }: Incident, file: string): SpecResult {
  const title = `${incidentLabel({ problems })}: ${titles.join(' ') || file}`;
  const place = problems[0]?.place;
  return {
    type: 'spec',
    title,
    status: 'error',
    place,
    duration: 0,
    requirements: 0,
    notes: [],
    problems,
  };
}

function* testEvents(
  [test, file]: [SpecResult | ContextResult, string],
  nesting: number,
  testNumber: number,
): Generator<Event> {
  const { title: name, status, place = { file, line: 1, column: 1 } } = test;
  const where = { nesting, ...place, file: path.resolve(place.file) };
  const details: Record<string, unknown> = { duration_ms: test.duration };
  yield { type: 'test:start', data: { name, ...where } };
  if (test.type === 'context') {
    yield* siblingEvents(
      test.children.map((child) => [child, file]),
      nesting + 1,
    );
    details.type = 'suite';
    if (hasTrouble(test)) details.error = runnerError('subtestsFailed', 'a subtest failed');
  } else if (hasFailed(test)) details.error = errorOf(test.problems);

  const reason = (test.type === 'spec' ? test.reason : undefined) ?? true;
  const directive = {
    ...(status === 'pending' && { todo: reason }),
    ...((status === 'disabled' || status === 'not-run') && { skip: reason }),
    ...(test.type === 'spec' && test.expectedFailure && { expectFailure: reason }),
  };
  const type = details.error ? 'test:fail' : 'test:pass';
  yield { type, data: { name, testNumber, details, ...where, ...directive } };
  const flaky = test.type === 'spec' ? test.flaky : undefined;
  const retry = flaky
    ? [`Flaky, passed on try ${flaky.tries}: ${errorOf(flaky.problems).message}`]
    : [];
  for (const message of [...retry, ...test.notes]) {
    yield { type: 'test:diagnostic', data: { message, ...where } };
  }
}

function* siblingEvents(results: Placed[], nesting: number): Generator<Event> {
  let count = 0;
  for (const [result, file] of results) {
    if (result.type === 'output') {
      yield { type: `test:${result.stream}`, data: { file, message: result.text } };
    } else {
      const test = result.type === 'incident' ? asSpec(result, file) : result;
      yield* testEvents([test, file], nesting, ++count);
    }
  }
  yield { type: 'test:plan', data: { nesting, count } };
}

export function* eventsOf(report: Report): Generator<Event> {
  const { files, incidents } = report;
  const results = files.flatMap((file) => file.children.map((child): Placed => [child, file.path]));
  yield* siblingEvents([...results, ...incidents.map((incident): Placed => [incident, '.'])], 0);
  for (const message of [...noticesIn(report), ...nodeCountersOf(report)]) {
    yield { type: 'test:diagnostic', data: { nesting: 0, message } };
  }
}
