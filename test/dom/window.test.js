// Runs on every Node: each has its own globals, and its own fetch to work with the window's files.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { specFile, specsOf } from '../cli/support.js';
import { checkout, project } from '../support/project.js';

const packages = ['jsdom', 'happy-dom', 'react', 'react-dom', 'msw', '@testing-library'];

const application = specFile(`
  import { it } from 'node:test';
  import { createElement as h, useState } from 'react';
  import { render, screen } from '@testing-library/react';
  import userEvent from '@testing-library/user-event';
  import { http, HttpResponse } from 'msw';
  import { setupServer } from 'msw/node';
  import { showToast } from './toast.js';
  function Counter() {
    const [count, set] = useState(0);
    return h('button', { onClick: () => set(count + 1) }, 'count ' + count);
  }
  const throwing = () => {
    const button = document.createElement('button');
    button.addEventListener('click', () => { throw new Error('from a listener'); });
    return button;
  };
  specify('clicks', async () => {
    render(h(Counter));
    await userEvent.click(screen.getByRole('button'));
    should(screen.getByRole('button').textContent).equal('count 1');
    should(IS_REACT_ACT_ENVIRONMENT).be(true);
  });
  it('is a plain test', async (t) => {
    render(h(Counter));
    await t.test('with a subtest', () => {});
    screen.getByText('count 0');
  });
  let tries = 0;
  specify('is clean on each try', { retry: 1 }, () => {
    should(document.body.innerHTML).equal('');
    render(h(Counter));
    should(++tries).equal(2);
  });
  specify('throws in a listener', () => { throwing().click(); });
  specify('throws in a handler', async () => {
    render(h('button', { onClick() { throw new Error('from React'); } }));
    await userEvent.click(screen.getByRole('button'));
  });
  specify('listens for errors', () => {
    const heard = [];
    const hear = (event) => heard.push(event.error.message);
    window.addEventListener('error', hear);
    throwing().click();
    window.removeEventListener('error', hear);
    should(heard).equal(['from a listener']);
  });
  specify('has the global object for a window', (t) => {
    should([window, self, document.defaultView].every((each) => each === globalThis)).be(true);
    let count = 0;
    window.onclick = () => { count++; };
    document.body.dispatchEvent(new MouseEvent('click', { bubbles: true, view: window }));
    window.onclick = null;
    t.mock.method(window, 'scrollTo', () => count++);
    scrollTo(0, 0);
    localStorage.setItem('count', count);
    should(window.localStorage.getItem('count')).equal('2');
  });
  specify('takes a signal of Node', () => {
    const controller = new AbortController();
    let count = 0;
    for (const target of [window, document]) target.addEventListener('x', () => count++, { signal: controller.signal });
    const send = () => document.body.dispatchEvent(new Event('x', { bubbles: true }));
    send();
    controller.abort();
    send();
    should(count).equal(2);
  });
  specify('fetches', async () => {
    const server = setupServer(
      http.get('/hello', () => HttpResponse.text('hi')),
      http.post('/upload', async ({ request }) => {
        const { note, file } = Object.fromEntries(await request.formData());
        return HttpResponse.json([note, file.name, await file.text()]);
      }),
    );
    server.listen({ onUnhandledRequest: 'error' });
    const body = new FormData();
    body.append('note', 'one');
    body.append('file', new File(['abc'], 'a.txt'));
    const hello = await fetch('/hello', { signal: new AbortController().signal });
    const upload = await fetch(new URL('/upload', location.href), { method: 'POST', body });
    server.close();
    should([await hello.text(), await upload.json()]).equal(['hi', ['one', 'a.txt', 'abc']]);
    should(await new Response(new Blob(['x'])).text()).equal('x');
    should(URL.createObjectURL(new Blob(['x']))).match(/^blob:/);
  });
  specify('leaves an animation running', () => {
    setTimeout(() => setTimeout(() => console.log('late in ' + document.nodeName), 20), 20);
    setTimeout(() => should(1).equal(2), 3e5);
    clearTimeout(setTimeout(() => {}, 3e5));
    setTimeout(() => {}, 3e5).unref();
    showToast();
    setInterval(() => document.title, 5);
    const draw = () => requestAnimationFrame(draw);
    should(draw()).be.truthy();
  });`);

const toast = 'export const showToast = () => setTimeout(() => {}, 3e5);';

const RESULTS = [
  'clicks: passed',
  'is a plain test with a subtest: passed',
  'is clean on each try: passed',
  'throws in a listener: error',
  'throws in a handler: error',
  'listens for errors: passed',
  'has the global object for a window: passed',
  'takes a signal of Node: passed',
  'fetches: passed',
  'leaves an animation running: passed',
];

