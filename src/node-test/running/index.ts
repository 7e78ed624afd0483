// What a worker of the command needs of node:test and Node beyond their public APIs.
export { blockingWriter, checkTimers, isInterval, isSpentTimer, isUnreadStdin } from './handles.js';
export { standInForNodeListeners } from './listeners.js';
export { afterMainImport } from './main-import.js';
export { loadNodeTest, type TestRoot, whenTestsBegin } from './root.js';
export {
  addToEvents,
  giveUp,
  hasEnded,
  hookKind,
  isSuite,
  isTest,
  limitTests,
  listenToTests,
  skipTests,
  type Test,
  wasGivenUp,
} from './tests.js';
