export { startChain, valueChain as untypedValues } from './chain/chain.js';
export { Check } from './chain/check.js';
export { blame, failureOf, type Mode, query, throwing } from './chain/modes.js';
export { isMatcher, type MatcherPattern, QUESTION } from './chain/matcher-value.js';
export { Fuzz } from './fuzz.js';
export { sharedSpies } from './matchers/spies.js';
export * from './public.js';
export * as publicNames from './public.js';
export { type Change, Changes, whyWaiting } from './record/changes.js';
export {
  currentRecord,
  CheckRecord,
  enclosingRecord,
  onSpecStart,
  processRecord,
  setInheritor,
  startSpec,
} from './record/check-record.js';
export { forgive, makeFailure, partsOf } from './record/failures.js';
export { Guards, guardsOf } from './record/guards.js';
export {
  auditNow,
  forgetIncidents,
  hasIncidents,
  type Owner,
  reportIncident,
} from './record/incidents.js';
export { type ListedSpec, plainTest } from './snapshot/names.js';
export { listSpec, noteUnlistedSpecs, saveSnapshots } from './snapshot/store.js';
export type { ValueType } from './table/definition.js';
export {
  aBoolean,
  type AnyFunction,
  isIterable,
  isPlainObject,
  optionsOf,
} from './table/value-types.js';
export type { BooleanChain } from './types/chain.js';
export type { Applied, MatcherFor, Nothing } from './types/outcome.js';
