interface Table<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** Returns the value for `key` in a Map or WeakMap. A missing value is first created by `make`, and stored. */
export function entryIn<Key, Value>(
  table: Table<Key, Value>,
  key: Key,
  make: (key: Key) => NoInfer<Value>,
): Value {
  if (!table.has(key)) table.set(key, make(key));
  return table.get(key) as Value;
}

/** Calls `compute` only once for each key. */
export function memoized<Key, Value>(
  compute: (key: Key) => Value,
  results: Table<Key, Value> = new Map<Key, Value>(),
): (key: Key) => Value {
  return (key) => entryIn(results, key, compute);
}

/** Sorts by a hash of the seed and each item's name, so that a subset of the items gets the same relative order. */
export function shuffled<Item>(
  items: Item[],
  seed: number,
  nameOf: (item: Item) => string,
): Item[] {
  const { createHash } = process.getBuiltinModule('node:crypto');
  const rankOf = (name: string): number =>
    createHash('sha256').update(`${seed} ${name}`).digest().readUIntBE(0, 6);
  return items
    .map((item) => ({ item, rank: rankOf(nameOf(item)) }))
    .sort((one, other) => one.rank - other.rank)
    .map(({ item }) => item);
}
