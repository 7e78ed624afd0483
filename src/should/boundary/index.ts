// All that crosses between a spec's process and a reporter's, and all that report/ may know of should/.
// Problems travel on the thrown error. The rest goes by the channel.
export { nearest } from '../nearest.js';
export { nodeArguments, wasNodeGiven } from '../node-flags.js';
export { announce, openMail, skipTheFile } from './channel.js';
export { ECHO_TITLE, STRAY_PREFIX } from './messages.js';
export type { HookMessage, Message, Place, SpecMessage, StrayMessage } from './messages.js';
export type { Loaded, Plan } from './plan.js';
export { problemsIn } from './problem.js';
export type { Problem, TextPair } from './problem.js';
