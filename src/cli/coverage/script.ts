// What a process writes to the folder in NODE_V8_COVERAGE.
import { countUpTo } from './search.js';

interface Range {
  startOffset: number;
  endOffset: number;
  count: number;
}

/** One loaded copy of a file. The first function is the script itself. */
export interface Script {
  url: string;
  functions: { ranges: Range[]; isBlockCoverage: boolean }[];
}

export interface CachedMap {
  /** Of the code that ran. */
  lineLengths: number[] | null;
  data: { sources?: string[]; sourcesContent?: (string | null)[]; mappings?: string } | null;
}

export interface ProcessCoverage {
  result: Script[];
  'source-map-cache'?: Record<string, CachedMap | undefined>;
}

export const wholeOf = ({ functions }: Script): Range | undefined => functions[0]?.ranges[0];

/** Gives how often the script reached an offset. To reach a function is not yet to call it. */
export function counterFor({ functions }: Script): (offset: number) => number {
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
