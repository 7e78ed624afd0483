// Finds where a call ends by parsing its file. Stack traces and node:test tell only where the call starts.
import { memoized, sourceOf, syntaxOf, walkSyntax } from '../base/index.js';
import type { Place } from '../protocol/index.js';

/** Offsets in the source. `argumentsStart` is just before the first argument. */
interface CallRange {
  start: number;
  argumentsStart: number;
  end: number;
}

const callsIn = memoized((file: string) => {
  const source = sourceOf(file);
  const calls: CallRange[] = [];
  walkSyntax(syntaxOf(file, source).program, (node) => {
    if (node.type !== 'CallExpression') return;
    const argumentsStart = (node.arguments[0]?.start ?? node.end) - 1;
    calls.push({ start: node.start, argumentsStart, end: node.end });
  });
  calls.sort((one, other) => one.argumentsStart - other.argumentsStart);
  const breaks = source.matchAll(/\r\n?|[\n\u2028\u2029]/g);
  const lineStarts = [0, ...Array.from(breaks, (found) => found.index + found[0].length)];
  const offsetOf = (line: number, column = 1): number =>
    (lineStarts[line - 1] ?? Infinity) + column - 1;

  /** V8 reports a call at the callee's name, or else at the opening parenthesis. */
  function rangeAt({ line, column }: Place): CallRange | undefined {
    const offset = offsetOf(line, column);
    let [low, high] = [0, calls.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((calls[middle]?.argumentsStart ?? offset) < offset) low = middle + 1;
      else high = middle;
    }
    return calls[low];
  }
  return { offsetOf, rangeAt };
});

/** Whether the call that is made at `call` spans this line of its file. */
export function isLineOfCall(call: Place, line: number): boolean {
  if (call.line === line) return true;
  const { offsetOf, rangeAt } = callsIn(call.file);
  const { start = Infinity, end = 0 } = rangeAt(call) ?? {};
  return start < offsetOf(line + 1) && end > offsetOf(line);
}

/** Whether `place` is in the arguments of the call that is made at `call`. */
export function isInCall(call: Place, { file, line, column }: Place): boolean {
  if (file !== call.file || line < call.line) return false;
  const { offsetOf, rangeAt } = callsIn(file);
  const { argumentsStart = Infinity, end = 0 } = rangeAt(call) ?? {};
  return argumentsStart <= offsetOf(line, column) && offsetOf(line, column) < end;
}
