import { DiskArray } from './disk-array.js';
import type { ByteRange } from './log-file.js';

const [START, END, NEXT, FIELDS] = [0, 1, 2, 3];

/** The ranges of a file that is being written, linked in the order in which they should be read. */
export class Pieces {
  readonly #table = new DiskArray();
  /** The piece that is growing. */
  #current = 0;

  constructor(start: number) {
    this.#table.set(START, start);
  }

  get isWhole(): boolean {
    return this.#current === 0;
  }

  /** Ends the growing piece at `position`, and returns it. */
  cut(position: number): number {
    this.#table.set(this.#current + END, position);
    return this.#current;
  }

  /** Starts a piece at `position`, to be read right after the piece `previous`. */
  startAfter(previous: number, position: number): void {
    const table = this.#table;
    const piece = (this.#current += FIELDS);
    table.set(piece + START, position);
    table.set(piece + NEXT, table.get(previous + NEXT));
    table.set(previous + NEXT, piece);
  }

  *ranges(): Generator<ByteRange> {
    const table = this.#table;
    let piece = 0;
    do {
      yield [table.get(piece + START), table.get(piece + END)];
      piece = table.get(piece + NEXT);
    } while (piece !== 0);
  }

  close(): void {
    this.#table.close();
  }
}