describe('With a DOM', { concurrency: 2 }, () => {
  it('Testing Library, user-event and msw work in each library, with no setup file', async () => {
    const { specdox, folder } = project(
      {
        'a.spec.js': application,
        'b.spec.js': `// @specdox-environment happy-dom\n${application}`,
        'c.spec.js': application,
        'old/d.spec.js': application,
        'old/node_modules/.keep': '',
        'toast.js': toast,
        'old/toast.js': toast,
      },
      { packages },
    );
    // Up to version 26, jsdom makes its window in another way.
    const oldJsdom = join(checkout, 'node_modules/jsdom-20');
    symlinkSync(oldJsdom, join(folder, 'old/node_modules/jsdom'), 'junction');
    const { stdout } = await specdox(['--environment=jsdom', '--isolate=modules', '-j1', '-fjson']);
    const results = specsOf(stdout).filter((spec) => !spec.endsWith('plain test: passed'));
    assert.deepEqual(results, Array(4).fill(RESULTS).flat(), stdout);
    assert.match(stdout, /from a listener[^]*from React/);
    assert.equal(stdout.match(/late in #document/g).length, 4);
    const line = application.split('\n').findIndex((text) => text.includes('equal(2), 3e5')) + 1;
    assert.deepEqual(stdout.match(/[\w./]+:\d+(?=: This timer never fired)/g), [
      `a.spec.js:${line}`,
      `b.spec.js:${line + 1}`,
      `c.spec.js:${line}`,
      `old/d.spec.js:${line}`,
    ]);
    assert.doesNotMatch(stdout, /was ended|is not defined|not wrapped in act/);
  });

  it('a file chooses its window by a leading comment, and a wrong one is named', async () => {
    const shows = (comment, title, expression, value) =>
      comment + specFile(`specify('${title}', () => should(${expression}).equal('${value}'));`);
    const { specdox, folder } = project({
      'specdox.config.js': "export default { environmentOptions: { url: 'https://run.test/' } };",
      'a.spec.js': shows(
        '#!/usr/bin/env node\n/**\n * @specdox-environment jsdom\n */\n',
        'run',
        'location.host',
        'run.test',
      ),
      'b.spec.js': shows(
        '// @specdox-environment jsdom\n// @specdox-environment-options {"url":"http://own.test/"}\n',
        'own',
        'location.host',
        'own.test',
      ),
      'c.spec.js': shows(
        "'use strict';\n// @specdox-environment jsdom\n",
        'late',
        'typeof window + typeof afterEach',
        'undefinedundefined',
      ),
      'd.spec.js': shows('/* @specdox-environment jsdmo */', 'misspelt', '1', '1'),
      'e.spec.js': shows('// @specdox-environment happy-dom\n', 'missing', '1', '1'),
      'f.spec.js': shows(
        '// @specdox-environment jsdom\n// @specdox-environment-options url\n',
        'no JSON',
        '1',
        '1',
      ),
    });
    symlinkSync(
      join(checkout, 'node_modules/jsdom-20'),
      join(folder, 'node_modules/jsdom'),
      'junction',
    );
    for (const isolation of ['process', 'none']) {
      const { code, stdout } = await specdox(['--isolate', isolation, '-fjson']);
      assert.deepEqual(
        [code, specsOf(stdout)],
        [1, ['run: passed', 'own: passed', 'late: passed']],
        stdout,
      );
      assert.match(stdout, /jsdmo\\". Write node, jsdom or happy-dom/);
      assert.match(stdout, /happy-dom is not installed. Run: npm install --save-dev happy-dom/);
      assert.match(stdout, /must be a JSON object on one line, not: url/);
    }
  });

  it('files that share their modules share the window that those have kept', async () => {
    const source = (html) =>
      specFile(`import { render, screen } from '@testing-library/react';
        specify('shows no alert', () => {
          should(document.body.innerHTML).equal('');
          render(null).container.innerHTML = '${html}';
          should(screen.queryByRole('alert')).be(null);
        });`);
    const files = { 'a.spec.js': source('<p></p>'), 'b.spec.js': source('<p role="alert"></p>') };
    const { stdout } = await project(files, { packages }).specdox([
      '--environment=happy-dom',
      '--no-isolate',
      '-fjson',
    ]);
    assert.deepEqual(specsOf(stdout), ['shows no alert: passed', 'shows no alert: failed']);
    assert.match(stdout, /role=\\"alert\\"/);
  });
});
