import { describe, it } from 'node:test';
import { assertOutcome, problemsOf } from './support.js';

const source = (name) => `
  import { act, render, screen, waitFor } from '@testing-library/react';
  import { userEvent } from '@testing-library/user-event';
  import { createServer } from 'node:net';
  import { createElement, useState } from 'react';
  function Save() {
    const [text, setText] = useState('Save');
    return createElement('button', { onClick: () => window.setTimeout(() => setText('Saved'), 500) }, text);
  }
  specify('${name} finds', async () => {
    fakeClock();
    render(createElement(Save));
    await userEvent.click(screen.getByRole('button'));
    should(screen.queryByText('Saved')).be.null();
    should(await screen.findByText('Saved')).be.truthy();
  });
  specify('${name} acts', async () => {
    const clock = fakeClock();
    render(createElement(Save));
    await userEvent.setup({ delay: 10, advanceTimers: clock.tick }).click(screen.getByRole('button'));
    await act(() => clock.tickAsync(500));
    await waitFor(() => should(screen.getByRole('button').textContent).equal('Saved'));
  });
  specify('${name} has the window', () => {
    const [clock, ring] = [fakeClock({ now: 0 }), fn()];
    requestAnimationFrame(ring);
    document.defaultView.requestAnimationFrame(ring);
    document.defaultView.setTimeout(ring, 16);
    clock.tick(16);
    should(ring).be.calledTimes(3);
    should([document.defaultView.Date.now(), window.performance.now()]).equal([16, 16]);
  });
  specify('${name} gives up', () => { fakeClock(); return screen.findByText('Never'); });
  specify('${name} waits beside a server', (t) => {
    const server = createServer().listen(0, '127.0.0.1');
    t.after(() => server.close());
    fakeClock();
    render(createElement(Save));
    return userEvent.setup({ delay: 10 }).click(screen.getByRole('button'));
  });
  specify('${name} is real again', async () => {
    should('jest' in globalThis).be.false();
    await new Promise((resolve) => document.defaultView.setTimeout(resolve, 1));
    await new Promise(requestAnimationFrame);
  });`;

describe('The fake clock in a DOM', { concurrency: true }, () => {
  for (const name of ['jsdom', 'happy-dom']) {
    it(`keeps React, Testing Library and user-event going in ${name}`, async () => {
      const packages = [
        name,
        'react',
        'react-dom',
        '@testing-library/react',
        '@testing-library/user-event',
      ];
      const args = ['--environment', name];
      const found = await problemsOf({ 'a.spec.js': source(name) }, { args, packages });
      assertOutcome(found, 6, {
        [`${name} waits beside a server`]: /has waited 5 seconds[^]*tickAsync\(10\)/,
        [`${name} gives up`]: /^Unable to find an element with the text: Never[^]*<body \/>$/,
      });
    });
  }
});
