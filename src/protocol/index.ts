export { announce, isHeard, openMail, send, skipTheFile } from './channel.js';
export {
  ECHO_TITLE,
  type HookMessage,
  type Message,
  type Place,
  type SpecMessage,
  INCIDENT_PREFIX,
  type IncidentMessage,
} from './messages.js';
export type { Loaded, Plan } from './plan.js';
export type { Caught, Comparison, Problem, TextPair } from './problem.js';
