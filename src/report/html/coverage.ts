import { path as nodePath } from '../../base/index.js';
import { hashOfSource } from '../events/coverage.js';
import { linesOf } from '../events/source.js';
import { coveredIn, MEASURES, percentOf } from '../gates.js';
import type { FileCoverage } from '../tree.js';
import { bar, type Content, type ListEntry, listsOf, type Markup, markup } from './markup.js';

const MAX_LINES = 300;
const MAX_WIDTH = 200;

/** Reads only scripts inside the project: a path from a stored report must not leak other files into the page. */
function sourceOf(path: string): string[] {
  const isScript = /\.([cm]?[jt]sx?|vue|svelte)$/.test(path);
  const isInProject = !nodePath.isAbsolute(path) && !path.split(/[\\/]/).includes('..');
  return isScript && isInProject ? linesOf(path) : [];
}

/** A result file from specdox 0.2 has no hash, so only its number of lines can be compared. */
function hasChanged({ hash, hits, uncovered }: FileCoverage, source: string[]): boolean {
  if (hash !== undefined) return hash !== hashOfSource(source.join('\n'));
  const length = source.length - Number(source.at(-1) === '');
  return hits ? hits.lines.length !== length : uncovered.some(([, last]) => last > length);
}

/** The lines that never ran, each range with the line before it and the line after it. */
function excerptOf(file: FileCoverage, source: string[]): Markup | false {
  const width = String(source.length).length;
  const rows: Markup[] = [];
  let shown = 0;
  for (const [index, [first, last]] of source.length > 0 ? file.uncovered.entries() : []) {
    const next = file.uncovered[index + 1]?.[0] ?? source.length + 1;
    if (shown > 0 && first - 1 > shown + 1) rows.push(markup`<span class="dim">…</span>\n`);
    for (shown = Math.max(shown, first - 2); shown < Math.min(last + 1, next - 1); shown++) {
      if (rows.length >= MAX_LINES) return markup`<pre>${rows}…</pre>`;
      const code = (source[shown] ?? '').slice(0, MAX_WIDTH).replaceAll('\t', '  ');
      const kind = shown + 1 >= first && shown < last ? 'row missed' : 'row dim';
      rows.push(
        markup`<span class="${kind}">${String(shown + 1).padStart(width)} | ${code}</span>\n`,
      );
    }
  }
  return rows.length > 0 && markup`<pre>${rows}</pre>`;
}

function cellsOf(name: Content, files: FileCoverage[]): Markup {
  const { covered, total } = coveredIn(files, 'lines');
  const figures = MEASURES.map(
    (measure) => markup` <span title="${measure}">${percentOf(coveredIn(files, measure))}%</span>`,
  );
  return markup`<code>${name}</code>${bar(total > 0 ? covered / total : 1)}${figures}`;
}

function rowOf(file: FileCoverage): ListEntry {
  const source = sourceOf(file.path);
  const isStale = source.length > 0 && hasChanged(file, source);
  const flag = isStale && markup` <span class="tag yellow">changed since it was measured</span>`;
  const cells = cellsOf([file.path, flag], [file]);
  const ranges = file.uncovered.map(([first, last]) => (first < last ? `${first}–${last}` : first));
  const content =
    ranges.length === 0
      ? markup`<li class="cells">${cells}</li>\n`
      : markup`<li><details><summary class="cells">${cells}</summary>
<p>Lines that never ran: ${ranges.join(', ')}</p>${!isStale && excerptOf(file, source)}</details></li>\n`;
  return { content, rows: 1 };
}

export const coverageTable = (files: FileCoverage[]): Markup => markup`<div class="panel">
<div class="cells head"><span>File</span><span></span><span>Lines</span><span>Branches</span><span>Functions</span></div>
${listsOf(files.map(rowOf))}
<div class="cells total">${cellsOf('All files', files)}</div></div>`;
