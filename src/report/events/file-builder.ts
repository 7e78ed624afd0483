import { shownPath } from '../paths.js';
import type { ContextResult, FileResult, Incident, Output, Problem, SpecResult } from '../tree.js';
import { hasFailed, visit } from '../walk.js';
import type { Position, Visitor } from '../walk.js';
import type { FileFields } from './event.js';

/** Grows one file's part of the tree, and tells a visitor of each addition. */
export class FileBuilder {
  readonly entry: string;
  readonly file: FileResult;
  /** The number of failed specs and incidents in the file. */
  troubles = 0;
  readonly #visitor: Visitor;
  /** The position inside each open context that is in the tree, after that of the file itself. */
  readonly #positions: Position[];
  /** Open contexts join the tree only when something is put into them. */
  readonly #open: ContextResult[] = [];
  #lastEnded: { notes: string[]; position: Position } | undefined;

  constructor(entry: string, visitor: Visitor, fields: FileFields) {
    this.entry = entry;
    this.file = { path: shownPath(entry), ...fields, requirements: 0, notes: [], children: [] };
    this.#visitor = visitor;
    this.#positions = [{ file: this.file, contexts: [] }];
    visitor.file?.(this.file);
  }

  /** Whether anything has been put into the innermost open context. */
  get hasContent(): boolean {
    return this.#positions.length > this.#open.length;
  }

  open(context: ContextResult): void {
    this.#open.push(context);
    this.#lastEnded = undefined;
  }

  close(): void {
    const position = this.hasContent ? this.#positions.pop() : undefined;
    const context = this.#open.pop();
    this.#lastEnded = context && position && { notes: context.notes, position };
  }

  /** Adds the open contexts to the tree, and returns the position inside the innermost one. */
  show(): Position {
    let position = this.#innermost;
    for (const context of this.#open.slice(this.#positions.length - 1)) {
      this.#append(context, position);
      position = { file: this.file, contexts: [...position.contexts, context] };
      this.#positions.push(position);
    }
    return position;
  }

  addSpec(spec: SpecResult): void {
    const position = this.show();
    if (hasFailed(spec)) this.troubles++;
    this.#append(spec, position);
    for (const note of spec.notes) this.#visitor.note?.(note, position);
    this.#lastEnded = { notes: spec.notes, position };
  }

  addIncident(problems: Problem[], titles = this.#open.map(({ title }) => title)): void {
    this.troubles++;
    this.#append({ type: 'incident', titles, problems }, this.show());
  }

  addOutput(output: Output): void {
    this.#append(output, this.#innermost);
  }

  /** Adds a note to the test or suite that ended last: the runner sends notes after the result. */
  addNote(note: string): void {
    if (!this.#lastEnded) return;
    this.#lastEnded.notes.push(note);
    this.#visitor.note?.(note, this.#lastEnded.position);
  }

  /** Closes the context of a test with subtests, whose notes go to the spec added last. */
  closeAfterOwnSpec(): void {
    const own = this.#lastEnded;
    this.close();
    this.#lastEnded = own;
  }

  end(): void {
    for (const note of this.file.notes) this.#visitor.note?.(note, this.#innermost);
  }

  get #innermost(): Position {
    return this.#positions.at(-1) ?? { file: this.file, contexts: [] };
  }

  #append(result: ContextResult | SpecResult | Incident | Output, position: Position): void {
    (position.contexts.at(-1) ?? this.file).children.push(result);
    visit(result, position, this.#visitor);
  }
}
