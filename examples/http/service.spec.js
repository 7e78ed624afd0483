import { once } from 'node:events';
import { mock } from 'node:test';
import { a, context, lazy, should, specify } from 'specdox';
import './matchers.js';
import { createService } from './service.js';

context('The link shortener', () => {
  const links = lazy(() => ({
    add: mock.fn(async () => 'x7'),
    find: mock.fn(async (code) => (code === 'x7' ? 'https://example.com/' : undefined)),
  }));
  const onError = lazy(() => mock.fn());

  // A server is disposable, so each spec's is closed after it.
  const server = lazy(async () => {
    const service = createService({ links: links(), onError: onError() });
    await once(service.listen(0, '127.0.0.1'), 'listening');
    return service;
  });

  async function request(path, options) {
    const { port } = (await server()).address();
    const headers = { connection: 'close' };
    return fetch(`http://127.0.0.1:${port}${path}`, { redirect: 'manual', headers, ...options });
  }

  specify('stores a link, and answers with its code', async () => {
    const response = await request('/links', { method: 'POST', body: 'https://example.com/' });
    should(response).have.status(201);
    await should(response).have.jsonBody({ code: a.match(/^\w+$/), url: 'https://example.com/' });
    should(links().add).be.calledWith('https://example.com/');
  });

  specify('refuses text that is not a URL', async () => {
    should(await request('/links', { method: 'POST', body: 'hello' })).have.status(400);
    should(links().add).not.be.called();
  });

  specify('redirects a known code', async () => {
    should(await request('/x7')).redirectTo('https://example.com/');
  });

  specify('does not find an unknown code', async () => {
    await should(request('/nope')).eventually.have.status(404);
  });

  context('when its store is down', () => {
    links.override(() => ({ find: mock.fn(() => Promise.reject(new Error('no connection'))) }));

    specify('reports the cause, and keeps it from the client', async () => {
      const response = await request('/x7');
      should(response).not.be.ok();
      await should(response).have.jsonBody({ error: 'try again later' });
      should(onError()).be.calledWith(a.match({ message: 'no connection' }));
    });
  });
});
