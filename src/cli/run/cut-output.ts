// A spec process sends its results and its printing down one pipe. Before late Node 24, the runner
// misreads printing that follows a result in the same chunk as the head of another result. It then
// stalls until the process ends, or, if the text is not plain ASCII, throws. So the command cuts
// each chunk there before the runner sees it.
import type { Readable } from 'node:stream';

/** A result is these two bytes, its size in four more, and then that many. */
const MARK = Buffer.from([0xff, 0x0f]);
const HEAD = MARK.length + 4;

/** Returns what finds, in each chunk of one stream, the offsets at which printing follows a result. */
function cutFinder(): (chunk: Buffer) => number[] {
  /** The end of the chunk before, if it may be the start of a head. */
  let carried: Buffer = Buffer.alloc(0);
  /** How much of a result is still to come. */
  let owed = 0;

  return (chunk) => {
    const shift = carried.length;
    const bytes = shift > 0 ? Buffer.concat([carried, chunk]) : chunk;
    const cuts: number[] = [];
    let at = owed;
    while (at < bytes.length) {
      const head = bytes.indexOf(MARK, at);
      if (head !== at && at > shift) cuts.push(at - shift);
      if (head < 0 || head + HEAD > bytes.length) {
        at = head < 0 ? bytes.length - Number(bytes.at(-1) === MARK[0]) : head;
        break;
      }
      at = head + HEAD + bytes.readUInt32BE(head + MARK.length);
    }
    carried = bytes.subarray(at);
    owed = Math.max(0, at - bytes.length);
    return cuts;
  };
}

export function cutAfterResults(stdout: Readable): void {
  const listeners = stdout.listeners('data') as ((chunk: Buffer) => void)[];
  const cutsIn = cutFinder();
  stdout.on('data', (chunk: Buffer) => {
    let from = 0;
    for (const to of [...cutsIn(chunk), chunk.length]) {
      for (const listener of listeners) listener(chunk.subarray(from, to));
      from = to;
    }
  });
  for (const listener of listeners) stdout.off('data', listener);
}
