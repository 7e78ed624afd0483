// To refuse a repeated id, something of every id must be kept. This keeps 96 bits of its SHA-256,
// in a hash table on disk. Among a billion ids, the odds that two share those are under 1 in 10^11.
import { DiskArray } from './disk-array.js';

export class IdSet {
  /** Two numbers for each slot. The first is never 0 in a slot that is taken. */
  #slots = new DiskArray();
  #capacity = 1024;
  #size = 0;

  /** Returns false if `id` was there already. */
  add(id: string): boolean {
    // As JSON, since UTF-8 would turn all lone surrogates into one character.
    const digest = process
      .getBuiltinModule('node:crypto')
      .hash('sha256', JSON.stringify(id), 'buffer');
    if (!this.#insert(digest.readUIntLE(0, 6) + 1, digest.readUIntLE(6, 6))) return false;
    if (++this.#size * 2 > this.#capacity) this.#grow();
    return true;
  }

  close(): void {
    this.#slots.close();
  }

  #insert(first: number, second: number): boolean {
    const slots = this.#slots;
    let slot = first % this.#capacity;
    for (let taken; (taken = slots.get(2 * slot)) !== 0; slot = (slot + 1) % this.#capacity) {
      if (taken === first && slots.get(2 * slot + 1) === second) return false;
    }
    slots.set(2 * slot, first);
    slots.set(2 * slot + 1, second);
    return true;
  }

  #grow(): void {
    const [old, oldCapacity] = [this.#slots, this.#capacity];
    this.#slots = new DiskArray();
    this.#capacity *= 2;
    try {
      for (let slot = 0; slot < oldCapacity; slot++) {
        const first = old.get(2 * slot);
        if (first !== 0) this.#insert(first, old.get(2 * slot + 1));
      }
    } finally {
      old.close();
    }
  }
}
