/** A set of pairs of objects. Nearly always an object has one partner, which needs no inner set. */
export class Pairs {
  private readonly first = new Map<unknown, unknown>();
  private readonly further = new Map<unknown, Set<unknown>>();

  has(left: unknown, right: unknown): boolean {
    return this.first.get(left) === right || this.further.get(left)?.has(right) === true;
  }

  /** Returns whether the pair is new. */
  add(left: unknown, right: unknown): boolean {
    if (this.has(left, right)) return false;
    if (!this.first.has(left)) this.first.set(left, right);
    else this.further.set(left, (this.further.get(left) ?? new Set()).add(right));
    return true;
  }

  delete(left: unknown, right: unknown): void {
    if (this.first.get(left) === right) this.first.delete(left);
    else this.further.get(left)?.delete(right);
  }
}
