// Reuses the terminal layout of a failure, and turns its colour codes into CSS classes.
import { createCol } from '../../col/index.js';
import { bodyOf, labelOf } from '../text/failure.js';
import type { Trouble } from '../text/troubles.js';
import { inProject } from '../text/words.js';
import type { Problem } from '../tree.js';
import { type ListEntry, listsOf, type Markup, markup } from './markup.js';

/** For each code that starts a style: its class, and the code that ends it. */
const STYLES: Record<string, [name: string, end: string]> = {
  1: ['bold', '22'],
  2: ['dim', '22'],
  7: ['changed', '27'],
  31: ['red', '39'],
  32: ['green', '39'],
  33: ['yellow', '39'],
  36: ['cyan', '39'],
};
// eslint-disable-next-line no-control-regex
const CODE = /\x1b\[(\d+)m/;
/** A numbered line of source or of a diff, or the line that points into one. */
const NUMBERED = /^ *(?:[-+>] +)?\d* \|( |$)/;

/** The CSS class of a source or diff line, which is shaded and must not wrap. Undefined for prose. */
function rowClassOf(plain: string, isColoured: boolean): string | undefined {
  const sign = isColoured ? /^ *([-+>]) (?!expected \+ actual)/.exec(plain)?.[1] : undefined;
  if (sign === undefined) return NUMBERED.test(plain) ? 'row' : undefined;
  return `row ${{ '-': 'expected', '+': 'actual' }[sign] ?? 'blamed'}`;
}

function lineOf(coloured: string): Markup {
  const active = new Map<string, string>();
  const parts = coloured.split(CODE);
  const spans = parts.map((part, index) => {
    if (index % 2 === 1) {
      const [name, end] = STYLES[part] ?? [];
      if (name && end) active.set(end, name);
      else active.delete(part);
      return false;
    }
    const text = part.replaceAll('\t', '  ');
    if (active.size === 0 || text === '') return text;
    return markup`<span class="${[...active.values()].join(' ')}">${text}</span>`;
  });
  const plain = parts.filter((_, index) => index % 2 === 0).join('');
  const row = rowClassOf(plain, parts.length > 1);
  return row ? markup`<span class="${row}">${spans}</span>\n` : markup`${spans}\n`;
}

const col = createCol({ enabled: true });

function cardOf(trouble: Trouble, id: string, lead: string): ListEntry {
  const { titles, problems, spec, position } = trouble;
  const [first] = problems;
  const place = spec?.place ?? first?.place;
  const where = place ? `${place.file}:${place.line}` : position?.file.path;
  const isPlainFailure = spec && first?.kind === 'failure' && first.during === undefined;
  const lines = bodyOf(trouble, col);
  const contexts = titles.slice(0, -1).map((title) => markup`<span><bdi>${title}</bdi></span> `);
  const content = markup`<li class="card" id="${id}" tabindex="-1"><header>
<h3><b>${lead}</b> ${contexts}<bdi>${titles.at(-1) ?? position?.file.path ?? 'The run'}</bdi></h3>
${first && !isPlainFailure && markup`<span class="tag">${labelOf(first)}</span>`}
<code>${where && inProject(position?.file, where)}</code></header>
<pre>${lines.map(lineOf)}</pre></li>\n`;
  return { content, rows: lines.length + 2 };
}

/** A card for each trouble, and the id of each card by the problems that it shows. */
export function cardsOf(
  troubles: Trouble[],
  idPrefix: string,
  leadOf: (trouble: Trouble, number: number) => string,
): { lists: Markup[]; ids: Map<Problem[], string> } {
  const idAt = (index: number): string => `${idPrefix}-${index + 1}`;
  return {
    lists: listsOf(troubles.map((each, at) => cardOf(each, idAt(at), leadOf(each, at + 1)))),
    ids: new Map(troubles.map(({ problems }, at) => [problems, idAt(at)])),
  };
}
