// node:test gives a test the file and line of whoever called it, which would be specdox. So the
// call is made from a one-line function that is compiled as if it stood at the user's place.
import { url } from './built-ins.js';
import { memoized } from './collections.js';

const { runInThisContext } = process.getBuiltinModule('node:vm');

type Caller = <Args extends unknown[], Result>(
  call: (...args: Args) => Result,
  args: Args,
) => Result;

const HEAD = '(call, args) => ';
const callers = new Map<string, Caller>();

/**
 * node:test drops the URL fragment when it makes a path. With the fragment, coverage ignores the script, and no
 * source map is applied to it, which is right since the place is already mapped.
 */
const scriptName = memoized((file: string) => `${url.pathToFileURL(file).href}#/node_modules/`);

export function callAt<Args extends unknown[], Result>(
  place: { file: string; line: number; column: number },
  call: (...args: Args) => Result,
  ...args: Args
): Result {
  const key = `${place.file}:${place.line}:${place.column}`;
  let caller = callers.get(key);
  if (caller === undefined) {
    caller = runInThisContext(`${HEAD}call(...args)`, {
      filename: scriptName(place.file),
      lineOffset: place.line - 1,
      columnOffset: place.column - 1 - HEAD.length,
    }) as Caller;
    callers.set(key, caller);
  }
  return caller(call, args);
}
