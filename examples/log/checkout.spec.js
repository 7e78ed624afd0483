// A spec that tells its story in an XML log. The log goes to the folder for temporary files.
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { context, specify } from 'specdox';
import { DURATION, openLog, RESCUE, TIMESTAMP } from 'specdox/log';

const prices = { tea: 12, pot: 30 };

class Order {
  items = new Map();
  isPaid = false;

  async add(name) {
    if (!(name in prices)) throw new RangeError(`${name} is not for sale`);
    this.items.set(name, prices[name]);
  }

  get total() {
    return [...this.items.values()].reduce((sum, price) => sum + price, 0);
  }

  async pay() {
    this.isPaid = true;
    return `paid ${this.total}`;
  }
}

context('A checkout', () => {
  specify('charges for what was added', async (t) => {
    const path = join(tmpdir(), 'specdox-checkout.xml');
    const order = new Order();

    await openLog(path, { summary: true }, async (log) => {
      await log.section('Shopping', 'Two items at once.', { user: 'u1' }, TIMESTAMP, async () => {
        const add = (name) =>
          log.section(name, DURATION, async () => {
            await order.add(name);
            log.verdict(`has ${name}`, order.items).include(name);
          });
        await Promise.all([add('tea'), add('pot')]);
      });

      await log.section('An extra', 'The checkout goes on without it.', RESCUE, () =>
        order.add('cake'),
      );

      await log.section('Paying', async () => {
        log.data('items', order.items);
        log.verdict('total', order.total).equal(42);
        await log.verdict('receipt', order.pay()).resolve('paid 42');
        log.verdict('paid', order).be.paid();
      });
    });
    t.diagnostic(`The log is in ${path}`);
  });
});
