// test/run.js runs this apart from the tests that make SPECS.md, since it is skipped without Chromium.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromiumPath, launchChromium } from '../support/browser.js';
import { context, file, merged, problem, spec, tree } from './trees.js';

const skip = !chromiumPath && 'skipped, since Chromium is not installed';

const failed = (title, message) => spec(title, { status: 'failed', problems: [problem(message)] });

const SHOP = tree([
  file('cart.spec.js', [
    context('A cart', [
      spec('starts empty'),
      failed('adds up', 'the sum is wrong'),
      context('when Full', [spec('refuses a book'), spec('warns', { status: 'pending' })]),
    ]),
  ]),
  file('till.spec.js', [spec('opens'), failed('closes', 'the drawer is stuck')]),
]);
const EVERY_TITLE = ['starts empty', 'adds up', 'refuses a book', 'warns', 'opens', 'closes'];

describe('The html format in Chromium', { skip }, () => {
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());

  /** Opens the page for a tree. The test fails if the page has an error, or asks for any other file. */
  async function open(t, stored, options) {
    const { folder } = await merged([stored], ['html']);
    const url = pathToFileURL(join(folder.folder, 'out.html')).href;
    const page = await browser.newPage({ offline: true, ...options });
    const complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('request', (request) => request.url() !== url && complaints.push(request.url()));
    t.after(() => page.close().then(() => assert.deepEqual(complaints, [])));
    await page.goto(url);
    return page;
  }

  const titlesIn = (page) =>
    page.$$eval('.spec', (specs) =>
      specs.filter((each) => each.checkVisibility()).map((each) => each.firstChild.data.trim()),
    );

  async function press(page, ...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }

  it('finds specs by the words of their titles, contexts and files', async (t) => {
    const page = await open(t, SHOP);
    const searches = {
      'full CART': ['refuses a book', 'warns'],
      'till.spec': ['opens', 'closes'],
      'cart.spec up': ['adds up'],
      '.*': [],
      '': EVERY_TITLE,
    };
    for (const [words, titles] of Object.entries(searches)) {
      await page.getByRole('searchbox').fill(words);
      assert.deepEqual(await titlesIn(page), titles, words);
    }
  });

  it('can be searched, filtered, folded and followed to a failure by keyboard', async (t) => {
    const page = await open(t, SHOP);
    await press(page, '/', 'Tab', 'Enter');
    assert.deepEqual(await titlesIn(page), []);
    await press(page, 'Tab', 'ArrowRight');
    assert.deepEqual(await titlesIn(page), ['adds up', 'closes']);
    await press(page, '/', ...'till');
    assert.equal(await page.getByRole('status').textContent(), '1 shown');
    await press(page, 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
    assert.match(await page.locator(':target:focus').innerText(), /closes[^]*the drawer is stuck/);
    await press(page, '/', 'Escape');
    assert.deepEqual(await titlesIn(page), EVERY_TITLE);
  });

  it("follows the system's theme until the reader switches it", async (t) => {
    const page = await open(t, SHOP, { colorScheme: 'dark' });
    const isDark = () =>
      page
        .$eval('body', (body) => body.computedStyleMap().get('background-color').toString())
        .then((colour) => Number(/\d+/.exec(colour)) < 128);
    assert.equal(await isDark(), true);
    await page.emulateMedia({ colorScheme: 'light' });
    assert.equal(await isDark(), false);
    await page.getByRole('button', { name: 'Switch theme' }).click();
    assert.equal(await isDark(), true);
  });

  it('can be read whole with scripts turned off', async (t) => {
    const page = await open(t, SHOP, { javaScriptEnabled: false });
    assert.deepEqual(await titlesIn(page), EVERY_TITLE);
    assert.equal(await page.getByRole('searchbox').count(), 0);
  });

  it("shows a user's text as text, wherever it stands", async (t) => {
    const text = `</script></pre></title>"'><u>&amp;<!-- \${a} $&`;
    const place = { file: text, line: 1, column: 1 };
    const source = { firstLine: 1, lines: [text], column: 1 };
    const problems = [problem(text, { kind: 'error', name: text, place, source })];
    const specs = [spec(text, { status: 'error', place, notes: [text], problems })];
    const none = { covered: 0, total: 0 };
    const coverage = [{ path: text, lines: none, branches: none, functions: none, uncovered: [] }];
    const page = await open(
      t,
      tree([file(text, [context(text, specs)])], { notices: [text], coverage }),
    );
    const parts = ['.notices', 'h3', '.card .tag', '.card code', 'pre', '.blamed', 'summary b'];
    for (const part of [...parts, 'summary code', '.spec small', '#slowest li', '#coverage li']) {
      assert.ok((await page.locator(part).textContent()).includes(text), part);
    }
    assert.deepEqual([await titlesIn(page), await page.locator('u').count()], [[text], 0]);
  });

  it('brings any one of 20,000 specs into view, and lays out only what is near', async (t) => {
    const specs = Array.from({ length: 20_000 }, (_, n) => spec(`number ${n}.`));
    const page = await open(t, tree([file('a.spec.js', [context('Many', specs)])]));
    const last = page.locator('.spec').last();
    const isLaidOut = (each) => each.checkVisibility({ contentVisibilityAuto: true });
    assert.equal(await last.evaluate(isLaidOut), false);
    await page.getByRole('searchbox').fill('many 19999.');
    await page.waitForFunction(isLaidOut, await last.elementHandle());
    assert.deepEqual(await titlesIn(page), ['number 19999.']);
  });
});
