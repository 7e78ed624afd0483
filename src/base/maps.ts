interface Table<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** What a Map or WeakMap holds for `key`. If nothing, `make` gives it a value first. */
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
