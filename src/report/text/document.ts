// What the formats that are documents share: an outline of the whole run, which holds no times.
import { statusOf } from '../totals.js';
import type { Report, Result } from '../tree.js';
import { type Mark, markOf, walk } from '../walk.js';
import { incidentLabel } from './failure.js';
import { inProject, marker } from './words.js';

/** Moves specs before sub-contexts, since a spec after a sub-context would appear under the wrong heading. */
function specsFirst<Parent extends { children: Result[] }>(parent: Parent): Parent {
  const contexts = parent.children.filter((child) => child.type === 'context');
  const others = parent.children.filter((child) => child.type !== 'context');
  return { ...parent, children: [...others, ...contexts.map(specsFirst)] };
}

export const inDocumentOrder = (report: Report): Report => ({
  ...report,
  files: report.files.map(specsFirst),
});

export interface Notation {
  /** `depth` counts from 0. */
  heading(text: string, depth: number): string;
  item(text: string): string;
  escape(text: string): string;
}

/** The headings and items of a report that is `inDocumentOrder`. */
export function outlineOf(report: Report, notation: Notation): string[] {
  const lines: string[] = [];
  const mark = marker();
  let fileHeading: string | undefined;
  const heading = (text: string, depth: number): void => {
    fileHeading = undefined;
    if (lines.length > 0 && lines.at(-1) !== '') lines.push('');
    lines.push(notation.heading(text, depth), '');
  };
  const item = (title: string, status: Mark): void => {
    if (fileHeading !== undefined) heading(notation.escape(fileHeading), 0);
    lines.push(notation.item(notation.escape(title) + mark(status)));
  };
  walk(report.files, {
    file(file) {
      fileHeading = inProject(file, file.path);
    },
    context({ title, status }, { file, contexts }) {
      const text = contexts.length === 0 ? inProject(file, title) : title;
      heading(notation.escape(text) + mark(status), contexts.length);
    },
    spec(spec) {
      if (!spec.own || markOf(spec) !== 'passed') item(spec.title, markOf(spec));
    },
    incident(incident) {
      item(incidentLabel(incident), statusOf(incident));
    },
  });
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}
