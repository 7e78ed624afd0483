// Shows the differing properties among their neighbours, which help the reader recognise the object.
// The outline is built from the differences found, so a matcher that passed is not shown as a difference.
import type { TextPair } from '../../protocol/index.js';
import { kindOf, PrivateFields } from '../read/classify.js';
import type { Key } from '../read/keys.js';
import { show, showProperty } from '../show/printer.js';
import { clip, isName } from '../show/text.js';
import { type ValuePath, textOf } from './path.js';

const NEIGHBOURS = 2;
const MAX_LEVELS = 3;
const MAX_OUTLINES = 2;
const WIDTH = 100;

/** The two sides of a property. A side that lacks it has no text. */
export interface Sides {
  got?: string;
  wanted?: string;
}

interface Block {
  holder: object;
  /** `null` for a property that differs in a way that one line cannot show. */
  rows: Map<Key, Block | Sides | null>;
  isInner?: true;
}

type Line = [side: 'both' | 'got' | 'wanted', text: string];

function labelOf(holder: object, key: Key): string {
  const isBare = typeof key === 'string' && (holder instanceof PrivateFields || isName(key));
  return isBare ? clip(key, WIDTH) : show(key);
}

export class Outlines {
  /** By the path of the holder. */
  private readonly blocks = new Map<ValuePath | undefined, Block>();
  private neighbours = 0;

  /** Notes a difference at `path`. */
  add(path: ValuePath | undefined, sides: Sides | undefined): void {
    let row: Block | Sides | null = sides ?? null;
    for (let [at, level] = [path, 1]; at; at = at.parent, level++) {
      if (typeof at.step !== 'object') {
        row = null;
        continue;
      }
      const { holder, key } = at.step;
      const block: Block = this.blocks.get(at.parent) ?? { holder, rows: new Map() };
      this.blocks.set(at.parent, block);
      if (row || !block.rows.has(key)) block.rows.set(key, row);
      if (row && 'rows' in row) row.isInner = true;
      row = row && level < MAX_LEVELS ? block : null;
    }
  }

  get texts(): TextPair[] {
    const texts: TextPair[] = [];
    for (const [path, block] of this.blocks) {
      if (block.isInner || ![...block.rows.values()].some(Boolean)) continue;
      this.neighbours = 0;
      const lines: Line[] = [['both', '{'], ...this.linesOf(block, '  '), ['both', '}']];
      if (this.neighbours === 0) continue;
      const without = (other: Line[0]): string =>
        lines.flatMap(([side, text]) => (side === other ? [] : `${text}\n`)).join('');
      texts.push({
        path: textOf(path),
        actual: without('wanted'),
        expected: without('got'),
        firstLine: 1,
        omittedLines: { actual: 0, expected: 0 },
        outline: true,
      });
    }
    return texts.slice(0, MAX_OUTLINES);
  }

  private linesOf({ holder, rows }: Block, indent: string): Line[] {
    const keys = [...new Set([...kindOf(holder).keys(holder), ...rows.keys()])];
    // The first property is often the one that names the object.
    const isShown = keys.map((_, index) => index === 0);
    for (const [key, row] of rows) {
      const index = keys.indexOf(key);
      if (row) isShown.fill(true, Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1);
    }
    return keys.flatMap((key, index): Line[] => {
      if (!isShown[index] && !isShown[index - 1]) return [];
      // An ellipsis for a single property would save nothing.
      if (!isShown[index] && isShown[index + 1] === false) return [['both', `${indent}…`]];
      const start = `${indent}${labelOf(holder, key)}: `;
      const row = rows.get(key);
      if (row === null) return [['both', `${start}…,`]];
      if (row === undefined) {
        this.neighbours++;
        return [['both', `${start}${clip(showProperty(holder, key), WIDTH)},`]];
      }
      if ('rows' in row)
        return [
          ['both', `${start}{`],
          ...this.linesOf(row, `${indent}  `),
          ['both', `${indent}},`],
        ];
      const sides = (['wanted', 'got'] as const).filter((side) => row[side] !== undefined);
      return sides.map((side) => [side, `${start}${row[side] ?? ''},`]);
    });
  }
}
