// What the DSL needs of node:test beyond its public API.
export { keepOptions, optionsOf, tagsOf } from './options.js';
export { overlappingTest, reorderTests } from './order.js';
export { isCalledByHandle, precedeNodeListener, standInForNodeListeners } from './process.js';
export {
  hasLostResults,
  hasToldOfFailure,
  protectResults,
  streamsStarting,
} from './result-stream.js';
export {
  acceptFailure,
  type AssertionCounter,
  override,
  shareAbortReason,
  takeOverPlan,
} from './running-test.js';
export {
  afterCallingTest,
  callingTest,
  type DefinedTest,
  hasNeighbours,
  isCallerAllowedToFail,
  isSharingProcess,
  mayOverlap,
  type NodeTest,
  nodeTest,
  obeysOnly,
  onNextTest,
  parentSuite,
  runningSuite,
  runningTest,
  testAt,
  unfilteredTestAt,
} from './tests.js';
