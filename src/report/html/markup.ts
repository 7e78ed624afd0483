// HTML is only ever built with the `markup` tag, which escapes every string that is put into it.
import { withoutControls } from '../text/escape.js';
import { escapeContent } from '../text/xml.js';

export interface Markup {
  readonly html: string;
}

/** `false` and `undefined` give nothing, so that a part can be left out with `&&`. */
export type Content = Markup | string | number | false | undefined | Content[];

function htmlOf(content: Content): string {
  if (content === false || content === undefined) return '';
  if (Array.isArray(content)) return content.map(htmlOf).join('');
  return typeof content === 'object' ? content.html : escapeContent(withoutControls(`${content}`));
}

export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return { html: parts.map((part, index) => part + htmlOf(contents[index])).join('') };
}

export const withCommas = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export function durationText(milliseconds: number): string {
  if (milliseconds < 999.5) return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
  if (milliseconds < 60_000) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** A bar that is filled to `share`, which is from 0 to 1. */
export const bar = (share: number): Markup =>
  markup`<span class="bar"><i style="width:${(100 * share).toFixed(1)}%"></i></span>`;

export interface ListEntry {
  content: Markup;
  /** The entry's approximate height, in lines. */
  rows: number;
}

const ROWS_PER_LIST = 100;

/** Cuts a long list into several, so that a browser lays out only those that are in view. */
export function listsOf(items: ListEntry[]): Markup[] {
  const lists: Markup[] = [];
  let [contents, rows] = [[] as Markup[], 0];
  for (const item of items) {
    contents.push(item.content);
    if ((rows += item.rows) < ROWS_PER_LIST) continue;
    lists.push(markup`<ul class="long" style="--rows:${rows}">${contents}</ul>\n`);
    [contents, rows] = [[], 0];
  }
  return contents.length > 0 ? [...lists, markup`<ul>${contents}</ul>`] : lists;
}
