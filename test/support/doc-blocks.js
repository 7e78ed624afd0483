// How a page's fenced blocks are run, from top to bottom in one temporary project:
// - a block whose first line is `// name.ext` or `# name.ext` is saved as that file;
// - any other js or ts block is run under `node --test` and must pass. If it imports nothing,
//   it has every name of the main entry in scope;
// - in a console block each `$ ` line is run by the shell, and must print the lines below it;
// - a block marked `file=name.ext` after its language must equal that file, as the runs left it.
// In expected text, `…` stands for anything on its line, and alone on a line for any lines.
import assert from 'node:assert/strict';
import { delimiter, dirname } from 'node:path';
import * as specdox from 'specdox';
import { checkout, project, start } from './project.js';

const names = Object.keys(specdox).filter((name) => name !== 'default');
const prelude = `import { ${names.join(', ')} } from 'specdox';`;

export function blocksOf(markdown) {
  const fences = markdown.matchAll(/^(`{3,})(\w*) ?(.*)\n([^]*?)^\1$/gm);
  return [...fences].map(([, , language, info, text]) => ({ language, info, text }));
}

function assertReads(actual, expected) {
  const tidy = (text) =>
    text
      .replace(/[\d.]+ seconds/g, '0 seconds')
      .replace(/ +$/gm, '')
      .trim();
  const pattern = tidy(expected)
    .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
    .replace(/^ *…$/gm, '[^]*')
    .replaceAll('…', '.*');
  if (!new RegExp(`^${pattern}$`).test(tidy(actual))) assert.equal(tidy(actual), tidy(expected));
}

async function runConsole(text, { folder }) {
  const env = { PATH: dirname(process.execPath) + delimiter + process.env.PATH };
  for (const [, typed, expected] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const command = typed.replaceAll('npx specdox', `node "${checkout}dist/cli.js"`);
    const { stdout } = await start('sh', ['-c', `exec 2>&1; ${command}`], { cwd: folder, env })
      .done;
    assertReads(stdout.replaceAll(folder, '/project'), expected);
  }
}

async function runCode({ language, text }, page) {
  const file = `block.${language}`;
  page.write(file, /^import /m.test(text) ? text : `${prelude}${text}`);
  const loader = language === 'ts' ? ['--import=tsx'] : [];
  const { code, stdout } = await page.node([...loader, '--test', '--test-reporter=spec', file]);
  assert.equal(code, 0, `${text}\n${stdout}`);
}

const PACKAGES =
  `tsx chai sinon jsdom happy-dom react react-dom vitest jest jest-extended @testing-library/dom
  @testing-library/react @testing-library/user-event @testing-library/jest-dom`.split(/\s+/);

export async function runBlocks(blocks) {
  const page = project({}, { packages: PACKAGES });
  for (const block of blocks) {
    const [, saveAs] = /^(?:\/\/|#) ([\w./-]+\.\w+)\n/.exec(block.text) ?? [];
    const [, produced] = /^file=(\S+)/.exec(block.info) ?? [];
    if (produced) assertReads(page.read(produced).replaceAll(page.folder, '/project'), block.text);
    else if (saveAs) page.write(saveAs, block.text);
    else if (block.language === 'console') await runConsole(block.text, page);
    else if (['js', 'ts'].includes(block.language)) await runCode(block, page);
  }
}
