// The snapshots that one spec file keeps in __snapshots__. Version 1 must stay readable for ever:
//
//   # specdox snapshots, version 1
//
//   "A context" > "a spec" #1
//     the text, indented by two spaces
//
//   # end
import { entryIn, path as nodePath, UsageError } from '../../base/index.js';
import { editFile, lineEndingOf, readText, shownPath } from './files.js';
import { Slot } from './slot.js';

const VERSION = 1;
const HEADER = `# specdox snapshots, version ${VERSION}`;
/** Without a footer, a truncated file would look like a valid one with fewer snapshots. */
const FOOTER = '# end';
const KEY = /^".* #\d+$/s;
const INDENT = '  ';

function checkHeader(line: string, path: string): void {
  if (line === HEADER) return;
  const version = Number(/^# specdox snapshots, version (\d+)$/.exec(line)?.[1]);
  if (version > VERSION) {
    throw new UsageError(
      `${path} has format version ${version}, and this specdox reads only version ${VERSION}: upgrade specdox`,
    );
  }
  const advice = 'delete it, and run the specs to write it anew';
  if (/^\/\/ (Jest|Vitest) Snapshot|^exports\[/.test(line))
    throw new UsageError(`${path} holds the snapshots of another test runner: ${advice}`);
  throw damaged(path, 1, `it should be "${HEADER}"`);
}

const damaged = (path: string, line: number, why: string): UsageError =>
  new UsageError(
    `${path} is damaged at line ${line} (${why}): restore it, or delete it and run the specs to write it anew`,
  );

/** The snapshots by key. A text never holds a raw `\r`, so git may turn the line endings into CRLF. */
function parseSnapshots(content: string, path: string): Map<string, string> {
  const lines = content
    .replace(/^\ufeff/, '')
    .trimEnd()
    .split(/\r?\n/);
  checkHeader(lines[0] ?? '', path);
  const bodies = new Map<string, string[]>();
  let body: string[] | undefined;
  for (const [index, line] of lines.slice(1, -1).entries()) {
    const number = index + 2;
    if (line === '') body?.push('');
    else if (body && line.startsWith(INDENT)) body.push(line.slice(INDENT.length));
    else if (!KEY.test(line)) throw damaged(path, number, 'it is neither a name nor indented text');
    else if (bodies.has(line)) throw damaged(path, number, 'this name is there twice');
    else bodies.set(line, (body = []));
  }
  if (lines.at(-1) !== FOOTER)
    throw damaged(path, lines.length, `the last line should be "${FOOTER}"`);
  return new Map([...bodies].map(([key, text]) => [key, text.join('\n').trimEnd()]));
}

/** Sorts by name and then by number, so that the file does not depend on the order in which specs ran. */
function formatSnapshots(snapshots: Map<string, string>): string {
  const entries = [...snapshots].map(([key, text]) => ({
    order: key.replace(/ #(\d+)$/, (_, number: string) => `\0${number.padStart(9, '0')}`),
    text: `${key}\n${indented(text, INDENT)}`,
  }));
  entries.sort((one, other) => (one.order < other.order ? -1 : 1));
  return `${[HEADER, ...entries.map(({ text }) => text), FOOTER].join('\n\n')}\n`;
}

/** Indents every line but the empty ones, since editors trim trailing spaces. */
export const indented = (text: string, indent: string): string => text.replace(/^(?=.)/gm, indent);

export class SnapshotFile {
  readonly path: string;
  readonly slots = new Map<string, Slot>();
  readonly #stored: Map<string, string>;

  constructor(entry: string) {
    const { dir, base } = nodePath.parse(entry);
    this.path = nodePath.join(dir, '__snapshots__', `${base}.snap`);
    this.#stored = this.#parse(readText(this.path));
  }

  slotFor(key: string): Slot {
    return entryIn(this.slots, key, () => new Slot(this.#stored.get(key)));
  }

  get unusedKeys(): string[] {
    return [...this.#stored.keys()].filter((key) => !this.slots.has(key));
  }

  /** Reads the file again before changing it, since another run may have saved it meanwhile. */
  save(changed: ReadonlySet<Slot>, removed: readonly string[]): void {
    if (changed.size + removed.length === 0) return;
    editFile(this.path, (content) => {
      const snapshots = this.#parse(content);
      for (const [key, slot] of this.slots)
        if (changed.has(slot)) snapshots.set(key, slot.change ?? '');
      for (const key of removed)
        if (snapshots.get(key) === this.#stored.get(key)) snapshots.delete(key);
      if (snapshots.size === 0) return undefined;
      return formatSnapshots(snapshots).replaceAll('\n', lineEndingOf(content));
    });
  }

  #parse(content: string | undefined): Map<string, string> {
    return content === undefined
      ? new Map<string, string>()
      : parseSnapshots(content, shownPath(this.path));
  }
}
