import { createServer } from 'node:http';

/** A link shortener. `links` finds and adds links; `onError` hears what went wrong. */
export function createService({ links, onError }) {
  async function answer({ method, url }, body) {
    if (method === 'POST' && url === '/links') {
      if (!URL.canParse(body)) return { status: 400, json: { error: 'not a URL' } };
      return { status: 201, json: { code: await links.add(body), url: body } };
    }
    const location = await links.find(url.slice(1));
    if (location === undefined) return { status: 404, json: { error: 'no such link' } };
    return { status: 302, headers: { location } };
  }

  return createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const { status, headers, json } = await answer(request, body).catch((error) => {
      onError(error);
      return { status: 500, json: { error: 'try again later' } };
    });
    response.writeHead(status, json ? { 'content-type': 'application/json' } : headers);
    response.end(json && JSON.stringify(json));
  });
}
