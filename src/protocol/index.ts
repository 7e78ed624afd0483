export {
  announce,
  announceNoFile,
  isHeard,
  makeTemporaryFolder,
  messageReader,
  send,
  toJson,
} from './channel.js';
export * from './messages.js';
export { type Alias, isFiltering, type Loading, type Plan, type Task } from './plan.js';
export { atExit, isExiting, isLoopEmpty } from './process-end.js';
export * from './worker.js';
export type { Caught, Comparison, Problem, TextPair } from './problem.js';
export type { RunnerInWorker, SharedHost, StartRunner } from './runner.js';
