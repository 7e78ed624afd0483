// Reads a stored report, and checks its shape. A field that is not listed here is ignored, since a
// later release may have added it.
import { statOf } from '../../base/index.js';
import { type Report, type Totals, countsOf } from '../../report/index.js';
import { Misuse } from '../exit.js';
import { readText } from '../read-text.js';

export const HOW = 'specdox --shard I/N -f json=FILE';
/** A file is read as one string, and Node limits a string to about 512 MB. */
const MAX_MEGABYTES = 256;
const ADDED_TOTALS = ['flaky', 'expectedFailures'];

/** Returns undefined if the value is valid, or else the path to the invalid part. */
type Shape = (value: unknown, depth: number) => string | undefined;

/** A nesting limit: far above any real report, and far below a stack overflow. */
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

const reportShape = record({
  ok: oneOf(true, false),
  totals: record({}),
  duration: amount,
  shard: optional(record({ index: count, total: count })),
  suite: optional(text),
  projects: optional(texts),
  split: optional(text),
  revision: optional(record({ specs: optional(text), git: optional(text) })),
  files: listOf(
    record({
      path: text,
      project: optional(text),
      duration: optional(amount),
      rerunFlags: optional(texts),
      requirements: count,
      notes: texts,
      children,
    }),
  ),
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
  coverageGates: optional(
    listOf(
      record({
        measure: oneOf('lines', 'branches', 'functions'),
        minimum: amount,
        glob: optional(text),
        except: optional(texts),
      }),
    ),
  ),
  coveragePartial: optional(text),
});

function parse(file: string): Partial<Record<keyof Report, unknown>> {
  const megabytes = Math.ceil((statOf(file)?.size ?? 0) / 2 ** 20);
  if (megabytes > MAX_MEGABYTES) {
    throw new Misuse(
      `${file} is ${megabytes} MB, and merge reads at most ${MAX_MEGABYTES} MB from one file. ` +
        'Use more shards, or have the specs print less.',
    );
  }
  const text = readText(file).trim();
  try {
    return Object(JSON.parse(text)) as object;
  } catch {
    if (text === '') throw new Misuse(`${file} is empty: its run did not finish.`);
    if (text.startsWith('{'))
      throw new Misuse(`${file} is cut short or damaged: it is not whole JSON.`);
    throw new Misuse(`${file} is not JSON. A shard file is written by ${HOW}`);
  }
}

/** Describes how a report was altered or has lost results. Undefined if the report is intact. */
function damageIn(report: Report): string | undefined {
  const misfit = reportShape(report, 0)?.slice(1);
  if (misfit !== undefined) {
    const shown = misfit.length > 200 ? `…${misfit.slice(-200)}` : misfit;
    return `${shown} is missing or is not as specdox writes it`;
  }
  const { index, total } = report.shard ?? { index: 1, total: 1 };
  if (index < 1 || index > total || total > 1e6) return `there is no shard ${index}/${total}`;
  const counted = countsOf(report).totals;
  for (const name of Object.keys(counted) as (keyof Totals)[]) {
    const stated = report.totals[name];
    // A count that was added after the first release may be absent.
    if (stated === counted[name] || (stated === undefined && ADDED_TOTALS.includes(name))) continue;
    return `totals.${name} is not the ${counted[name] ?? 0} that its results add up to`;
  }
  if (!report.ok && counted.failures + counted.errors === 0) return 'it failed, but holds no cause';
  return undefined;
}

export function readReport(file: string): Report {
  const data = parse(file);
  if (typeof data.version === 'number' && data.version > 1) {
    throw new Misuse(`${file} has the newer format ${data.version}. Update specdox to read it.`);
  }
  if (data.version !== 1 || !('totals' in data)) {
    throw new Misuse(`${file} is not a specdox report. A shard file is written by ${HOW}`);
  }
  const damage = damageIn(data as Report);
  if (damage !== undefined) throw new Misuse(`${file} is damaged: ${damage}.`);
  return data as Report;
}
