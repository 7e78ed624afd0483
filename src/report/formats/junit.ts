// The layout is that of Node's own junit reporter: a testsuite for each context, nested as they
// are, and a `failure` for whatever went wrong, be it a check or an error. What GitLab reads, and
// its limits, are in "Unit test reports" in its documentation.
import { entryIn } from '../../base/index.js';
import { defFormat } from '../define.js';
import { escapeLines, withoutColour } from '../text/escape.js';
import { bodyOf, titleOf } from '../text/failure.js';
import { inProject, noticesIn } from '../text/words.js';
import { type XmlElement, element, xmlOf } from '../text/xml.js';
import { nodeCountersOf } from '../totals.js';
import type {
  ContextResult,
  FileResult,
  Incident,
  Output,
  Place,
  Problem,
  Report,
  Result,
  SpecResult,
} from '../tree.js';
import { hasFailed, markOf, type Position, walk } from '../walk.js';

const RUN = 'The run';
/** GitLab reads no file of 30 MB or more. */
const MAX_BYTES = 30_000_000;
const SKIPPED: Partial<Record<string, { type: string; message: string }>> = {
  disabled: { type: 'skipped', message: 'disabled' },
  pending: { type: 'todo', message: 'pending' },
  'not-run': { type: 'skipped', message: 'not run' },
};

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(6);

const causeOf = ([first]: Problem[]): { type: string; message: string } => ({
  type: first?.name || 'Error',
  message: withoutColour(first?.message ?? '').trim(),
});

function printed(outputs: Output[], notes: string[]): XmlElement[] {
  const on = (name: string): string[] =>
    outputs.flatMap(({ stream, text }) => (stream === name ? text : []));
  return Object.entries({ 'system-out': [...on('stdout'), ...notes], 'system-err': on('stderr') })
    .filter(([, texts]) => texts.length > 0)
    .map(([tag, texts]) =>
      element(tag, {}, texts.flatMap((text) => escapeLines(text.replace(/\n$/, ''))).join('\n')),
    );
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
  details: XmlElement[] = [],
): XmlElement {
  const file = position?.file;
  const contexts = position?.contexts.map((context) => context.title).join('.');
  const attributes = {
    name: title,
    time: seconds(duration),
    classname: inProject(file, contexts || (file?.path ?? RUN)),
    file: place?.file ?? file?.path,
    line: place?.line,
    failure: problems && causeOf(problems).message,
  };
  const failure = problems ? [element('failure', causeOf(problems), accountOf(problems))] : [];
  return element('testcase', attributes, [...failure, ...details]);
}

const accountOf = (problems: Problem[]): string => bodyOf({ titles: [], problems }).join('\n');

function skipped(status = '', reason?: string): XmlElement[] {
  const usual = SKIPPED[status];
  // GitLab shows the content, and Jenkins the attribute.
  return usual ? [element('skipped', { ...usual, message: reason ?? usual.message }, reason)] : [];
}

function specCase(spec: SpecResult, position: Position, outputs: Output[]): XmlElement {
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
  return testcase({ ...spec, problems }, position, [...details, ...printed(outputs, spec.notes)]);
}

function incidentCase(
  { titles, problems }: Incident,
  position?: Position,
  outputs: Output[] = [],
): XmlElement {
  const title = titleOf({ titles, problems, position });
  return testcase({ title, place: problems[0]?.place, problems }, position, printed(outputs, []));
}

/** The test cases at any depth. */
function casesIn(elements: XmlElement[]): XmlElement[] {
  return elements.flatMap((each) => {
    if (each.tag === 'testsuite') return casesIn(each.content as XmlElement[]);
    return each.tag === 'testcase' ? each : [];
  });
}

function casesCountedIn(elements: XmlElement[]): Record<'tests' | 'failures' | 'skipped', number> {
  const firstTags = casesIn(elements).map(({ content }) => (content as XmlElement[])[0]?.tag);
  const count = (tag: string): number => firstTags.filter((first) => first === tag).length;
  return { tests: firstTags.length, failures: count('failure'), skipped: count('skipped') };
}

/** Maps each spec or incident to its output, since GitLab reads output only inside a `testcase`. */
function outputsIn(file: FileResult): Map<Result, Output[]> {
  const bySpec = new Map<number | undefined, Output[]>();
  const byResult = new Map<Result, Output[]>();
  const outputsOf = (id: number | undefined): Output[] => entryIn(bySpec, id, () => []);
  walk([file], {
    output(output) {
      outputsOf(output.spec).push(output);
    },
    spec(spec) {
      if (spec.id !== undefined) byResult.set(spec, outputsOf(spec.id));
    },
    // What was printed outside any spec may explain why a hook or the file has failed.
    incident(incident) {
      byResult.set(incident, outputsOf(undefined).splice(0));
    },
  });
  return byResult;
}

/**
 * Makes each pair of class and name unique, since GitLab keeps only the first. A class that two files share
 * gets the path in front, as every class does in a shard. A duplicate in the same file gets a number.
 */
