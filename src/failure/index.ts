export { createFailure, explainAs, type FailureParts } from './assertion-error.js';
export { isError, problemOf, read } from './describe.js';
export { errorForRunner, problemsIn } from './error-for-runner.js';
export {
  callerFrames,
  callerPlace,
  captureSite,
  describePlace,
  extendStack,
  isUserCode,
  placeOf,
  restack,
  type Site,
  stackBy,
  userFrames,
} from './place.js';
