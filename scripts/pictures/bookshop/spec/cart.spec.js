import { context, lazy, setup, should, specify } from 'specdox';
import { Cart } from '../src/cart.js';

context('A cart', () => {
  const cart = lazy(() => new Cart());

  specify('starts empty', () => should(cart().size).equal(0));
  specify('refuses a negative price', () => should(() => cart().add('Emma', -1)).raise(RangeError));
  specify('takes a gift card');

  context('with a book in it', () => {
    setup(() => cart().add('Emma', 20));

    specify('charges for shipping', () => should(cart().checkOut().shipping).equal(4));
    specify('ships free from 50 euros', () => {
      cart().add('Ulysses', 30);
      should(cart().checkOut()).equal({ books: 50, shipping: 0, total: 50 });
    });
  });
});
