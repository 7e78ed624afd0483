export { isOn } from './environment.js';
export { DefinitionError, UnsuitableSubject, UsageError } from './errors.js';
export { nearest } from './nearest.js';
export { nodeArguments, wasNodeGiven } from './node-flags.js';
export { abandon, andThen, isThenable, realTime, sleep, TIMED_OUT, within } from './promises.js';
export { keepCoverage } from './keep-coverage.js';
