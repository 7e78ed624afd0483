// A program of its own, loaded only when an inline snapshot is to be written: the parser is large.
import { parse } from '@babel/parser';
import { parserOptionsFor } from '../../base/index.js';

/** A call of `matchInlineSnapshot`. Lines and columns count from 1. */
export interface Call {
  /** Where the word is, which is the place that a stack gives for the call. */
  line: number;
  column: number;
  lastLine: number;
  /** The offsets of the argument, or of the place for one. */
  start: number;
  end: number;
  /** Undefined if there is no argument, and null if it is not a literal. */
  text: string | undefined | null;
}

interface Node {
  type?: string;
  start: number;
  end: number;
  loc: Record<'start' | 'end', { line: number; column: number }>;
  name?: string;
  value?: string;
  callee?: { property?: Node };
  arguments?: Node[];
  quasis?: { value: { cooked: string } }[];
}

function literalIn({ type, value, quasis }: Node): string | null {
  if (type === 'StringLiteral') return value ?? null;
  return quasis?.length === 1 ? (quasis[0]?.value.cooked ?? null) : null;
}

function callIn(node: Node): Call | undefined {
  const word = node.callee?.property;
  if ((word?.name ?? word?.value) !== 'matchInlineSnapshot' || !word) return undefined;
  const [argument] = node.arguments ?? [];
  const { start, end } = argument ?? { start: node.end - 1, end: node.end - 1 };
  const { line, column } = word.loc.start;
  const text = argument && literalIn(argument);
  return { line, column: column + 1, lastLine: node.loc.end.line, start, end, text };
}

/** In the order of the source. */
export function findCalls(source: string, path: string): Call[] {
  const { program } = parse(source, parserOptionsFor(path));
  const calls: Call[] = [];
  const unvisited: unknown[] = [program];
  while (unvisited.length > 0) {
    const node = unvisited.pop() as Node | null | undefined;
    if (!Array.isArray(node) && typeof node?.type !== 'string') continue;
    const call = callIn(node);
    if (call) calls.push(call);
    for (const part of Object.values(node)) unvisited.push(part);
  }
  return calls.sort((one, other) => one.start - other.start);
}
