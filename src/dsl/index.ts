export * from './public.js';
export * as publicNames from './public.js';

// For front ends. One that runs whole files by another runner's rules needs only the first three lines.
export { Caller, CheckGroup, inContextOf } from './caller.js';
export type { Dialect } from './dialect.js';
export { type FrontEnd, frontEnd, runCheckingContext, noteUntested } from './front-end.js';
export type { RunningSpec } from './spec-run.js';

// To define contexts, specs and hooks one by one, and to refuse a definition that cannot work.
export { runAtOnce } from './all-hooks.js';
export { type Definition, defineSpec, draftContext, onceSpecsBegin, specFileAt } from './define.js';
export { addHook, type HookKind } from './hooks.js';
export { currentEntry } from './light.js';
export { ownOptions, titleOf } from './options.js';
export { checkBody, refuse } from './refuse.js';
export { currentScope, type DefinitionOptions, processScope, type Scope } from './scope.js';
export type { RetryPolicy } from './spec-steps.js';
export type { Done, Title } from './types.js';

// To call the user's functions.
export {
  afterBody,
  call,
  type Completion,
  errorAt,
  type Hook,
  selfTimed,
  untilAborted,
} from './call.js';
export type { ErrorCollector } from './error-collector.js';
export { interceptUncaught } from './process-events.js';

// For the workers.
export { isLineOfCall } from './call-lines.js';
export { configureSpecs, select, specDefaults, timeLimit, unlimited } from './command.js';
export { isSpecWaiting } from './process-events.js';
export { innermostRunning, timeoutError } from './running.js';
export { inFile } from './scope.js';
