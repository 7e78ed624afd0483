// Gives load errors a stack that starts at the user's line.
import { pathOf, sourceOf, syntaxOf, walkSyntax } from '../base/index.js';

/** A stack frame for the position in `file` that follows the text `before`. */
export function frameAt(file: string, before: string): string {
  const lines = before.split(/\r\n|[\n\r]/);
  return `\n    at ${file}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
}

export function placed<Thrown extends Error>(error: Thrown, file: string, before: string): Thrown {
  error.stack = String(error) + frameAt(file, before);
  return error;
}

function offsetOfImport(specifier: string, importer: string): number | undefined {
  let offset: number | undefined;
  walkSyntax(syntaxOf(importer).program, (node) => {
    const isRequire =
      node.type === 'CallExpression' && Reflect.get(node.callee, 'name') === 'require';
    const named = isRequire ? node.arguments[0] : 'source' in node ? node.source : undefined;
    if (named?.type === 'Literal' && named.value === specifier) offset ??= named.start;
  });
  return offset;
}

/** Points the error's stack at the import, which Node does not do. Parses the file only when `stack` is read. */
export function atImport(error: unknown, specifier: string, importer: string): unknown {
  if (!(error instanceof Error)) return error;
  let { stack } = error;
  let isKnown = false;
  return Object.defineProperty(error, 'stack', {
    configurable: true,
    get() {
      const offset = isKnown ? undefined : offsetOfImport(specifier, importer);
      isKnown = true;
      if (offset !== undefined)
        stack = String(error) + frameAt(importer, sourceOf(importer).slice(0, offset));
      return stack;
    },
    set(text: string) {
      [stack, isKnown] = [text, true];
    },
  });
}

/** The part of broken JSON before its first mistake. V8 gives a position for only some mistakes. */
function validStartOf(json: string): string {
  const couldGoOn = (text: string): boolean => {
    try {
      JSON.parse(text);
      return true;
    } catch (error) {
      return new RegExp(`end of JSON|position ${text.length}\\b`).test(String(error));
    }
  };
  const text = json.replace(/^\ufeff/, '').trimEnd();
  let [valid, broken] = [0, text.length + 1];
  while (broken - valid > 1) {
    const middle = (valid + broken) >>> 1;
    if (couldGoOn(text.slice(0, middle))) valid = middle;
    else broken = middle;
  }
  return text.slice(0, valid);
}

/** The file, the line, that line's text, and the blanks before the caret under it. */
const EXCERPT = /^((?:file:|\/|[A-Za-z]:\\|\\\\).*):(\d+)\n.*\n(\s*)\^/;

/**
 * Gives a syntax error a stack frame for its position. Node keeps the position hidden, but adds it
 * to the top of the stack when the error is thrown through a vm script, so it is read from there.
 */
export function withPlace(error: SyntaxError): SyntaxError {
  const { stack, message } = error;
  const [, json] = /^(.+?\.json): /.exec(message) ?? [];
  if (json && sourceOf(json)) return placed(error, json, validStartOf(sourceOf(json)));
  try {
    process.getBuiltinModule('node:vm').runInNewContext('throw error', { error });
  } catch {
    const [, file = '', line, blanks = ''] = EXCERPT.exec(error.stack ?? '') ?? [];
    const frame = `${pathOf(file)}:${line}:${blanks.length + 1}`;
    error.stack =
      line && !file.includes('evalmachine') ? `${String(error)}\n    at ${frame}` : stack;
  }
  return error;
}
