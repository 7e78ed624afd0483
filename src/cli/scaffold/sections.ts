// Splits a file into saved reports and the typed text after them. The failures and totals at the
// end of a report are dropped, since they are not part of the outline.

export interface Section {
  lines: string[];
  /** The number of the first of its lines in the file. */
  start: number;
  /** The kind of reporter that wrote the section. Undefined for typed text. */
  report?: 'terminal' | 'document';
}

const SUMMARY = /^\d+ specifications?\b.*, \d+ failures?\b/;
const FINISHED = /^Finished in [\d.]+ seconds/;
const FAILURES = /^(?:1\) |## Failures$)/;
const LIST = /^(?:(?:Untested|Slowest|Coverage):|## (?:Untested|Slowest|Coverage))$/;
export const FAILED_MARK = / \((?:FAILED|ERROR) - \d+\)$/;

function reportOf(lines: string[], start: number): Section {
  const hasFailed = lines.some((line) => FAILED_MARK.test(line));
  const isEnding = (line: string, index: number): boolean => {
    if (!LIST.test(line) && !(hasFailed && FAILURES.test(line))) return FINISHED.test(line);
    // A context may also be titled "Failures" or "Coverage", but then specs follow the line.
    if (line.startsWith('#')) return /^(```|### 1\) )/.test(lines[index + 2] ?? '');
    return !lines[index + 1]?.startsWith('- ');
  };
  const end = lines.findIndex(isEnding);
  const report = lines.some((line) => FINISHED.test(line)) ? 'terminal' : 'document';
  return { lines: end === -1 ? lines : lines.slice(0, end), start, report };
}

export function sectionsOf(text: string): Section[] {
  const lines = text.split('\n').map((line) => line.trimEnd());
  const sections: Section[] = [];
  let from = 0;
  for (const [index, line] of lines.entries()) {
    if (!SUMMARY.test(line)) continue;
    sections.push(reportOf(lines.slice(from, index), from + 1));
    from = index + 1;
  }
  return [...sections, { lines: lines.slice(from), start: from + 1 }];
}
