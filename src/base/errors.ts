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

/** A matcher refused its subject. A later try of `eventually`, or another element, may suit it. */
export class UnsuitableSubject extends UsageError {}
