// What a process writes to the folder in NODE_V8_COVERAGE.

interface Range {
  startOffset: number;
  endOffset: number;
  count: number;
}

/** One loaded copy of a file. The first function is the script itself. */
export interface ScriptCoverage {
  url: string;
  functions: { ranges: Range[]; isBlockCoverage: boolean }[];
}

/** Version 3 of the format, which is ECMA-426. */
export interface SourceMap {
  sources?: (string | null)[];
  sourcesContent?: (string | null)[];
  sourceRoot?: string;
  mappings?: string;
  /** An index map has these in place of the fields above. */
  sections?: { offset: { line: number; column: number }; map: SourceMap }[];
}

export interface CachedMap {
  /** The line lengths of the generated code that ran. */
  lineLengths: number[] | null;
  /** The map, with `sources` made absolute by Node. Null if Node could not read the map. */
  data: SourceMap | null;
}

export interface ProcessCoverage {
  result: ScriptCoverage[];
  'source-map-cache'?: Record<string, CachedMap | undefined>;
}

/** How many of the ascending `numbers` are at most `limit`. */
export function countUpTo(numbers: readonly number[], limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((numbers[middle] as number) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const wholeOf = ({ functions }: ScriptCoverage): Range | undefined =>
  functions[0]?.ranges[0];

/** Returns a lookup of the execution count at an offset. A function's first character counts as outside it. */
export function counterFor({ functions }: ScriptCoverage): (offset: number) => number {
  const ranges = functions.flatMap(({ ranges }, index) =>
    ranges.map(({ startOffset, endOffset: end, count }, at) => ({
      start: index > 0 && at === 0 ? startOffset + 1 : startOffset,
      end,
      count,
    })),
  );
  const offsets: number[] = [];
  const counts = [0];
  const open: typeof ranges = [];
  const changeAt = (offset: number): void => {
    offsets.push(Math.max(offset, offsets.at(-1) ?? 0));
    counts.push(open.at(-1)?.count ?? 0);
  };
  const closeUpTo = (offset: number): void => {
    for (let last; (last = open.at(-1)) && last.end <= offset;) {
      open.pop();
      changeAt(last.end);
    }
  };
  for (const range of ranges.sort((a, b) => a.start - b.start || b.end - a.end)) {
    closeUpTo(range.start);
    open.push(range);
    changeAt(range.start);
  }
  closeUpTo(Infinity);
  return (offset) => counts[countUpTo(offsets, offset)] ?? 0;
}

/**
 * The start offsets of the innermost function around `offset` and of the outer functions that end where it ends, as
 * in `a => b => c`, outermost first. V8 lists a function only if the function around it was called.
 */
export function functionStartsAround({ functions }: ScriptCoverage, offset: number): number[] {
  const around = functions
    .slice(1)
    .flatMap(({ ranges }) => ranges.slice(0, 1))
    .filter(({ startOffset, endOffset }) => startOffset < offset && offset < endOffset)
    .sort((a, b) => a.startOffset - b.startOffset);
  const end = around.at(-1)?.endOffset;
  return around.filter(({ endOffset }) => endOffset === end).map(({ startOffset }) => startOffset);
}
