export { isOn, nodeMajor } from './environment.js';
export { DefinitionError, UnsuitableSubject, UsageError } from './errors.js';
export { findUp, makeTemporaryFolder, pathOf, readJson, realPathOf, sourceOf } from './files.js';
export { keepCoverage } from './keep-coverage.js';
export { entryIn, memoized } from './maps.js';
export { nearest } from './nearest.js';
export { nodeArguments, wasNodeGiven } from './node-flags.js';
export { abandon, andThen, isThenable, realTime, sleep, TIMED_OUT, within } from './promises.js';
export { counted, escapeRegExp, listUpTo } from './text.js';
