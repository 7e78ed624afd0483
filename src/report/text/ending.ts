// The end of a report. Each list after the failures is built as escaped lines, and may be empty.
import type { Col } from '../../col/index.js';
import { coveredIn, MEASURES, percentOf } from '../gates.js';
import { runSettings } from '../settings.js';
import type { FileCoverage, Report, SpecResult } from '../tree.js';
import { fromSpecs, titlesOf } from '../walk.js';
import { escapeLine, escapeLines } from './escape.js';
import { bodyOf, titleOf } from './failure.js';
import { flakeLead, flakesIn, type Trouble, troublesIn } from './troubles.js';
import { asText, indented, inProject, noticesIn, spaced, summaryOf } from './words.js';

const MAX_RANGES = 6;

interface Listed {
  spec: SpecResult;
  /** The spec's title, after the titles of its contexts. */
  title: string;
}

const specsWhere = ({ files }: Report, keep: (spec: SpecResult) => boolean): Listed[] =>
  fromSpecs(files, (spec, position) => {
    if (!keep(spec)) return undefined;
    return { spec, title: inProject(position.file, titlesOf(spec, position).join(' ')) };
  });

const lineFor = ({ spec: { place }, title }: Listed): string =>
  escapeLine(place ? `${title} (${place.file}:${place.line})` : title);

export const untestedIn = (report: Report): string[] =>
  specsWhere(report, ({ untested = false }) => untested).map(lineFor);

export function slowestSpecs(report: Report, count: number): Listed[] {
  if (!(count > 0)) return [];
  // Leave out a test with subtests, whose time is mostly that of the subtests.
  const ran = specsWhere(
    report,
    ({ status, own }) => !own && !/disabled|pending|not-run/.test(status),
  );
  return ran.sort((a, b) => b.spec.duration - a.spec.duration).slice(0, count);
}

function slowestIn(report: Report): string[] {
  const top = slowestSpecs(report, runSettings().slowest ?? 0);
  const width = top[0]?.spec.duration.toFixed(1).length ?? 0;
  return top.map((each) => `${each.spec.duration.toFixed(1).padStart(width)} ms  ${lineFor(each)}`);
}

function shellWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

function rerunsOf(troubles: Trouble[]): string[] {
  if (!runSettings().rerun) return [];
  const commands = troubles.flatMap(({ spec, position }) => {
    if (!position) return [];
    const { file, contexts } = position;
    // If a helper module defines the spec, use the line of the nearest context in the spec file.
    const line = [...contexts, spec].findLast((each) => each?.place?.file === file.path)?.place
      ?.line;
    const flags = [...(file.rerunFlags ?? [])];
    if (file.project !== undefined) flags.push(`--project=${file.project}`);
    // A failure under --shuffle may depend on the order, so rerun its whole file.
    const isWhole = line === undefined || flags.some((flag) => flag.startsWith('--shuffle='));
    const path = file.path.replace(/^-/, './-') + (isWhole ? '' : `:${line}`);
    return escapeLine(['specdox', ...flags, path].map(shellWord).join(' '));
  });
  return [...new Set(commands)];
}

export function coverageTable(files: FileCoverage[] = []): string[] {
  if (files.length === 0) return [];
  const row = (
    name: string,
    of: FileCoverage[],
    uncovered: FileCoverage['uncovered'],
  ): string[] => [
    escapeLine(name),
    ...MEASURES.map((key) => percentOf(coveredIn(of, key))),
    uncovered
      .slice(0, MAX_RANGES)
      .map(([first, last]) => (first === last ? first : `${first}-${last}`))
      .join(' ') + (uncovered.length > MAX_RANGES ? ' …' : ''),
  ];
  const rows = [
    ['file', 'lines %', 'branches %', 'functions %', 'lines not run'],
    ...files.map((file) => row(file.path, [file], file.uncovered)),
    row('all files', files, []),
  ];
  const width = rows.reduce((widest, [name = '']) => Math.max(widest, name.length), 0);
  return rows.map(([name = '', lines = '', branches = '', functions = '', uncovered]) =>
    [
      name.padEnd(width),
      lines.padStart(7),
      branches.padStart(10),
      functions.padStart(11),
      uncovered,
    ]
      .join('  ')
      .trimEnd(),
  );
}

/** The lists that follow the failures, each with its heading. A list may have no lines. */
export const closingLists = (report: Report, troubles: Trouble[]): [string, string[]][] => [
  ['To run again', rerunsOf(troubles)],
  ['Untested', untestedIn(report)],
  ['Slowest', slowestIn(report)],
  ['Coverage', coverageTable(report.coverage)],
];

/** How the formats for a terminal end: the failures, the lists, the time and the summary. */
export function endingOf(report: Report, col: Col): string {
  const troubles = troublesIn(report);
  const failures = troubles.map((trouble, index) => {
    const number = `${index + 1}) `;
    const body = indented(bodyOf(trouble, col), number.length);
    return asText([col(number + titleOf(trouble)).rb, ...body, '']);
  });
  const flakes = flakesIn(report).map((flake) =>
    asText([col(flakeLead(flake) + titleOf(flake)).yb, ...indented(bodyOf(flake, col), 3), '']),
  );
  const lists = closingLists(report, troubles).map(([heading, lines]) =>
    lines.length > 0 ? [col(`${heading}:`).fmt('bold'), ...indented(lines, 2)] : [],
  );
  const rest = spaced([
    ...lists,
    report.notes.flatMap(escapeLines),
    noticesIn(report).map((line) => col(line).y),
    [`Finished in ${(report.duration / 1000).toFixed(3)} seconds.`],
    [col(summaryOf(report.totals)).fmt(report.ok ? 'green' : 'red')],
  ]);
  return flakes.join('') + failures.join('') + asText(rest);
}
