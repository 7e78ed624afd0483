/** `1 file` or `2 files`. */
export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

/** `a, b and 3 more`. */
export function listUpTo<Item>(
  most: number,
  items: readonly Item[],
  textOf: (item: Item) => string = String,
): string {
  const named = items.slice(0, most).map((item) => textOf(item));
  return named.join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

/** The source of a RegExp that matches just this text. */
export const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** Puts together the lines of a text that comes in pieces. */
export class Lines {
  unfinished = '';

  /** Returns the lines that `piece` completes, without their line feeds. */
  take(piece: string): string[] {
    const lines = piece.split('\n');
    lines[0] = this.unfinished + (lines[0] ?? '');
    this.unfinished = lines.pop() ?? '';
    return lines;
  }
}
