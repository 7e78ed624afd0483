// The one definition of equality. It looks at a single level of two values and hands the parts to
// a Walk: the Comparer stops at the first difference, the Explainer notes each and goes on.
import { isPattern } from '../pattern.js';
import {
  classNameOf,
  isArrayLiteral,
  isLiteral,
  isPlain,
  isSameClass,
  kindOf,
  PrivateFields,
  privateFieldsOf,
  tagOf,
} from '../read/classify.js';
import { arrayKeys, isObject, isRevoked, type Key, ownKeys } from '../read/keys.js';
import { array, type ObjectKind, record, sparseArray } from '../read/language-types.js';

export type Side = 'missing' | 'unexpected';

/** The members or entries of two Sets or Maps that could not be paired by a direct lookup. */
export interface Unordered {
  of: 'members' | 'entries';
  actual: object;
  expected: object;
  actuals: unknown[];
  expecteds: unknown[];
}

/** Each method returns whether to go on. */
export interface Walk {
  /** How much has been compared, roughly in properties. */
  effort: number;
  /** The rules of `resemble`: classes do not count, nor do properties that are `undefined`. */
  readonly dataOnly: boolean;
  property(actual: object, expected: object, key: Key, partial: boolean): boolean;
  entry(actual: unknown, expected: unknown, key: unknown): boolean;
  elements(actual: ArrayLike<unknown>, expected: ArrayLike<unknown>, partial: boolean): boolean;
  unordered(rest: Unordered): boolean;
  /** The two values differ as wholes. */
  differ(actual: unknown, expected: unknown): boolean;
  classesDiffer(actual: object, expected: object): boolean;
  /** The property is `missing` from the actual value, or is `unexpected` there. */
  onlyOneHas(side: Side, actual: object, expected: object, key: Key): boolean;
}

const PRIVATE_FIELDS_EFFORT = 1000;
const BYTES_PER_EFFORT = 64;

/** Handles a key that only one side has. */
function unpaired(walk: Walk, side: Side, actual: object, expected: object, key: Key): boolean {
  if (walk.dataOnly) {
    const value: unknown = (side === 'missing' ? expected : actual)[key as never];
    if (value === undefined) return true;
    if (side === 'missing' && isPattern(value) && value.accepts(undefined)) return true;
  }
  return walk.onlyOneHas(side, actual, expected, key);
}

function properties(
  walk: Walk,
  actual: object,
  expected: object,
  actualKeys: Key[],
  expectedKeys: Key[],
): boolean {
  let done = 0;
  const shared = Math.min(actualKeys.length, expectedKeys.length);
  for (; done < shared && actualKeys[done] === expectedKeys[done]; done++) {
    if (!walk.property(actual, expected, expectedKeys[done] as Key, false)) return false;
  }
  if (done === expectedKeys.length && done === actualKeys.length) return true;

  const unmet = new Set(actualKeys.slice(done));
  for (const key of expectedKeys.slice(done)) {
    const goOn = unmet.delete(key)
      ? walk.property(actual, expected, key, false)
      : unpaired(walk, 'missing', actual, expected, key);
    if (!goOn) return false;
  }
  for (const key of unmet) if (!unpaired(walk, 'unexpected', actual, expected, key)) return false;
  return true;
}

function atLeast(walk: Walk, actual: object, expected: object, keys: Key[]): boolean {
  return keys.every((key) =>
    key in actual
      ? walk.property(actual, expected, key, true)
      : walk.onlyOneHas('missing', actual, expected, key),
  );
}

/** Whether nothing but the value itself can equal it, so that it can be looked up. */
const isAtom = (value: unknown): boolean => !isObject(value) && !isPattern(value);

function members(walk: Walk, kind: ObjectKind, actual: object, expected: object): boolean {
  const unmet = new Set(kind.members?.(actual));
  walk.effort += unmet.size;
  const expecteds = [...(kind.members?.(expected) ?? [])].filter(
    (member) => !(isAtom(member) && unmet.delete(member)),
  );
  return walk.unordered({ of: 'members', actual, expected, actuals: [...unmet], expecteds });
}

function entries(
  walk: Walk,
  actual: Map<unknown, unknown>,
  expected: Map<unknown, unknown>,
): boolean {
  const expecteds: unknown[] = [];
  for (const [key, value] of expected) {
    if (!isAtom(key) || !actual.has(key)) expecteds.push([key, value]);
    else if (!walk.entry(actual.get(key), value, key)) return false;
  }
  if (expecteds.length === 0 && actual.size === expected.size) return true;
  const actuals = [...actual].filter(([key]) => !isAtom(key) || !expected.has(key));
  return walk.unordered({ of: 'entries', actual, expected, actuals, expecteds });
}

