export { callAt } from './at-place.js';
export { createRequire, fs, path, timers, types, url, util } from './built-ins.js';
export { entryIn, memoized, shuffled } from './collections.js';
export { Deadline, isLimit } from './deadline.js';
export { isOn, nodeArguments, nodeFilters, nodeMajor, wasNodeGiven } from './environment.js';
export { DefinitionError, errorClassNamed, UnsuitableSubject, UsageError } from './errors.js';
export * from './files.js';
export { nearest } from './nearest.js';
export {
  abandon,
  andThen,
  isThenable,
  LONGEST_DELAY,
  nextTurn,
  sleep,
  TIMED_OUT,
  within,
} from './promises.js';
export * from './project-files.js';
export * from './script.js';
export { counted, escapeRegExp, Lines, listUpTo } from './text.js';
export {
  requireLibrary,
  withoutWarnings,
  type Syntax,
  type SyntaxNode,
  syntaxOf,
  walkSyntax,
} from './syntax.js';
