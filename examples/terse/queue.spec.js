// node --test --test-reporter=specdox examples/terse/queue.spec.js
import { D, E, Eq, F, Ko, L, Mt, N, S, T } from 'specdox/terse';

class Queue {
  #items = [];

  constructor(capacity) {
    this.capacity = capacity;
  }

  get isEmpty() {
    return this.#items.length === 0;
  }

  add(item) {
    if (this.#items.length === this.capacity) throw new RangeError('the queue is full');
    this.#items.push(item);
  }

  take() {
    return this.#items.shift();
  }
}

S('is empty', ({ queue }) => {
  T(queue.isEmpty);
  N(queue.take());
});

D('A queue', () => {
  D.beforeEach((state) => {
    state.queue = new Queue(2);
  });

  D('starts empty', ({ queue }) => {
    Ko(queue, Queue);
    S('is empty');
  });

  D('when full', ({ queue }) => {
    queue.add('first');
    queue.add('second');
    F(queue.isEmpty);

    D('refuses another item', () => {
      const error = E(RangeError, () => queue.add('third'));
      Mt(error.message, /full/);
      L('capacity:', queue.capacity);
    });

    D('gives its items back in order', () => {
      Eq([queue.take(), queue.take()], ['first', 'second']);
      S('is empty');
    });
  });
});
