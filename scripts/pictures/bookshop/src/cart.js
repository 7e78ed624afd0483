const FREE_SHIPPING_FROM = 50;
const SHIPPING = 4;

export class Cart {
  #items = [];

  add(title, price) {
    if (price < 0) throw new RangeError('A price cannot be negative');
    this.#items.push({ title, price });
  }

  remove(title) {
    this.#items = this.#items.filter((item) => item.title !== title);
  }

  get size() {
    return this.#items.length;
  }

  checkOut() {
    if (this.size === 0) throw new Error('The cart is empty');
    const books = this.#items.reduce((sum, { price }) => sum + price, 0);
    const shipping = books > FREE_SHIPPING_FROM ? 0 : SHIPPING;
    return { books, shipping, total: books + shipping };
  }
}
