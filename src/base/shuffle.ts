/** Sorts by a hash of the seed and each item's name, so that any part of a list keeps its order. */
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
