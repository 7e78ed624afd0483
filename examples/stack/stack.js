export class Stack {
  #items = [];
  #capacity;

  constructor(capacity = Infinity) {
    this.#capacity = capacity;
  }

  get size() {
    return this.#items.length;
  }

  isEmpty() {
    return this.size === 0;
  }

  isFull() {
    return this.size >= this.#capacity;
  }

  push(item) {
    if (this.isFull()) throw new RangeError('the stack is full');
    this.#items.push(item);
  }

  peek() {
    if (this.isEmpty()) throw new RangeError('the stack is empty');
    return this.#items.at(-1);
  }

  pop() {
    const top = this.peek();
    this.#items.pop();
    return top;
  }
}
