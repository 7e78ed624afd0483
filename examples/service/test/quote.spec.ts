import { context, should, specify } from 'specdox';
import { fn, mockModule } from 'specdox/mock';
import { quote } from '../src/quote.js';
import { rateFor } from '../src/rates.js';

mockModule('../src/rates.js', () => ({
  rateFor: fn(async (currency: string) => (currency === 'CAD' ? 1.5 : undefined)),
}));

context('A quote', () => {
  specify('converts at the rate of the currency', async () => {
    should(await quote(1000, 'CAD')).equal({ currency: 'CAD', cents: 1500, fee: 30 });
    should(rateFor).be.calledWith('CAD');
  });

  specify('rounds the fee up to a whole cent', async () => {
    should((await quote(2, 'CAD')).fee).equal(1);
  });

  specify('is refused for a part of a cent', async () => {
    await should(quote(0.5, 'CAD')).reject(RangeError);
  });
});
