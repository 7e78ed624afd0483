import { fs, url } from '../base/index.js';
import { isForRequireHook, require } from './require-hooks.js';

/** The file, the line, that line's text, and the blanks before the caret under it. */
const EXCERPT = /^((?:file:|\/|[A-Za-z]:\\|\\\\).*:\d+)\n.*\n(\s*)\^/;

/**
 * Node keeps the place of a syntax error aside, to print if the process dies of it. It also puts
 * it on top of the stack when the error passes through a vm script, whence it can become a frame.
 */
export function withPlace(error: SyntaxError): SyntaxError {
  const { stack } = error;
  try {
    process.getBuiltinModule('node:vm').runInNewContext('throw error', { error });
  } catch {
    const [, place, blanks = ''] = EXCERPT.exec(error.stack ?? '') ?? [];
    error.stack = place ? `${String(error)}\n    at ${place}:${blanks.length + 1}` : stack;
  }
  return error;
}

function importFile(file: string): Promise<unknown> {
  const { href } = url.pathToFileURL(file);
  if (!fs.readFileSync(file).includes('specdox/inline')) return import(href);
  // An earlier file may have imported this one, when it was not its turn to define specs.
  const { cache } = process.getBuiltinModule('node:module').createRequire(href);
  Reflect.deleteProperty(cache, fs.realpathSync(file));
  return import(`${href}?specs`);
}

/** Runs a spec file's top level in a process that it shares with others. */
export async function loadFile(file: string): Promise<void> {
  try {
    if (isForRequireHook(file)) require(file);
    else await importFile(file);
  } catch (error) {
    throw error instanceof SyntaxError ? withPlace(error) : error;
  }
}

const SIGN_OF_SPECS =
  /specdox|node:test|(?<![.\w])(describe|context|suite|it|specify|test)[.\w]*\(/;

/** For a file that has defined no test: whether it might have, or is a plain script. */
export function looksLikeSpecs(file: string): boolean {
  try {
    return SIGN_OF_SPECS.test(fs.readFileSync(file, 'utf8'));
  } catch {
    return true;
  }
}
