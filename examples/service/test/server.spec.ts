import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, context, should, specify } from 'specdox';
import { createQuoteServer } from '../src/server.js';

context('The quote service', () => {
  const server = createQuoteServer();
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => once(server.close(), 'close'));

  async function get(query: string): Promise<{ status: number; body: unknown }> {
    const { port } = server.address() as AddressInfo;
    const response = await fetch(`http://127.0.0.1:${port}/?${query}`);
    return { status: response.status, body: await response.json() };
  }

  specify('quotes in dollars unless it is told otherwise', async () => {
    const body = { currency: 'USD', cents: 1000, fee: 20 };
    should(await get('cents=800')).equal({ status: 200, body });
  });

  specify('names a currency that it does not know', async () => {
    const body = { error: 'There is no currency ABC' };
    should(await get('cents=800&currency=ABC')).equal({ status: 400, body });
  });

  specify('says when the rates provider is down', async () => {
    should(await get('cents=800&currency=XXX')).match({ status: 502 });
  });
});
