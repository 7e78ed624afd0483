import type {
  ContextResult,
  FileResult,
  Incident,
  Output,
  Result,
  SpecResult,
  Status,
} from './tree.js';

/** Where a result stands in the tree. */
export interface Position {
  file: FileResult;
  /** The contexts around it, outermost first. */
  contexts: readonly ContextResult[];
}

/** Hears the parts of a tree in order, the same during a run as from a finished tree. */
export interface Visitor<Answer = void> {
  /** A file begins. During a run, its children are yet to come. */
  file?(file: FileResult): Answer;
  /** A context begins. During a run, its children and its duration are yet to come. */
  context?(context: ContextResult, position: Position): Answer;
  spec?(spec: SpecResult, position: Position): Answer;
  incident?(incident: Incident, position: Position): Answer;
  output?(output: Output, position: Position): Answer;
  /** A note of the spec, context or file that has just ended. */
  note?(note: string, position: Position): Answer;
}

export function visit(result: Result, position: Position, visitor: Visitor): void {
  if (result.type === 'spec') visitor.spec?.(result, position);
  else if (result.type === 'context') visitor.context?.(result, position);
  else if (result.type === 'incident') visitor.incident?.(result, position);
  else visitor.output?.(result, position);
}

function walkInside(
  parent: FileResult | ContextResult,
  position: Position,
  visitor: Visitor,
): void {
  for (const child of parent.children) {
    visit(child, position, visitor);
    if (child.type === 'context') {
      walkInside(child, { ...position, contexts: [...position.contexts, child] }, visitor);
    } else if (child.type === 'spec') {
      for (const note of child.notes) visitor.note?.(note, position);
    }
  }
  for (const note of parent.notes) visitor.note?.(note, position);
}

export function walk(files: readonly FileResult[], visitor: Visitor): void {
  for (const file of files) {
    visitor.file?.(file);
    walkInside(file, { file, contexts: [] }, visitor);
  }
}

/** Maps each spec with `pick`, in order, and drops the undefined results. */
export function fromSpecs<Picked>(
  files: readonly FileResult[],
  pick: (spec: SpecResult, position: Position) => Picked | undefined,
): Picked[] {
  const found: Picked[] = [];
  walk(files, {
    spec(spec, position) {
      const picked = pick(spec, position);
      if (picked !== undefined) found.push(picked);
    },
  });
  return found;
}

export const hasFailed = ({ status }: SpecResult): boolean =>
  status === 'failed' || status === 'error';

/** A spec's status, or the unusual way in which it passed. */
export type Mark = Status | 'flaky' | 'expected-failure';

export function markOf({ status, flaky, expectedFailure }: SpecResult): Mark {
  if (status !== 'passed' && status !== 'empty') return status;
  if (flaky) return 'flaky';
  return expectedFailure ? 'expected-failure' : status;
}

/** The titles of a spec's contexts, and its own. */
export function titlesOf(spec: SpecResult, { contexts }: Position): string[] {
  const titles = contexts.map(({ title }) => title);
  return spec.own ? titles : [...titles, spec.title];
}
