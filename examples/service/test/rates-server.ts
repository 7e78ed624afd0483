// Stands in for the rates provider. It starts once, and every spec file finds it by RATES_URL.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

const rates = new Map([['/USD', 1.25]]);

const server = createServer(({ url = '', headers }, response) => {
  if (headers.authorization !== `Bearer ${process.env.RATES_KEY}`) response.writeHead(401).end();
  else if (url === '/XXX') response.writeHead(503).end();
  else response.writeHead(rates.has(url) ? 200 : 404).end(JSON.stringify(rates.get(url)));
});

export async function globalSetup(): Promise<void> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  process.env.RATES_URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export async function globalTeardown(): Promise<void> {
  await once(server.close(), 'close');
}
