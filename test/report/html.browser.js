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
      specs.filter((each) => each.checkVisibility()).map((each) => each.firstChild.textContent),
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

  it('puts what is found by a title first, and marks each match', async (t) => {
    const late = {
      type: 'incident',
      titles: ['A till', 'opens'],
      problems: [problem('no\nthe bell rang late')],
    };
    const page = await open(
      t,
      tree([
        file('cart.spec.js', [
          context('A basket', [
            spec('is light'),
            spec('naps', { status: 'disabled', reason: 'too slow' }),
          ]),
        ]),
        file('till.spec.js', [
          context('A till', [spec('takes a Cart'), spec('serves the cafe\u0301 and Café')]),
          late,
        ]),
      ]),
    );
    const searches = {
      cart: [
        ['takes a Cart', 'is light', 'naps'],
        ['Cart', 'cart'],
      ],
      cafe: [['serves the cafe\u0301 and Café'], ['cafe\u0301', 'Café']],
      slow: [['naps'], ['slow']],
      'bell late': [['Failure: opens'], ['bell', 'late']],
      'a.spec': [[], []],
    };
    for (const [words, expected] of Object.entries(searches)) {
      await page.getByRole('searchbox').fill(words);
      assert.deepEqual(
        [await titlesIn(page), await page.locator('mark').allTextContents()],
        expected,
        words,
      );
    }
  });

  it('has counts that follow the filter, which Escape clears from anywhere', async (t) => {
    const page = await open(t, SHOP);
    const counts = () =>
      page.locator('summary .count:visible, summary .tag:visible').allTextContents();
    const all = ['4', '1 failed', '2', '2', '1 failed'];
    assert.deepEqual(await counts(), all);
    await page.locator('label[data-status=failed]').click();
    assert.deepEqual(await counts(), ['1', '1 failed', '1', '1 failed']);
    await page.locator('label[data-status=passed]').click();
    await page.getByRole('searchbox').fill('book');
    assert.deepEqual(await counts(), ['1', '1']);
    await page.locator('h1').click();
    await press(page, 'Escape');
    assert.deepEqual([await counts(), await titlesIn(page)], [all, EVERY_TITLE]);
    assert.equal(await page.getByRole('searchbox').inputValue(), '');
  });

  it("has the terminal's totals, with the run's errors, and each test once", async (t) => {
    const parent = (title, own, ...subtests) =>
      context(title, [...subtests, { ...own, own: true }]);
    const page = await open(
      t,
      tree(
        [
          file('a.spec.js', [
            context('Skipped', [], { status: 'disabled' }),
            parent('Parent', spec('Parent'), failed('child', 'no')),
            parent('Broken', failed('Broken', 'its own body'), spec('fine')),
          ]),
        ],
        {
          incidents: [
            {
              type: 'incident',
              titles: [],
              problems: [problem('cannot stop', { kind: 'error', name: 'Error' })],
            },
          ],
        },
      ),
    );
    assert.deepEqual(await page.locator('.figures li').allTextContents(), [
      '2 failed',
      '1 error',
      '2 passed',
    ]);
    const shares = await page.$$eval('.shares i', (all) =>
      all.map((each) => `${each.dataset.status} ${each.style.flexGrow}`),
    );
    assert.deepEqual(shares, ['failed 2', 'failed 1', 'passed 2']);
    assert.deepEqual(await titlesIn(page), ['child', 'fine', 'Error']);
    await page.locator('label[data-status=failed]', { hasText: '3' }).click();
    assert.equal(await page.getByRole('status').textContent(), '3 shown');
    await page.locator('summary a').click();
    assert.match(await page.locator(':target').innerText(), /Broken[^]*its own body/);
  });

  it('keeps right-to-left text in its place, and runs of spaces, and drops colours', async (t) => {
    const specs = [
      spec('a   b', { notes: ['\x1b[31mred\x1b[39m   note'] }),
      failed('שלום 1', 'no'),
    ];
    const page = await open(t, tree([file('a.spec.js', [context('עגלה', specs)])]));
    assert.equal(await page.locator('.spec').first().innerText(), 'a   b\nred   note');
    for (const parts of [
      'h3 > *',
      'summary > :is(b, .count, .tag)',
      '.spec:last-child > :not(small)',
    ]) {
      const lefts = await page.$$eval(parts, (all) =>
        all.map((each) => each.getBoundingClientRect().left),
      );
      assert.ok(lefts.length > 1);
      assert.deepEqual(
        lefts,
        lefts.toSorted((a, b) => a - b),
        parts,
      );
    }
  });

  it('fits the coverage table on a phone', async (t) => {
    const half = { covered: 1, total: 2 };
    const path = 'src/components/checkout/payment-methods/CreditCardForm.tsx';
    const coverage = [{ path, lines: half, branches: half, functions: half, uncovered: [[1, 1]] }];
    const page = await open(t, { ...SHOP, coverage }, { viewport: { width: 320, height: 640 } });
    const cells = await page.$$eval('#coverage .cells > *', (all) =>
      all
        .filter((each) => each.checkVisibility())
        .map(
          (each) =>
            each.scrollWidth <= each.clientWidth && each.getBoundingClientRect().right <= 300,
        ),
    );
    assert.deepEqual(cells, Array(11).fill(true));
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
    for (const part of [
      ...parts,
      'summary code',
      '.spec small:last-child',
      '#slowest li',
      '#coverage li',
    ]) {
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
