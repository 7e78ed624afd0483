export { deepCopy } from './equal/deep-copy.js';
export {
  explainDifference,
  focusingOnDifference,
  indexOfNearest,
  isEqual,
  pairItems,
  type Rules,
} from './equal/equal.js';
export { Explainer, type Leniency } from './equal/explainer.js';
export { Pattern, sharedByCopies } from './pattern.js';
export { plainDiff } from './equal/line-diff.js';
export { classNameOf, isNative, kindOf, tagOf } from './read/classify.js';
export { inspector, type Inspector } from './read/inspector.js';
export { isObject, ownKeys } from './read/keys.js';
export { array, date, record } from './read/language-types.js';
export { showInFull } from './show/in-full.js';
export { show, showProperty } from './show/printer.js';
export { errorNameOf } from './show/special.js';
export { indexOfNearMiss, listLines } from './show/text-listing.js';
export { clip, countedMore, head } from './show/text.js';
