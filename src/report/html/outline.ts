// The specification as nested lists. Each spec and incident that the totals count appears exactly once.
import { escapeLines } from '../text/escape.js';
import { incidentLabel } from '../text/failure.js';
import { inProject, wordFor } from '../text/words.js';
import { statusOf } from '../totals.js';
import type {
  ContextResult,
  FileResult,
  Incident,
  Problem,
  Report,
  Result,
  SpecResult,
} from '../tree.js';
import { type Mark, markOf } from '../walk.js';
import {
  type Content,
  type ListEntry,
  listsOf,
  type Markup,
  markup,
  withCommas,
} from './markup.js';

/** Gives the id of the card that shows these problems, if one does. */
type CardOf = (problems: Problem[]) => string | undefined;

interface Counted extends ListEntry {
  specs: number;
  failed: number;
}

/** The page has one colour and one filter for failures and errors. */
export const statusFor = (mark: Mark): Mark => (mark === 'error' ? 'failed' : mark);

const titleOf = (text: string): Markup => markup`<bdi class="title">${text}</bdi>`;

const remarksOf = (texts: (string | undefined)[]): Markup[] =>
  texts
    .flatMap((text) => (text ? escapeLines(text) : []))
    .map((line) => markup`<small><bdi>${line}</bdi></small>`);

/** What a line of the outline shows of a spec or an incident, after its title. */
function detailsOf(result: SpecResult | Incident, cardOf: CardOf) {
  const isSpec = result.type === 'spec';
  const mark = isSpec ? markOf(result) : statusOf(result);
  const card = cardOf(
    isSpec && mark === 'flaky' ? (result.flaky?.problems ?? []) : result.problems,
  );
  const tag = card
    ? markup` <a class="tag" href="#${card}">${wordFor(mark)}</a>`
    : mark !== 'passed' && markup` <span class="tag">${wordFor(mark)}</span>`;
  const cause = card && result.problems[0]?.message.trim().split('\n', 1)[0]?.slice(0, 200);
  const remarks = remarksOf(isSpec ? [result.reason, cause, ...result.notes] : [cause]);
  const status = statusFor(mark);
  return { status, tag, remarks, specs: Number(isSpec), failed: Number(status === 'failed') };
}

export function outlineOf({ files, incidents }: Report, cardOf: CardOf): Markup[] {
  function line(result: SpecResult | Incident): Counted {
    const { status, tag, remarks, specs, failed } = detailsOf(result, cardOf);
    const title =
      result.type === 'spec'
        ? result.title
        : [incidentLabel(result), ...result.titles.slice(-1)].join(': ');
    const content = markup`<li class="spec${specs ? '' : ' incident'}" data-status="${status}">${titleOf(title)}${tag}${remarks}</li>`;
    return { content, rows: 1 + remarks.length, specs, failed };
  }

  /** A test with subtests is a context, whose heading stands for the test's own body. */
  function group(heading: Markup, children: Result[], notes: string[], aside?: Markup): Counted[] {
    const body = children.find(
      (child): child is SpecResult => child.type === 'spec' && !!child.own,
    );
    const own = body && detailsOf(body, cardOf);
    const items = children.flatMap((child) => (child === body ? [] : itemsOf(child)));
    if (items.length === 0 && !own) return [];
    const sum = (key: 'specs' | 'failed'): number =>
      items.reduce((all, item) => all + item[key], own?.[key] ?? 0);
    const [specs, failed] = [sum('specs'), sum('failed')];
    const status: Content = own && markup` data-own="${own.status}"`;
    const content = markup`<li class="context"${status}><details open><summary><b>${heading}</b>${own?.tag}
<span class="count">${specs > 0 && withCommas(specs)}</span>
<span class="tag failures"${failed === 0 && markup` hidden`}>${withCommas(failed)} failed</span>${aside}</summary>${listsOf(items)}${own?.remarks}${remarksOf(notes)}</details></li>\n`;
    return [{ content, rows: items.reduce((all, { rows }) => all + rows, 1), specs, failed }];
  }

  /** node:test does not list the specs of a context that it skipped, so the context counts as no specs. */
  function skipped({ title, notes }: ContextResult, status: Mark, aside?: Markup): Counted {
    const content = markup`<li class="skipped" data-status="${status}"><b>${titleOf(title)}</b>
<span class="tag">${wordFor(status)}</span>${aside}${remarksOf(notes)}</li>`;
    return { content, rows: 1, specs: 0, failed: 0 };
  }

  function itemsOf(result: Result, aside?: Markup): Counted[] {
    if (result.type === 'output') return [];
    if (result.type !== 'context') return [line(result)];
    if (result.status) return [skipped(result, result.status, aside)];
    return group(titleOf(result.title), result.children, result.notes, aside);
  }

  /** Results outside any context are grouped under the path of their file. */
  function itemsIn(file: FileResult): Counted[] {
    const path = inProject(file, file.path);
    const heading = markup`<bdi>${path}</bdi>`;
    const items: Counted[] = [];
    let loose: Result[] = [];
    for (const child of file.children) {
      if (child.type !== 'context') loose.push(child);
      else {
        items.push(...group(heading, loose, []), ...itemsOf(child, markup` <code>${path}</code>`));
        loose = [];
      }
    }
    return [...items, ...group(heading, loose, file.notes)];
  }

  return listsOf([...files.flatMap(itemsIn), ...group(markup`<bdi>The run</bdi>`, incidents, [])]);
}
