import { decode } from '@jridgewell/sourcemap-codec';
import { entryIn } from '../../base/index.js';
import type { Span } from './regions.js';
import { countUpTo } from './search.js';

/** Where a span of the source begins in the code that ran: nowhere, once, or several times. */
export type Locator = (span: Span) => number[];

type Point = [line: number, column: number, generated: number];

/** For each of the map's sources, by index, the places that the map names. */
export function pointsOf(mappings: string, lineLengths: number[]): (Point[] | undefined)[] {
  const points: (Point[] | undefined)[] = [];
  let lineStart = 0;
  for (const [index, segments] of decode(mappings).entries()) {
    for (const segment of segments) {
      if (segment.length === 1) continue;
      const [offset, source, line, column] = segment;
      (points[source] ??= []).push([line, column, lineStart + offset]);
    }
    lineStart += (lineLengths[index] ?? 0) + 1;
  }
  return points;
}

export function locatorFor(source: string, points: Point[] = []): Locator {
  const breaks = [...source.matchAll(/\r\n|[\n\r\u2028\u2029]/g)];
  const lineStarts = [0, ...breaks.map(({ 0: text, index }) => index + text.length)];
  const generated = new Map<number, number[]>();
  for (const [line, column, offset] of points) {
    const original = (lineStarts[line] ?? Infinity) + column;
    entryIn(generated, original, () => []).push(offset);
  }
  const originals = [...generated.keys()].sort((a, b) => a - b);
  return ([start, end]) => {
    const first = originals[countUpTo(originals, start - 1)] ?? Infinity;
    return (first < end && generated.get(first)) || [];
  };
}
