// Spec files that shared a process share one list of what it loaded. Work on a list is done once,
// or a run of n files would cost n² steps.
import { memoized } from '../../base/index.js';

export type List = readonly string[];

export const NONE: List = [];

export const oncePerList = <Result>(work: (list: List) => Result): ((list: List) => Result) =>
  memoized(work, new WeakMap());

const unions = oncePerList((one) => oncePerList((other): List => [...new Set([...one, ...other])]));

export function unionOf(one: List = NONE, other: List = NONE): List {
  if (one.length === 0) return other;
  return other.length === 0 ? one : unions(one)(other);
}

export const filesIn = (lists: List[]): string[] => [...new Set(lists)].flat();
