// Run the specs: node --test --test-reporter=specdox examples/inline/money.js
import { tested, untested } from 'specdox/inline';

/** Divides a sum of cents into parts that differ by one cent at most. */
export const split = tested(
  function split(cents, ways) {
    if (ways < 1) throw new RangeError('cannot split less than one way');
    const share = Math.floor(cents / ways);
    return Array.from({ length: ways }, (_, index) => share + Number(index < cents % ways));
  },
  (split, { it, should, fuzz, range }) => {
    it('gives the odd cents to the first parts', () => {
      should(split(100, 3)).equal([34, 33, 33]);
    });

    it('never loses a cent', () => {
      const lost = (cents, ways) => split(cents, ways).reduce((rest, part) => rest - part, cents);
      should(fuzz(lost, range(0, 500), range(1, 12))).equal(0);
    });

    it('needs somebody to pay', () => {
      should(fuzz(split, 100, range(-3, 0))).raise(RangeError);
    });
  },
);

export class Purse {
  #coins = [];

  add(...coins) {
    this.#coins.push(...coins);
    this.#coins.sort((first, second) => second - first);
    return this;
  }

  get total() {
    return this.#coins.reduce((sum, coin) => sum + coin, 0);
  }

  static {
    tested(this, (Purse, { it, should }) => {
      it('keeps its largest coin on top', () => {
        should(new Purse().add(5, 50, 20).#coins).equal([50, 20, 5]);
      });
    });
  }
}

export const format = untested(function format(cents) {
  return (cents / 100).toFixed(2);
});
