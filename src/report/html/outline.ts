import { incidentLabel } from '../text/failure.js';
import type { FileResult, Result } from '../tree.js';
import { type Mark, markOf } from '../walk.js';
import { type Content, type Item, listsOf, type Markup, markup, withCommas } from './markup.js';

/** What the page can be filtered by, in its order. A failure and an error are both `failed`. */
const FILTERS = [
  'failed',
  'not-run',
  'flaky',
  'passed',
  'expected-failure',
  'empty',
  'pending',
  'disabled',
] as const;

type Filter = (typeof FILTERS)[number];

export const wordFor = (mark: Mark): string => mark.replace('-', ' ');

export interface Outline {
  lists: Markup[];
  /** The filters that select any of its lines, and how many. */
  counts: [Filter, number][];
}

/** The contexts and specs of all files, as nested lists. */
export function outlineOf(files: FileResult[]): Outline {
  const counts = new Map<Filter, number>();
  const countOf = (filter: Filter): number => counts.get(filter) ?? 0;
  let lines = 0;

  function line(title: string, mark: Mark, remarks: string[] = []): Item {
    const filter = mark === 'error' ? 'failed' : mark;
    counts.set(filter, countOf(filter) + 1);
    lines++;
    // The cards are numbered in the order of the tree too.
    const card = filter === 'failed' ? 'failure' : filter === 'flaky' && 'flaky';
    const tag = card
      ? markup` <a class="tag" href="#${card}-${countOf(filter)}">${wordFor(mark)}</a>`
      : mark !== 'passed' && markup` <span class="tag">${wordFor(mark)}</span>`;
    const small = remarks.flatMap((remark) => remark.split(/\r?\n/));
    const content = markup`<li class="spec" data-status="${filter}">${title}${tag}${small.map(
      (text) => markup`<small>${text}</small>`,
    )}</li>`;
    return { content, rows: 1 + small.length };
  }

  function group(title: string, children: Result[], aside: Content, notes: string[]): Item[] {
    const [linesBefore, failedBefore] = [lines, countOf('failed')];
    const items = children.flatMap((child) => itemsOf(child));
    if (items.length === 0) return [];
    const failed = countOf('failed') - failedBefore;
    const content = markup`<li class="context"><details open><summary><b>${title}</b>
<span class="count">${withCommas(lines - linesBefore)}</span>${
      failed > 0 && markup` <span class="tag">${withCommas(failed)} failed</span>`
    }${aside}</summary>${listsOf(items)}${notes.map((note) => markup`<small>${note}</small>`)}</details></li>\n`;
    return [{ content, rows: items.reduce((sum, { rows }) => sum + rows, 1) }];
  }

  function itemsOf(result: Result, aside?: Markup): Item[] {
    if (result.type === 'output') return [];
    if (result.type === 'incident') return [line(incidentLabel(result), 'error')];
    const { title, notes } = result;
    if (result.type === 'spec') {
      return [line(title, markOf(result), result.reason ? [result.reason, ...notes] : notes)];
    }
    return result.status
      ? [line(title, result.status)]
      : group(title, result.children, aside, notes);
  }

  /** What stands outside any context goes under the path of its file. */
  function itemsIn({ path, children }: FileResult): Item[] {
    const items: Item[] = [];
    let loose: Result[] = [];
    for (const child of children) {
      if (child.type !== 'context' || child.status) loose.push(child);
      else {
        items.push(
          ...group(path, loose, false, []),
          ...itemsOf(child, markup` <code>${path}</code>`),
        );
        loose = [];
      }
    }
    return [...items, ...group(path, loose, false, [])];
  }

  const lists = listsOf(files.flatMap(itemsIn));
  const used = FILTERS.filter((filter) => counts.has(filter));
  return { lists, counts: used.map((filter) => [filter, countOf(filter)]) };
}
