import { behavesLike, context, describeShared, lazy, setup, should, specify } from 'specdox';
import { Stack } from './stack.js';

// Step 1: one context, a setup, and a check for each thing that is true of it.
context('A new stack', () => {
  let stack;
  setup(() => {
    stack = new Stack();
  });

  specify('is empty', () => {
    should(stack).be.empty();
  });

  specify('refuses to pop', () => {
    should(() => stack.pop()).raise(RangeError, 'empty');
  });

  specify('grows with a push', () => {
    should(() => stack.push('a'))
      .change(() => stack.size)
      .from(0)
      .to(1);
  });
});

// Step 2: what several states have in common is written once.
const aStackWithItems = describeShared('a stack with items', (stack, top) => {
  specify('shows its top item, and keeps it', () => {
    should(() => stack().peek()).not.change(() => stack().size);
    should(stack().peek()).equal(top);
  });

  specify('gives its top item to pop', () => {
    should(stack().pop()).equal(top);
  });
});

// Step 3: lazy values, which a nested context can replace one at a time.
context('A stack that holds a and b', () => {
  const capacity = lazy(() => 10);
  const stack = lazy(() => {
    const made = new Stack(capacity());
    for (const item of ['a', 'b']) made.push(item);
    return made;
  });

  behavesLike(aStackWithItems, stack, 'b');

  specify('is not full', () => {
    should(stack()).not.be.full();
  });

  context('with room for two', () => {
    capacity.override(() => 2);

    behavesLike(aStackWithItems, stack, 'b');

    specify('refuses a push', () => {
      should(stack()).be.full();
      should(() => stack().push('c')).raise(RangeError, 'full');
    });

    // Step 4: a spec with no body is a note of what to build next.
    specify('can be given more room');
  });
});
