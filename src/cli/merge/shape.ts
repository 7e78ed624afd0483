// The shape of a stored report. A field that is not listed here is ignored, since a later release
// may have added it.

/** Gives nothing if a value fits, and else the path within it to a part that does not. */
type Shape = (value: unknown, depth: number) => string | undefined;

/** Far above what a run gives, and far below what would overflow the stack. */
const MAX_DEPTH = 500;

const when =
  (fits: (value: unknown) => boolean): Shape =>
  (value) =>
    fits(value) ? undefined : '';

const text = when((value) => typeof value === 'string');
const amount = when(Number.isFinite);
const count = when((value) => Number.isSafeInteger(value) && (value as number) >= 0);
const oneOf = (...values: unknown[]): Shape => when((value) => values.includes(value));

const optional =
  (shape: Shape): Shape =>
  (value, depth) =>
    value === undefined ? undefined : shape(value, depth);

const listOf =
  (shape: Shape, least = 0): Shape =>
  (value, depth) => {
    if (!Array.isArray(value) || value.length < least) return '';
    for (const [index, item] of value.entries()) {
      const path = shape(item, depth);
      if (path !== undefined) return `[${index}]${path}`;
    }
    return undefined;
  };

function record(fields: Record<string, Shape>): Shape {
  const entries = Object.entries(fields);
  return (value, depth) => {
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return '';
    for (const [name, shape] of entries) {
      const path = shape(Reflect.get(value, name), depth + 1);
      if (path !== undefined) return `.${name}${path}`;
    }
    return undefined;
  };
}

const texts = listOf(text);
const pairs = optional(listOf(listOf(text, 2)));
const place = optional(record({ file: text, line: count, column: count }));

const innerProblem: Shape = (value, depth) => problem(value, depth);
const problem = record({
  kind: oneOf('failure', 'error'),
  name: text,
  message: text,
  during: optional(text),
  place,
  source: optional(record({ firstLine: count, lines: texts, column: count })),
  stack: texts,
  differences: optional(texts),
  omittedDifferences: optional(count),
  texts: optional(
    listOf(
      record({
        path: text,
        actual: text,
        expected: text,
        firstLine: count,
        omittedLines: record({ actual: count, expected: count }),
      }),
    ),
  ),
  properties: pairs,
  variables: pairs,
  cause: optional(innerProblem),
  errors: optional(listOf(innerProblem)),
  omittedErrors: optional(count),
});

const incident = record({ titles: texts, problems: listOf(problem, 1) });
const test = { title: text, place, duration: amount, notes: texts };

const children = listOf((value, depth) => {
  const { type } = Object(value) as { type?: unknown };
  const shape = RESULTS.get(type);
  return shape ? shape(value, depth) : '.type';
});

const RESULTS: Map<unknown, Shape> = new Map(
  Object.entries({
    context: record({ ...test, status: oneOf(undefined, 'disabled', 'pending'), children }),
    spec: record({
      ...test,
      status: oneOf('passed', 'failed', 'error', 'disabled', 'pending', 'empty', 'not-run'),
      requirements: count,
      reason: optional(text),
      problems: listOf(problem),
      flaky: optional(record({ tries: count, problems: listOf(problem) })),
    }),
    incident,
    output: record({ stream: oneOf('stdout', 'stderr'), text }),
  }),
);

const covered = record({ covered: count, total: count });

const report = record({
  ok: oneOf(true, false),
  totals: record({}),
  duration: amount,
  shard: optional(record({ index: count, total: count })),
  suite: optional(text),
  files: listOf(record({ path: text, requirements: count, notes: texts, children })),
  incidents: listOf(incident),
  notes: texts,
  notices: optional(texts),
  partial: optional(text),
  stopped: optional(text),
  coverage: optional(
    listOf(
      record({
        path: text,
        lines: covered,
        branches: covered,
        functions: covered,
        uncovered: listOf(listOf(count, 2)),
        hits: optional(
          record({
            lines: listOf(count),
            functions: listOf(record({ 0: count, 1: count, 2: text })),
            branches: listOf(listOf(count, 2)),
          }),
        ),
      }),
    ),
  ),
  coverageMinimum: optional(amount),
});

/** The path to a field of a stored report that is missing or of the wrong type, if there is one. */
export const misfitIn = (data: object): string | undefined => report(data, 0)?.slice(1);
