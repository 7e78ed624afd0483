// The layout is that of Node's own junit reporter: a testsuite for each context, nested as they
// are, and a `failure` for whatever went wrong, be it a check or an error.
import { createCol } from '../../col/index.js';
import { defFormat } from '../define.js';
import { escapeLines, withoutColour } from '../text/escape.js';
import { bodyOf, titleOf } from '../text/failure.js';
import type { Trouble } from '../text/troubles.js';
import { noticesIn } from '../text/words.js';
import { type Element, element, xmlOf } from '../text/xml.js';
import { nodeCountersOf } from '../totals.js';
import type {
  ContextResult,
  FileResult,
  Incident,
  Place,
  Problem,
  Report,
  Result,
  SpecResult,
} from '../tree.js';
import { hasFailed, markOf, type Position } from '../walk.js';

const RUN = 'The run';
const SKIPPED: Partial<Record<string, { type: string; message: string }>> = {
  disabled: { type: 'skipped', message: 'disabled' },
  pending: { type: 'todo', message: 'pending' },
  'not-run': { type: 'skipped', message: 'not run' },
};

const col = createCol({ enabled: false });
const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(6);

const causeOf = ([first]: Problem[]): { type: string; message: string } => ({
  type: first?.name || 'Error',
  message: withoutColour(first?.message ?? '').trim(),
});

function printed(tag: string, texts: string[]): Element[] {
  const lines = texts.flatMap((text) => escapeLines(text.replace(/\n$/, '')));
  return lines.length > 0 ? [element(tag, {}, lines.join('\n'))] : [];
}

interface Case {
  title: string;
  duration?: number;
  place?: Place | undefined;
  /** Set if the case failed. */
  problems?: Problem[] | undefined;
}

function testcase(
  { title, duration = 0, place, problems }: Case,
  position?: Position,
  details: Element[] = [],
): Element {
  const path = position?.file.path;
  const attributes = {
    name: title,
    time: seconds(duration),
    classname: position?.contexts.map((context) => context.title).join('.') || (path ?? RUN),
    file: place?.file ?? path,
    line: place?.line,
    failure: problems && causeOf(problems).message,
  };
  const failure = problems ? [element('failure', causeOf(problems), accountOf(problems))] : [];
  return element('testcase', attributes, [...failure, ...details]);
}

const accountOf = (problems: Problem[]): string => bodyOf({ titles: [], problems }, col).join('\n');

function skipped(status = '', reason?: string): Element[] {
  const usual = SKIPPED[status];
  return usual ? [element('skipped', { ...usual, message: reason ?? usual.message })] : [];
}

function specCase(spec: SpecResult, position: Position): Element {
  const mark = markOf(spec);
  const details = skipped(spec.status, spec.reason);
  if (mark === 'expected-failure') {
    const property = { name: 'expectedFailure', value: spec.reason ?? 'true' };
    details.push(element('properties', {}, [element('property', property)]));
  } else if (mark === 'flaky' && spec.flaky) {
    // This is how Maven Surefire writes a test that passed on a retry.
    const trace = element('stackTrace', {}, accountOf(spec.flaky.problems));
    details.push(element('flakyFailure', causeOf(spec.flaky.problems), [trace]));
  }
  const problems = hasFailed(spec) ? spec.problems : undefined;
  return testcase({ ...spec, problems }, position, [
    ...details,
    ...printed('system-out', spec.notes),
  ]);
}

function incidentCase({ titles, problems }: Incident, position?: Position): Element {
  const title = titleOf({ titles, problems, position } satisfies Trouble);
  return testcase({ title, place: problems[0]?.place, problems }, position);
}

interface Counts {
  tests: number;
  failures: number;
  skipped: number;
}

/** Counts the cases at any depth. A suite has counted its own already. */
function countsOf(elements: Element[]): Counts {
  const counts = { tests: 0, failures: 0, skipped: 0 };
  for (const { tag, attributes, content } of elements) {
    if (tag === 'testsuite') {
      for (const key of ['tests', 'failures', 'skipped'] as const)
        counts[key] += Number(attributes[key]);
    } else if (tag === 'testcase' && Array.isArray(content)) {
      counts.tests++;
      if (content[0]?.tag === 'failure') counts.failures++;
      if (content[0]?.tag === 'skipped') counts.skipped++;
    }
  }
  return counts;
}

function suitesOf(report: Report): Element[] {
  const timestamp = new Date(Math.max(0, Date.now() - report.duration)).toISOString();
  const hostname = process.getBuiltinModule('node:os').hostname();

  function suite(name: string, duration: number, content: Element[], file?: string): Element[] {
    const counts = { disabled: 0, errors: 0, ...countsOf(content) };
    const attributes = { name, time: seconds(duration), ...counts, timestamp, hostname, file };
    return content.length > 0 ? [element('testsuite', attributes, content)] : [];
  }

  function elementsOf(result: Result, position: Position): Element[] {
    if (result.type === 'output') return [];
    if (result.type === 'spec') return [specCase(result, position)];
    if (result.type === 'incident') return [incidentCase(result, position)];
    // node:test does not say what is in a context that it skipped.
    if (result.status) return [testcase(result, position, skipped(result.status))];
    const inside = { ...position, contexts: [...position.contexts, result] };
    return suite(result.title, result.duration, contentOf(result, inside), position.file.path);
  }

  function contentOf({ children, notes }: ContextResult | FileResult, at: Position): Element[] {
    const textsOn = (stream: string): string[] =>
      children.flatMap((each) =>
        each.type === 'output' && each.stream === stream ? each.text : [],
      );
    return [
      ...children.flatMap((child) => elementsOf(child, at)),
      ...printed('system-out', [...textsOn('stdout'), ...notes]),
      ...printed('system-err', textsOn('stderr')),
    ];
  }

  /** Some readers find no case outside a suite, so those of a file go into one named for it. */
  function suitesIn(file: FileResult): Element[] {
    const content = contentOf(file, { file, contexts: [] });
    const loose = content.filter(({ tag }) => tag !== 'testsuite');
    const time = loose.reduce((sum, { attributes }) => sum + Number(attributes.time ?? 0), 0);
    const contexts = content.filter(({ tag }) => tag === 'testsuite');
    return [...contexts, ...suite(file.path, time * 1000, loose, file.path)];
  }

  return [
    ...report.files.flatMap(suitesIn),
    ...suite(RUN, 0, [
      ...report.incidents.map((incident) => incidentCase(incident)),
      ...printed('system-out', [...report.notes, ...noticesIn(report)]),
    ]),
  ];
}

/** Prints the run as JUnit XML, which CI services read. */
export default defFormat('junit', {
  end(report) {
    const suites = suitesOf(report);
    const attributes = { time: seconds(report.duration), errors: 0, ...countsOf(suites) };
    const counters = nodeCountersOf(report).map((counter) => element('!--', {}, counter));
    return xmlOf(element('testsuites', attributes, [...suites, ...counters]));
  },
});
