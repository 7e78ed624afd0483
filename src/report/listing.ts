// `--list`: the specs of a run in which every one was skipped, as text and as JSON.
import { LISTED, LISTED_AS_PENDING } from '../protocol/index.js';
import { escapeLine, escapeQuoted } from './text/escape.js';
import { bodyOf, titleOf } from './text/failure.js';
import { troublesIn } from './text/troubles.js';
import { asText, indented } from './text/words.js';
import type { Place, Report } from './tree.js';
import { fromSpecs } from './walk.js';

interface ListItem {
  /** The spec file. The spec's place may be in a helper that this file imports. */
  file: string;
  project?: string | undefined;
  /** The titles of its contexts, outermost first. */
  contexts: string[];
  title: string;
  place?: Place | undefined;
  tags: string[];
  status?: 'disabled' | 'pending' | undefined;
}

export const specsIn = ({ files }: Report): ListItem[] =>
  fromSpecs(files, ({ title, place, tags = [], reason }, position) => {
    const { path: file, project } = position.file;
    const other = reason === LISTED_AS_PENDING ? 'pending' : 'disabled';
    const status = reason === LISTED ? undefined : other;
    const contexts = position.contexts.map((context) => context.title);
    return { file, project, contexts, title, place, tags, status };
  });

/** Each line starts with the `file` or `file:line` argument that runs the spec. */
export function listAsText(report: Report): string {
  const lines = specsIn(report).map(({ file, project, contexts, title, place, tags, status }) => [
    place?.file === file ? `${file}:${place.line} ` : `${file} `,
    ...(project === undefined ? [] : [`[${project}]`]),
    [...contexts, title].join(' > '),
    ...(status ? [`(${status})`] : []),
    ...tags.map((tag) => `#${tag}`),
  ]);
  return asText(lines.map((parts) => escapeLine(parts.join(' '))));
}

export function listAsJson(report: Report): string {
  const errors = troublesIn(report).map(({ position, titles, problems }) => {
    const { path: file, project } = position?.file ?? {};
    return { file, project, titles, problems };
  });
  const list = { version: 1, ok: report.ok, specs: specsIn(report), errors };
  return `${escapeQuoted(JSON.stringify(list))}\n`;
}

/** The errors that make the list incomplete, as text. */
export const listErrors = (report: Report): string =>
  troublesIn(report)
    .map((trouble) => asText(['', titleOf(trouble), ...indented(bodyOf(trouble), 3)]))
    .join('');
