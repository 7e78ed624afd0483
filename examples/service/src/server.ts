import { createServer, type Server } from 'node:http';
import { quote } from './quote.js';

export function createQuoteServer(): Server {
  return createServer(async (request, response) => {
    const query = new URL(request.url ?? '/', 'http://localhost').searchParams;
    const answer = (status: number, body: object): void => {
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    };
    try {
      answer(200, await quote(Number(query.get('cents')), query.get('currency') ?? 'USD'));
    } catch (error) {
      answer(error instanceof RangeError ? 400 : 502, { error: (error as Error).message });
    }
  });
}