function makeDistinct(
  casesByFile: [FileResult | undefined, XmlElement[]][],
  isShard: boolean,
): void {
  const keyOf = ({ attributes }: XmlElement): string =>
    JSON.stringify([attributes.classname, attributes.name]);
  const owners = new Map<string, FileResult | undefined>();
  const shared = new Set<unknown>();
  for (const [file, cases] of casesByFile) {
    for (const each of cases) {
      if (entryIn(owners, keyOf(each), () => file) !== file) shared.add(each.attributes.classname);
    }
  }
  const counts = new Map<string, number>();
  for (const [file, cases] of casesByFile) {
    for (const each of cases) {
      const { attributes } = each;
      let { classname = '' } = attributes;
      if (file && (isShard || shared.has(classname)) && classname !== inProject(file, file.path)) {
        attributes.classname = classname = `${file.path}.${classname}`;
      }
      const key = keyOf(each);
      while (counts.has(keyOf(each))) {
        const count = (counts.get(key) ?? 1) + 1;
        counts.set(key, count);
        attributes.classname = `${classname} (${count})`;
      }
      counts.set(keyOf(each), 1);
    }
  }
}

/** `keeps` decides whether to include output. It is given each spec or incident, and each output outside a case. */
function suitesOf(
  report: Report,
  keeps: (result: Result) => boolean,
  notes: string[],
): XmlElement[] {
  const timestamp = new Date(Math.max(0, Date.now() - report.duration)).toISOString();
  const hostname = process.getBuiltinModule('node:os').hostname();

  function suite(
    name: string,
    duration: number,
    content: XmlElement[],
    file?: string,
  ): XmlElement[] {
    const counts = { disabled: 0, errors: 0, ...casesCountedIn(content) };
    const attributes = { name, time: seconds(duration), ...counts, timestamp, hostname, file };
    return content.length > 0 ? [element('testsuite', attributes, content)] : [];
  }

  /** Some JUnit readers ignore a case outside a suite, so top-level cases go into a suite named for the file. */
  function suitesIn(file: FileResult): XmlElement[] {
    const outputs = outputsIn(file);
    const given = new Set<Result>([...outputs.values()].flat());
    const outputsOf = (result: Result): Output[] => (keeps(result) && outputs.get(result)) || [];

    function elementsOf(result: Result, position: Position): XmlElement[] {
      if (result.type === 'output') return [];
      if (result.type === 'spec') return [specCase(result, position, outputsOf(result))];
      if (result.type === 'incident') return [incidentCase(result, position, outputsOf(result))];
      // node:test does not say what is in a context that it skipped.
      if (result.status) return [testcase(result, position, skipped(result.status))];
      const inside = { ...position, contexts: [...position.contexts, result] };
      return suite(result.title, result.duration, contentOf(result, inside), file.path);
    }

    function contentOf(
      { children, notes }: ContextResult | FileResult,
      at: Position,
    ): XmlElement[] {
      const rest = children
        .filter((each) => each.type === 'output')
        .filter((each) => keeps(each) && !given.has(each));
      return [...children.flatMap((child) => elementsOf(child, at)), ...printed(rest, notes)];
    }

    const content = contentOf(file, { file, contexts: [] });
    const loose = content.filter(({ tag }) => tag !== 'testsuite');
    const time = loose.reduce((sum, { attributes }) => sum + Number(attributes.time ?? 0), 0);
    const contexts = content.filter(({ tag }) => tag === 'testsuite');
    return [...contexts, ...suite(inProject(file, file.path), time * 1000, loose, file.path)];
  }

  const ofRun = suite(RUN, 0, [
    ...report.incidents.map((incident) => incidentCase(incident)),
    ...printed([], [...report.notes, ...noticesIn(report), ...notes]),
  ]);
  const suites = [...report.files.map(suitesIn), ofRun];
  const isShard = (report.shard?.total ?? 1) > 1;
  makeDistinct(
    suites.map((each, at) => [report.files[at], casesIn(each)]),
    isShard,
  );
  return suites.flat();
}

function documentOf(
  report: Report,
  keeps: (result: Result) => boolean,
  notes: string[] = [],
): string {
  const suites = suitesOf(report, keeps, notes);
  const attributes = { time: seconds(report.duration), errors: 0, ...casesCountedIn(suites) };
  const counters = nodeCountersOf(report).map((counter) => element('!--', {}, counter));
  return xmlOf(element('testsuites', attributes, [...suites, ...counters]));
}

/** Prints the run as JUnit XML, which CI services read. */
export default defFormat('junit', {
  end(report) {
    const fits = (xml: string): string | undefined =>
      Buffer.byteLength(xml) < MAX_BYTES ? xml : undefined;
    const isTrouble = (result: Result): boolean =>
      result.type === 'incident' || (result.type === 'spec' && hasFailed(result));
    const note = [
      'Printed output was left out, to keep this file under the 30 MB that GitLab reads.',
    ];
    return (
      fits(documentOf(report, () => true)) ??
      fits(documentOf(report, isTrouble, note)) ??
      documentOf(report, () => false, note)
    );
  },
});
