// Notices when a file changes what a package exports, as with a plugin, a default or a stub.
import { types } from '../../base/index.js';

const { getOwnPropertyDescriptor, ownKeys } = Reflect;

/** Deep enough for `axios.defaults.headers.common`. The limit keeps a large table from costing time. */
const DEPTH = 4;
const MOST_VALUES = 3000;
const MOST_ENTRIES = 100;

/** The size and first entries of a Map or Set, read without the methods of a subclass. */
function entriesOf(value: Map<unknown, unknown> | Set<unknown>): unknown[] {
  const entries = types.isMap(value)
    ? Map.prototype.entries.call(value)
    : Set.prototype.entries.call(value);
  const found: unknown[] = [value.size];
  for (const entry of entries) if (found.push(...entry) > 2 * MOST_ENTRIES) break;
  return found;
}

/** The keys and values in an object, breadth first. Runs none of the package's getters or proxy traps. */
function contentsOf(exported: unknown): unknown[] {
  const contents: unknown[] = [];
  const depths = new Map<unknown, number>([[exported, 0]]);
  for (const [value, depth] of depths) {
    if (contents.length > MOST_VALUES) break;
    if (Object(value) !== value || types.isProxy(value) || ArrayBuffer.isView(value)) continue;
    if (value === globalThis || value === process) continue;
    if (types.isMap(value) || types.isSet(value)) contents.push(...entriesOf(value));
    for (const key of ownKeys(value as object)) {
      // Skip built-in properties, and `__` names, which packages such as React use for internal state.
      if (typeof key !== 'string' || /^(__|(arguments|caller|lastIndex)$)/.test(key)) continue;
      const member: unknown = getOwnPropertyDescriptor(value as object, key)?.value;
      contents.push(key, member);
      if (depth < DEPTH && !depths.has(member)) depths.set(member, depth + 1);
    }
  }
  return contents;
}

/** Returns a function that tells whether anything in `exported` has changed since this call. */
export function watchExports(exported: unknown): () => boolean {
  try {
    const before = contentsOf(exported);
    return () => {
      const now = contentsOf(exported);
      return now.length !== before.length || now.some((each, at) => !Object.is(each, before[at]));
    };
  } catch {
    // In a cycle of ES modules, an export may have no value yet.
    return () => false;
  }
}
