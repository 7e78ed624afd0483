// The lists that may follow the failures. Each gives its lines, escaped, or none.
import { runSettings } from '../settings.js';
import { coveredIn, percentOf } from '../gates.js';
import type { FileCoverage, Report, SpecResult } from '../tree.js';
import { titlesOf, walk } from '../walk.js';
import { escapeLine } from './escape.js';
import type { Trouble } from './troubles.js';
import { inProject } from './words.js';

const MAX_RANGES = 6;

interface Listed {
  spec: SpecResult;
  /** With those of its contexts. */
  title: string;
}

function specsIn(report: Report, keep: (spec: SpecResult) => boolean): Listed[] {
  const found: Listed[] = [];
  walk(report.files, {
    spec(spec, position) {
      if (keep(spec)) {
        found.push({ spec, title: inProject(position.file, titlesOf(spec, position).join(' ')) });
      }
    },
  });
  return found;
}

const lineFor = ({ spec: { place }, title }: Listed): string =>
  escapeLine(place ? `${title} (${place.file}:${place.line})` : title);

export const untestedIn = (report: Report): string[] =>
  specsIn(report, ({ untested = false }) => untested).map(lineFor);

export function slowestSpecs(report: Report, count: number): Listed[] {
  if (!(count > 0)) return [];
  // Leave out a test with subtests, whose time is mostly that of the subtests.
  const ran = specsIn(
    report,
    ({ status, own }) => !own && !/disabled|pending|not-run/.test(status),
  );
  return ran.sort((a, b) => b.spec.duration - a.spec.duration).slice(0, count);
}

export function slowestIn(report: Report): string[] {
  const top = slowestSpecs(report, runSettings().slowest ?? 0);
  const width = top[0]?.spec.duration.toFixed(1).length ?? 0;
  return top.map((each) => `${each.spec.duration.toFixed(1).padStart(width)} ms  ${lineFor(each)}`);
}

function shellWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

export function rerunsOf(troubles: Trouble[]): string[] {
  if (!runSettings().rerun) return [];
  const commands = troubles.flatMap(({ spec, position }) => {
    if (!position) return [];
    const { file, contexts } = position;
    // If a helper module defines the spec, use the line of the nearest context in the spec file.
    const line = [...contexts, spec].findLast((each) => each?.place?.file === file.path)?.place
      ?.line;
    const flags = [...(file.rerunFlags ?? [])];
    if (file.project !== undefined) flags.push(`--project=${file.project}`);
    // A failure that depends on the order needs the other specs of its file too.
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
    ...(['lines', 'branches', 'functions'] as const).map((key) => percentOf(coveredIn(of, key))),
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
