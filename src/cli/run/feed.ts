/**
 * A queue that one reporter reads with `for await`. A stream would do, at the cost of several
 * promises an event.
 */
export class Feed<T> implements AsyncIterableIterator<T> {
  #items: T[] = [];
  #taken = 0;
  #hasEnded = false;
  #waiting?: (result: IteratorResult<T>) => void;

  push(value: T): void {
    if (this.#hasEnded) return;
    if (this.#waiting) this.#wake({ value });
    else this.#items.push(value);
  }

  end(): void {
    this.#hasEnded = true;
    this.#wake({ done: true, value: undefined });
  }

  next(): Promise<IteratorResult<T>> {
    if (this.#taken < this.#items.length) {
      return Promise.resolve({ value: this.#items[this.#taken++] as T });
    }
    [this.#items, this.#taken] = [[], 0];
    if (this.#hasEnded) return Promise.resolve({ done: true, value: undefined });
    return new Promise((resolve) => (this.#waiting = resolve));
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #wake(result: IteratorResult<T>): void {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    waiting?.(result);
  }
}
