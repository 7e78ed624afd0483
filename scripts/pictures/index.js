// Makes the pictures in docs/images from real runs of the small project in bookshop/, which has a
// failing spec on purpose. It needs a build of specdox, and Chromium.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromiumPath, launchChromium } from '../../test/support/browser.js';
import { checkout, project } from '../../test/support/project.js';

if (!chromiumPath) throw new Error('Install Chromium, or set SPECDOX_TEST_CHROMIUM to its path.');

/** What each of a terminal's codes does. Any other code ends the style that began last. */
const STYLES = {
  1: 'font-weight: bold',
  2: 'opacity: 0.6',
  7: 'text-decoration: underline',
  31: 'color: #ff8189',
  32: 'color: #5fcf85',
  33: 'color: #e6b84f',
  36: 'color: #74b8ff',
};

function terminalShowing(output) {
  const text = output
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    // eslint-disable-next-line no-control-regex
    .replace(/\x1b\[(\d+)m/g, (_, code) =>
      STYLES[code] ? `<span style="${STYLES[code]}">` : '</span>',
    );
  return `<pre style="margin: 0; padding: 16px 20px; border-radius: 8px; white-space: pre-wrap;
    background: #14171d; color: #e4e8ee; font: 13px/1.4 Menlo, 'DejaVu Sans Mono', monospace">${text}</pre>`;
}

const { folder, specdox } = project();
cpSync(new URL('bookshop', import.meta.url), folder, { recursive: true });
const { stdout, stderr, code } = await specdox(['-f', 'html=report.html'], {
  env: { FORCE_COLOR: '1' },
});
if (code !== 1) throw new Error(`The run should have had a failure.\n${stdout}${stderr}`);

const pathOf = (name) => join(checkout, 'docs/images', name);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 820, height: 600 } });
  await page.setContent(terminalShowing(`$ npx specdox\n${stdout.trimEnd()}`));
  await page.locator('pre').screenshot({ path: pathOf('failure.png'), omitBackground: true });

  await page.goto(pathToFileURL(join(folder, 'report.html')).href);
  const { y } = await page.locator('#slowest').boundingBox();
  const clip = { x: 0, y: 0, width: 820, height: Math.round(y) - 12 };
  await page.screenshot({ path: pathOf('html-report.png'), fullPage: true, clip });
} finally {
  await browser.close();
}
