// What a worker of the command needs of node:test and Node beyond their public APIs.
export { type DefinedTest as Test, isSuite, isTest } from '../defining/tests.js';
export { blockingWriter, checkTimers, isInterval, isSpentTimer, isUnreadStdin } from './handles.js';
export { afterMainImport } from './main-import.js';
export { loadNodeTest, type TestRoot, whenTestsBegin } from './root.js';
export {
  addToEvents,
  giveUp,
  hasEnded,
  hookKind,
  limitTests,
  listenToTests,
  skipTests,
  wasGivenUp,
} from './tests.js';