/** The built-in content of two objects of one kind. */
function content(walk: Walk, kind: ObjectKind, actual: object, expected: object): boolean {
  if (kind.bytes) {
    const bytes = kind.bytes(actual);
    walk.effort += bytes.length / BYTES_PER_EFFORT;
    if (Buffer.compare(bytes, kind.bytes(expected)) === 0) return true;
  }
  if (kind.elements) return walk.elements(kind.elements(actual), kind.elements(expected), false);
  if (kind.entries) return entries(walk, kind.entries(actual), kind.entries(expected));
  if (kind.members) return members(walk, kind, actual, expected);
  const isSame = kind.primitive
    ? Object.is(kind.primitive(actual), kind.primitive(expected))
    : (kind.same?.(actual, expected) ?? true);
  return isSame || walk.differ(actual, expected);
}

function privateFields(walk: Walk, kind: ObjectKind, actual: object, expected: object): boolean {
  const [got, wanted] = [privateFieldsOf(actual, kind), privateFieldsOf(expected, kind)];
  if (!got && !wanted) return true;
  walk.effort += PRIVATE_FIELDS_EFFORT;
  const [one, other] = [got ?? new PrivateFields(), wanted ?? new PrivateFields()];
  return properties(walk, one, other, Object.keys(one), Object.keys(other));
}

const isElement = (value: object): boolean => classNameOf(value).endsWith('Element');

function areAlike(walk: Walk, kind: ObjectKind, actual: object, expected: object): boolean {
  // Treat any two elements as alike: a diff of their markup shows a different tag more clearly.
  if (kind.isDom)
    return (
      (isElement(actual) && isElement(expected)) || classNameOf(actual) === classNameOf(expected)
    );
  // Even under `resemble`, objects that hold bytes or a primitive must have the same type tag.
  if (walk.dataOnly) return !(kind.bytes ?? kind.primitive) || tagOf(actual) === tagOf(expected);
  return isSameClass(actual, expected) && tagOf(actual) === tagOf(expected);
}

function instances(walk: Walk, actual: object, expected: object): boolean {
  let kind = kindOf(expected);
  if (kind !== kindOf(actual)) {
    if (!Array.isArray(actual) || !Array.isArray(expected)) return walk.differ(actual, expected);
    kind = sparseArray;
  }
  if (kind.isOpaque) return walk.differ(actual, expected);
  const isAlike = areAlike(walk, kind, actual, expected);
  return (
    (isAlike || walk.classesDiffer(actual, expected)) &&
    content(walk, kind, actual, expected) &&
    properties(walk, actual, expected, kind.keys(actual), kind.keys(expected)) &&
    (!isAlike || privateFields(walk, kind, actual, expected))
  );
}

/** Compares two objects in full. The first two branches are fast paths of `instances` for array and object literals. */
function inFull(walk: Walk, actual: object, expected: object): boolean {
  if (isArrayLiteral(expected) && isArrayLiteral(actual)) {
    return (
      walk.elements(actual, expected, false) &&
      properties(walk, actual, expected, arrayKeys(actual), arrayKeys(expected))
    );
  }
  if (isLiteral(expected) && isLiteral(actual)) {
    const keys = ownKeys(expected);
    return (
      properties(walk, actual, expected, ownKeys(actual), keys) &&
      (keys.length > 0 || privateFields(walk, record, actual, expected))
    );
  }
  return instances(walk, actual, expected);
}

/**
 * Compares the outermost level of two values that are not identical. With `partial`, a plain
 * object in `expected` asks only for its own properties.
 */
export function compareLevel(
  walk: Walk,
  actual: unknown,
  expected: unknown,
  partial: boolean,
): boolean {
  if (isPattern(expected)) return expected.accepts(actual) || walk.differ(actual, expected);
  if (!isObject(expected) || isRevoked(expected) || isRevoked(actual))
    return walk.differ(actual, expected);
  if (partial && Object(actual) === actual) {
    if (isPlain(expected)) return atLeast(walk, actual as object, expected, ownKeys(expected));
    if (Array.isArray(actual) && Array.isArray(expected) && isSameClass(expected, [])) {
      const kind = kindOf(expected) === array && kindOf(actual) === array ? array : sparseArray;
      if (kind === array && !walk.elements(actual, expected, true)) return false;
      return atLeast(walk, actual, expected, kind.keys(expected));
    }
  }
  return isObject(actual) ? inFull(walk, actual, expected) : walk.differ(actual, expected);
}
