// V8 lists only the functions and blocks that a run came near, so its totals differ between runs,
// shards and versions of Node. What there is to cover is therefore read from the source itself.
import { parse } from '@babel/parser';
import { parserOptionsFor } from '../../base/index.js';

export type Span = [start: number, end: number];

/** Code that runs as a whole. A region comes after the one that holds it; the first is the file. */
interface Region {
  span: Span;
  /** The code whose count is the region's, such as a function's body. */
  probe: Span;
  parent: number;
  /** Set on a function. */
  name?: string;
  isBranch?: boolean;
  /** Set on the first branch of an `if` that has no `else`. */
  lacksElse?: boolean;
}

export interface Layout {
  regions: Region[];
  comments: Span[];
  /** False for a file of types and comments, which no spec could ever run. */
  hasCode: boolean;
}

interface Node {
  type: string;
  start: number;
  end: number;
  [key: string]: unknown;
}

const FUNCTION =
  /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Class|Object)\w*Method)$/;
const TYPE_ONLY = /^(TS(Interface|TypeAlias)Declaration|TSDeclareFunction|EmptyStatement)$/;

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

function isTypeOnly(node: Node): boolean {
  if (TYPE_ONLY.test(node.type) || node.declare === true) return true;
  if (node.importKind === 'type' || node.exportKind === 'type') return true;
  if (!/^Export(Named|Default)/.test(node.type)) return false;
  if (isNode(node.declaration)) return isTypeOnly(node.declaration);
  return (node.specifiers as Node[]).every(isTypeOnly);
}

/** A function with no name of its own goes by that of its variable or property. */
function nameOf(node: Node, holder: Node): string {
  const named = (node.id ?? node.key ?? holder.id ?? holder.key) as Node | undefined;
  const name = named?.name ?? (named?.id as Node | undefined)?.name;
  return typeof name === 'string' ? name : 'anonymous';
}

function operandsOf(node: Node): Node[] {
  const operands: Node[] = [];
  for (const open = [node]; open.length > 0;) {
    const next = open.pop() as Node;
    if (next.type === 'LogicalExpression') open.push(next.right as Node, next.left as Node);
    else operands.push(next);
  }
  return operands;
}

function branchesOf(node: Node): Node[] {
  if (node.type === 'LogicalExpression') return operandsOf(node);
  if (node.type === 'SwitchStatement') return node.cases as Node[];
  const isChoice = node.type === 'IfStatement' || node.type === 'ConditionalExpression';
  return isChoice ? [node.consequent, node.alternate].filter(isNode) : [];
}

function regionsOf(program: Node, length: number): Region[] {
  const regions: Region[] = [{ span: [0, length], probe: [0, 0], parent: 0 }];
  const add = (region: Region): number => regions.push(region) - 1;

  function visit(node: Node, holder: Node, around: number): void {
    let parent = around;
    if (FUNCTION.test(node.type)) {
      const start = (node.decorators as Node[] | undefined)?.at(-1)?.end ?? node.start;
      const body = node.body as Node;
      const name = nameOf(node, holder);
      parent = add({ span: [start, node.end], probe: [body.start, body.end], parent, name });
    }
    const branches = new Set(branchesOf(node));
    const children =
      node.type === 'LogicalExpression' ? [...branches] : Object.values(node).flat().filter(isNode);
    const lacksElse = node.type === 'IfStatement' && !node.alternate;
    // What stands between two regions, such as `else` or a comment, belongs to the second.
    let lastEnd = Infinity;
    for (const child of children.sort((a, b) => a.start - b.start)) {
      if (isTypeOnly(child)) continue;
      const isBranch = branches.has(child);
      if (child.type === 'FunctionDeclaration' && !isBranch) {
        // It is hoisted, so it does not matter whether its place is reached.
        visit(child, node, parent);
        lastEnd = child.end;
      } else if (isBranch || /(Statement|Declaration)$/.test(child.type)) {
        const span: Span = [Math.min(lastEnd, child.start), child.end];
        const probe: Span = [child.start, child.end];
        visit(child, node, add({ span, probe, parent, isBranch, lacksElse }));
        lastEnd = child.end;
      } else visit(child, node, parent);
    }
  }

  visit(program, program, 0);
  return regions;
}

/** For a language that the parser does not know, each line is a region. */
function lineByLine(source: string): Layout {
  const lines = [...source.matchAll(/\S.*/g)].map(({ 0: text, index }): Region => {
    const span: Span = [index, index + text.length];
    return { span, probe: span, parent: 0 };
  });
  const file: Region = { span: [0, source.length], probe: [0, 0], parent: 0 };
  return { regions: [file, ...lines], comments: [], hasCode: lines.length > 0 };
}

export function layoutOf(file: string, source: string): Layout {
  try {
    const { program, comments } = parse(source, parserOptionsFor(file));
    const runs = (node: Node): boolean =>
      !isTypeOnly(node) &&
      (node.type !== 'ImportDeclaration' || (node.specifiers as Node[]).length === 0);
    return {
      regions: regionsOf(program as unknown as Node, source.length),
      comments: (comments as unknown as Node[]).map(({ start, end }) => [start, end]),
      hasCode: (program.body as unknown as Node[]).some(runs),
    };
  } catch {
    return lineByLine(source);
  }
}
