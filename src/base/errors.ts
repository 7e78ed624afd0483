/** A check that makes no sense, whether it is negated or not. The spec is wrong, not the code. */
export class UsageError extends Error {
  static {
    this.prototype.name = 'UsageError';
  }
}

/** A context, spec, hook or matcher that is defined in a way that cannot work. */
export class DefinitionError extends Error {
  static {
    this.prototype.name = 'DefinitionError';
  }
}

/** A matcher cannot check this subject. A later try of `eventually`, or another element, may give one that it can. */
export class UnsuitableSubject extends UsageError {}

const BUILT_IN = [TypeError, RangeError, SyntaxError, ReferenceError, URIError, EvalError];

/** The built-in class of this name, or else `Error`. */
export const errorClassNamed = (name: string): (typeof BUILT_IN)[number] | ErrorConstructor =>
  BUILT_IN.find((builtIn) => builtIn.name === name) ?? Error;
