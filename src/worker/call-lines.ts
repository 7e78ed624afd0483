// node:test knows where a definition starts, but `file:line` needs to know where it ends. Matching
// parentheses tells that in JavaScript and TypeScript alike, with no parser.

/** Comments, strings and regular expressions are matched only so as to pass over what they hold. */
const TOKEN = new RegExp(
  [
    /\/\/.*|\/\*[^]*?\*\//,
    /'(?:\\[^]|[^'\\\n])*'|"(?:\\[^]|[^"\\\n])*"/,
    /\/(?<=(?:[(,=:[!&|?{;]|=>|\breturn)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//,
    /[(){}`]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const TEMPLATE_TEXT = /(?:\\[^]|\$(?!\{)|[^`\\$])*(`|\$\{)?/y;

/** A pair of parentheses, by offset. In `each(rows)(title)` the second pair starts with the first. */
interface Call {
  start: number;
  open: number;
  close: number;
}

function callsIn(source: string): Call[] {
  const calls: Call[] = [];
  const openCalls: Call[] = [];
  const openBraces: string[] = [];
  let closed: Call | undefined;
  TOKEN.lastIndex = 0;
  for (let token; (token = TOKEN.exec(source));) {
    const { 0: sign, index } = token;
    if (sign === '(') {
      const start = closed?.close === index - 1 ? closed.start : index;
      const call = { start, open: index, close: source.length };
      calls.push(call);
      openCalls.push(call);
    } else if (sign === ')') {
      closed = openCalls.pop();
      if (closed) closed.close = index;
    } else if (sign === '{') {
      openBraces.push(sign);
    } else if (sign === '`' || (sign === '}' && openBraces.pop() === '${')) {
      TEMPLATE_TEXT.lastIndex = index + 1;
      if (TEMPLATE_TEXT.exec(source)?.[1] === '${') openBraces.push('${');
      TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
    }
  }
  return calls;
}

/** Returns a function that tells whether the call made at a place covers a given line. */
export function callCoverage(
  source: string,
): (call: { line: number; column: number }, line: number) => boolean {
  const calls = callsIn(source);
  const lineStarts = [0, ...Array.from(source.matchAll(/\n/g), ({ index }) => index + 1)];
  const startOf = (line: number): number => lineStarts[line - 1] ?? Infinity;
  const ends = new Map(calls.map(({ start, close }) => [start, close]));

  function firstCallFrom(offset: number): Call | undefined {
    let [low, high] = [0, calls.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((calls[middle]?.open ?? offset) < offset) low = middle + 1;
      else high = middle;
    }
    return calls[low];
  }

  return (place, line) => {
    if (place.line === line) return true;
    const start = firstCallFrom(startOf(place.line) + place.column - 1)?.start ?? Infinity;
    return start < startOf(line + 1) && (ends.get(start) ?? -1) >= startOf(line);
  };
}
