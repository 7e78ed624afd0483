// Reads the functions, branches and statements to cover from the source. V8 lists only those near
// the code that ran, so its totals differ between runs, shards and versions of Node.
import { type Syntax, syntaxOf } from '../../base/index.js';
import { hintsIn, type IgnoreHint } from './hints.js';

export type Span = [start: number, end: number];

/** A piece of code with one count. In a list, the file is first, and a region follows its parent. */
export interface Region {
  span: Span;
  /** The span at which the region's count is read, such as a function's body. */
  probe: Span;
  parent: number;
  /** Set on a function. */
  name?: string;
  isBranch?: boolean;
  /** Set on the branch of an `if` without `else`. The missing `else` counts as a branch too. */
  lacksElse?: boolean;
  /** Set if a hint exempts this region or an enclosing one. */
  isIgnored?: boolean;
}

export interface Layout {
  regions: Region[];
  comments: Syntax['comments'];
  hints: IgnoreHint[];
  /** False for a file of types and comments, and for one that a hint exempts as a whole. */
  isMeasured: boolean;
  /** Set when the syntax could not be read. */
  isByLine?: true;
}

interface Node {
  type: string;
  start: number;
  end: number;
  [key: string]: unknown;
}

const FUNCTION = /^(Function(Declaration|Expression)|ArrowFunctionExpression)$/;
const TYPE_ONLY = /^(TS(Interface|TypeAlias)Declaration|TSDeclareFunction|EmptyStatement)$/;

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

function isTypeOnly(node: Node): boolean {
  if (TYPE_ONLY.test(node.type) || node.declare === true) return true;
  if (node.importKind === 'type' || node.exportKind === 'type') return true;
  if (!/^Export(Named|Default)/.test(node.type)) return false;
  if (isNode(node.declaration)) return isTypeOnly(node.declaration);
  return (node.specifiers as Node[]).every(isTypeOnly);
}

/** A function with no name of its own goes by that of its variable, property or method. */
function nameOf(node: Node, holder: Node): string {
  const { name } = (node.id ?? holder.id ?? holder.key ?? {}) as { name?: unknown };
  return typeof name === 'string' ? name : 'anonymous';
}

/** A method begins with its name, though in the syntax tree its function begins after that. */
function startOf(node: Node, holder: Node): number {
  const isMethod =
    holder.method === true || /^(get|set|method|constructor)$/.test(String(holder.kind));
  if (!isMethod || holder.value !== node) return node.start;
  return (holder.decorators as Node[] | undefined)?.at(-1)?.end ?? holder.start;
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

function regionsOf(program: Node, length: number, hints: IgnoreHint[]): Region[] {
  const regions: Region[] = [{ span: [0, length], probe: [0, 0], parent: 0 }];
  const add = (region: Region): number =>
    regions.push({ ...region, isIgnored: region.isIgnored || regions[region.parent]?.isIgnored }) -
    1;
  const unread = hints.filter(({ syntax }) => syntax).reverse();

  /** The hint between two offsets. The nodes come in the order of the source, as the hints do. */
  function hintBetween(from: number, to: number): IgnoreHint['syntax'] {
    let last: IgnoreHint | undefined;
    while ((unread.at(-1)?.end ?? Infinity) <= to) last = unread.pop();
    return last && last.start >= from ? last.syntax : undefined;
  }

  function visit(node: Node, holder: Node, around: number, hint?: IgnoreHint['syntax']): void {
    let parent = around;
    if (FUNCTION.test(node.type) && isNode(node.body)) {
      const span: Span = [startOf(node, holder), node.end];
      const probe: Span = [node.body.start, node.body.end];
      parent = add({ span, probe, parent, name: nameOf(node, holder) });
    }
    const branches = new Set(branchesOf(node));
    const children =
      node.type === 'LogicalExpression' ? [...branches] : Object.values(node).flat().filter(isNode);
    const isIf = node.type === 'IfStatement';
    const exempted = isIf && (hint === 'if' ? node.consequent : hint === 'else' && node.alternate);
    const lacksElse = isIf && !node.alternate && hint !== 'else';
    // Text between two regions, such as `else` or a comment, belongs to the second region.
    let lastRegionEnd = Infinity;
    let lastChildEnd = node === program ? 0 : node.start;
    for (const child of children.sort((a, b) => a.start - b.start)) {
      const childHint = hintBetween(lastChildEnd, child.start);
      lastChildEnd = child.end;
      if (isTypeOnly(child)) continue;
      const isBranch = branches.has(child);
      const isIgnored = childHint === 'next' || child === exempted;
      const isStatement = /(Statement|Declaration)$/.test(child.type);
      // A function declaration is hoisted, so it gets no statement region.
      if (isBranch || isIgnored || (isStatement && child.type !== 'FunctionDeclaration')) {
        const span: Span = [Math.min(lastRegionEnd, child.start), child.end];
        const probe: Span = [child.start, child.end];
        visit(child, node, add({ span, probe, parent, isBranch, lacksElse, isIgnored }), childHint);
      } else visit(child, node, parent, childHint);
      if (isBranch || isStatement) lastRegionEnd = child.end;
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
  return {
    regions: [file, ...lines],
    comments: [],
    hints: [],
    isMeasured: lines.length > 0,
    isByLine: true,
  };
}

/** An import with names does not count as code: the compiler drops it if the names are all types. */
const isCode = (node: Node): boolean =>
  !isTypeOnly(node) &&
  (node.type !== 'ImportDeclaration' || (node.specifiers as Node[]).length === 0);

/** Undefined after a syntax error, which shows as an empty program with text outside the comments. */
function parsed(file: string, source: string): Syntax | undefined {
  const syntax = syntaxOf(file, source);
  if (syntax.program.body.length > 0) return syntax;
  const gaps = [...syntax.comments, { start: source.length }].map(({ start }, at) =>
    source.slice(syntax.comments[at - 1]?.end, start),
  );
  return gaps.every((gap) => gap.trim() === '') ? syntax : undefined;
}

export function layoutOf(file: string, source: string): Layout {
  // Most of Flow's annotations can be read as TypeScript's.
  const syntax = parsed(file, source) ?? parsed(`${file}.tsx`, source);
  if (!syntax) return lineByLine(source);
  const { program, comments } = syntax;
  const body = program.body as unknown as Node[];
  const hints = hintsIn(source, comments);
  const isMeasured = body.some(isCode) && !hints.some(({ syntax }) => syntax === 'file');
  try {
    const regions = regionsOf(program as unknown as Node, source.length, hints);
    return { regions, comments, hints, isMeasured };
  } catch {
    // Generated code may nest deeply enough to overflow the stack.
    return lineByLine(source);
  }
}
