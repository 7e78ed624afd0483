// Parses the errors that Node reports only as text, on stderr or in a diagnostic, into problems.
import {
  isOwn,
  path as nodePath,
  pathOf,
  scriptOf,
  sourceOf,
  type SyntaxNode,
  syntaxOf,
} from '../../base/index.js';
import type { StrayError } from '../../protocol/index.js';
import { shownPath } from '../paths.js';
import type { Problem } from '../tree.js';
import { located } from './problems.js';

const MAX_LINES = 30;
const MAX_WIDTH = 1000;

/** Node's crash report starts with the file and line that threw. */
const THROW_SITE = /^((?:file:|node:|<anonymous_script>|undefined|\/|[A-Za-z]:\\|\\\\).*):(\d+)$/;
const ERROR_HEAD = /^\[?(\w*(?:Error|Exception))(?: \[\w+\])?(?:: |$)/;
const FRAME = /^ +at (.*?)(?: \{)?$/;

/** Whether a line of stderr may be the first line of Node's crash report. */
export const mayBeginCrash = (line: string): boolean =>
  THROW_SITE.test(line) || /^(<--- Last few GCs|FATAL ERROR: )/.test(line);

export function capped(lines: string[]): string {
  const kept = lines.slice(0, MAX_LINES).map((line) => line.slice(0, MAX_WIDTH));
  if (lines.length > MAX_LINES) kept.push(`… ${lines.length - MAX_LINES} more lines`);
  return kept.join('\n').trim();
}

interface Crash {
  problem: Problem;
  /** The index of the stderr line at which the crash report begins. */
  from: number;
  /** Set for a fatal V8 error, such as running out of memory, which has no stack. */
  isFatal?: true;
}

/** Parses Node's source excerpt (`file:line`, some source, a caret). `rest` is the lines after the excerpt. */
function excerptIn(lines: string[]): {
  site: string;
  line: number;
  column: number;
  rest: string[];
} {
  const start = lines.findIndex((text) => text !== '');
  const [, site = '', line] = THROW_SITE.exec(lines[start] ?? '') ?? [];
  const end = lines.findIndex((text, at) => at > start + 1 && /^\s*\^*\s*$/.test(text));
  const column = (lines[end] ?? '').indexOf('^') + 1;
  return { site, line: Number(line), column, rest: lines.slice(end + 1) };
}

/** The error that ended a process, if its stderr has one. */
export function crashIn(stderr: string[]): Crash | undefined {
  const lines = stderr.map(process.getBuiltinModule('node:util').stripVTControlCharacters);
  const fatal = lines.find((line) => line.startsWith('FATAL ERROR: '));
  if (fatal !== undefined) {
    const problem = located({ kind: 'error', name: 'Error', message: fatal, frames: [] });
    return { problem, from: lines.findIndex(mayBeginCrash), isFatal: true };
  }
  const from = lines.findLastIndex(
    (line, at) => THROW_SITE.test(line) && /^\s*\^*\s*$/.test(lines[at + 2] ?? '-'),
  );
  if (from < 0) return undefined;
  const account = lines.slice(from).filter((text) => !/^(Node\.js v\d|\(Use `node)/.test(text));
  const [outer, inner] = [excerptIn(account), excerptIn(account.slice(3))];
  // An error in TypeScript's syntax starts with an excerpt of its own.
  const { site, line, column: caret, rest } = inner.site && inner.column > 0 ? inner : outer;
  const column = Math.max(caret, 1);
  const firstFrame = rest.findIndex((text) => FRAME.test(text));
  const said = capped(firstFrame < 0 ? rest : rest.slice(0, firstFrame));
  const [head = '', name = ''] = ERROR_HEAD.exec(said) ?? [];
  const frames = rest.flatMap((text) => FRAME.exec(text)?.slice(1) ?? []);
  const path = pathOf(site);
  const isUsers = nodePath.isAbsolute(path) && !isOwn(path);
  // A syntax error's stack does not have the line that is wrong.
  if (isUsers && name === 'SyntaxError') frames.unshift(`${path}:${line}:${column}`);
  const place = isUsers ? { file: shownPath(path), line, column } : undefined;
  const kind = name === 'AssertionError' ? 'failure' : 'error';
  return {
    problem: located({ kind, name, message: said.slice(head.length), frames }, place),
    from,
  };
}

const LATE_ERROR =
  /^(?:Error|Warning): (?:Test (hook )?"(.*?)"(?: at (.*?):(\d+):(\d+))?|A resource) generated asynchronous activity after the test ended\. This activity created the error "(.*)" (?:and would|which triggered)/s;

/** Parses the diagnostic in which node:test reports an error that belongs to no running test. */
export function strayErrorIn(diagnostic: string): StrayError | undefined {
  const match = LATE_ERROR.exec(diagnostic);
  if (!match) return undefined;
  const [, isHook, title, file, line, column, error = ''] = match;
  const [head = '', name = ''] = ERROR_HEAD.exec(error) ?? [];
  const kind = name === 'AssertionError' ? 'failure' : 'error';
  return {
    problem: { kind, name, message: capped(error.slice(head.length).split('\n')), frames: [] },
    ...(isHook ? { hook: title } : { test: title }),
    ...(file && {
      place: { file: file.replaceAll('\\', '/'), line: Number(line), column: Number(column) },
    }),
  };
}

/**
 * Whether a file defines a test at its top level. A process that exits before its first event looks
 * like a file with no tests, and only the source can tell the two apart.
 */
export function definesTests(file: string): boolean {
  const importsIt =
    sourceOf(file).includes('node:test') && scriptOf(file).specifiers.includes('node:test');
  return importsIt && syntaxOf(file).program.body.some(isDefinition);
}

function isDefinition(node: SyntaxNode): boolean {
  if (node.type === 'ExpressionStatement') return isDefinition(node.expression);
  if (node.type === 'AwaitExpression') return isDefinition(node.argument);
  const callee = node.type === 'CallExpression' ? node.callee : undefined;
  return callee?.type === 'Identifier' && /^(test|it|describe|suite)$/.test(callee.name);
}
