// Every entry is appended to the file at once, even when concurrent sections interleave. So a
// section that is interrupted gets an end tag, and its start tag is repeated when it goes on. That
// This draft is well-formed XML after every save. `Pieces` records where each part belongs, and
// closing puts the parts together.
import type { LogFile } from '../disk/log-file.js';
import { Pieces } from '../disk/pieces.js';
import type { LogEntry, XmlFormatter, Tag } from './markup.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const CONTINUED = '<?continued?>';
const UNFINISHED = '<unfinished/>';

/** An element that is written bit by bit. */
export class Branch {
  readonly depth: number;
  /** The end tags of this element and of those around it. */
  readonly trailer: string;
  /** How many writers may still add to this element: its own, and that of each open child. */
  holders = 1;
  /** Where the room that was reserved in its start tag begins. */
  roomAt = 0;
  /** Once it has been interrupted: the piece that ends with its content so far. */
  lastPiece: number | undefined;
  /** While it is being continued: the piece that was growing before. */
  interruptedPiece: number | undefined;

  constructor(
    readonly parent: Branch | undefined,
    readonly opening: string,
    readonly endTag: string,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.trailer = parent ? endTag + parent.trailer : `${UNFINISHED}${endTag}\n`;
    if (parent) parent.holders++;
  }

  /** Call it when the writer of this element will add no more. */
  release(): void {
    let { parent } = this;
    let isDone = --this.holders === 0;
    for (; isDone && parent; parent = parent.parent) isDone = --parent.holders === 0;
  }
}

export class Draft {
  readonly root: Branch;
  readonly #beginning: string;
  readonly #pieces: Pieces;
  /** The element that the file's text ends in. */
  #current: Branch;

  constructor(
    private readonly file: LogFile,
    private readonly markup: XmlFormatter,
    root: Tag,
  ) {
    this.#current = this.root = new Branch(undefined, markup.opening(root), `</${root.tag}>`);
    this.#beginning = `${DECLARATION}${markup.newLine(0)}${this.root.opening}>`;
    file.append(this.#beginning);
    this.#pieces = new Pieces(file.size);
  }

  /** Starts an element, with `room` bytes in its start tag for `fillRoom`. */
  open(parent: Branch, tag: Tag, room = 0): Branch {
    const { file, markup } = this;
    const branch = new Branch(parent, markup.opening(tag), `</${tag.tag}>`);
    this.#moveTo(parent);
    file.append(markup.newLine(branch.depth) + branch.opening);
    branch.roomAt = file.size;
    file.append(`${' '.repeat(room)}>`);
    return (this.#current = branch);
  }

  fillRoom(branch: Branch, text: string): void {
    this.file.attempt(() => {
      this.file.overwrite(branch.roomAt, text);
    });
  }

  add(parent: Branch, entry: LogEntry): void {
    const text = this.markup.entry(entry, parent.depth + 1);
    this.#moveTo(parent);
    this.file.append(text);
    if (this.file.isWorthSaving) this.save();
  }

  save(): void {
    this.file.attempt(() => {
      this.file.save(this.#current.trailer);
    });
  }

  /** Completes the file, with `first` before all the other entries. */
  finish(first: LogEntry | undefined): void {
    const { file, markup, root } = this;
    const ending = `${markup.newLine(0)}${root.endTag}\n`;
    this.#moveTo(root);
    file.attempt(() => {
      file.checkUntouched();
      if (first === undefined && this.#pieces.isWhole) {
        file.finish(ending);
        return;
      }
      file.save(root.trailer);
      this.#pieces.cut(file.size);
      const beginning = this.#beginning + (first ? markup.entry(first, 1) : '');
      file.finishRearranged(beginning, this.#pieces.ranges(), ending);
    });
  }

  close(): void {
    this.#pieces.close();
    this.file.close();
  }

  #moveTo(target: Branch): void {
    this.file.attempt(() => {
      const toContinue: Branch[] = [];
      for (let next = target; next !== this.#current;) {
        if (next.parent && next.depth > this.#current.depth) {
          toContinue.push(next);
          next = next.parent;
        } else this.#leave(this.#current);
      }
      for (const branch of toContinue.reverse()) this.#continue(branch);
    });
  }

  #leave(branch: Branch): void {
    const { file } = this;
    const { interruptedPiece, holders } = branch;
    if (holders > 0 || interruptedPiece !== undefined) {
      branch.lastPiece = this.#pieces.cut(file.size);
      // An element keeps its first end tag. Those of its continuations belong to no piece.
      if (interruptedPiece === undefined) this.#pieces.startAfter(branch.lastPiece, file.size);
    }
    file.append(this.markup.newLine(branch.depth) + branch.endTag);
    if (interruptedPiece !== undefined) this.#pieces.startAfter(interruptedPiece, file.size);
    this.#current = branch.parent ?? this.root;
  }

  #continue(branch: Branch): void {
    const { file } = this;
    branch.interruptedPiece = this.#pieces.cut(file.size);
    file.append(`${this.markup.newLine(branch.depth)}${CONTINUED}${branch.opening}>`);
    this.#pieces.startAfter(branch.lastPiece ?? branch.interruptedPiece, file.size);
    this.#current = branch;
  }
}
