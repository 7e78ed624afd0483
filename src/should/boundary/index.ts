// All that crosses from a spec's process to a reporter's, and all that report/ may know of should/.
// Problems travel on the thrown error. The rest goes by the channel.
export { nearest } from '../nearest.js';
export { announce, openInbox } from './channel.js';
export { ECHO_TITLE, STRAY_PREFIX } from './messages.js';
export type { HookMessage, Message, Place, SpecMessage, StrayMessage } from './messages.js';
export { problemsIn } from './problem.js';
export type { Problem, TextPair } from './problem.js';
