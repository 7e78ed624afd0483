// Runs on every Node: each release of node --test sends printed text and results in its own order.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { PLAIN, SPECS, ofType, report, statusesIn } from './support.js';

/** Sends all that a process writes in one piece, as when the runner is slow to read. */
const AT_ONCE = `import { writeSync } from 'node:fs';
const written = [];
process.stdout.write = (chunk) => written.push(Buffer.from(chunk));
process.on('exit', () => {
  let rest = Buffer.concat(written);
  while (rest.length > 0) try { rest = rest.subarray(writeSync(1, rest)); } catch {}
});`;

const NAMES = ['a', 'b', 'c', 'd'];
const STEPS = [1, 2, 3];

/** Files b and c have their tests defined by another module. */
function filesPrinting(text) {
  const body = (word) => `for (const step of [${STEPS}]) ${word}(name + step, async () => {
    await sleep(1);
    process.stdout.write(${JSON.stringify(text)});
    ${word === 'specify' ? 'should(1).be(1);' : ''}
  });`;
  const first = "import './at-once.js';";
  return {
    'at-once.js': AT_ONCE,
    'shared.js': `${PLAIN} export function define(name) { ${body('it')} }`,
    'a.spec.js': `${first} ${PLAIN} const name = 'a'; describe('A', () => { ${body('it')} });`,
    'b.spec.js': `${first} import { define } from './shared.js'; define('b');`,
    'c.spec.js': `${first} import { define } from './shared.js'; define('c');`,
    'd.spec.js': `${first} ${SPECS} const name = 'd'; ${body('specify')}`,
  };
}

function assertWhole(code, tree, text) {
  const printedBy = (file) =>
    ofType('output', file)
      .map((output) => output.text)
      .join('');
  assert.deepEqual(
    tree.files.map((file) => [file.path, statusesIn(file), printedBy(file).replaceAll('\n', '')]),
    NAMES.map((name) => [
      `${name}.spec.js`,
      STEPS.map((step) => `${name}${step}: passed`),
      text.trim().repeat(STEPS.length),
    ]),
  );
  assert.deepEqual([code, tree.totals.errors, tree.totals.requirements], [0, 0, STEPS.length]);
}

describe('Results that reach the runner in one piece with printed text', { concurrency: 2 }, () => {
  it('stay with their file, and a green run stays green', async () => {
    for (const [jobs, text] of [
      [1, 'printed\n'],
      [4, 'printed'],
    ]) {
      const args = [`--test-concurrency=${jobs}`];
      const { code, tree } = await report(filesPrinting(text), { args });
      assertWhole(code, tree, text);
    }
  });

  it('are read by the command even when the text is short or not ASCII', async () => {
    for (const [jobs, text] of [
      ['1', '✔ done\n'],
      ['4', 'a\n'],
    ]) {
      const { code, stdout } = await project(filesPrinting(text)).specdox([
        '-j',
        jobs,
        '-f',
        'json',
      ]);
      assertWhole(code, JSON.parse(stdout), text);
    }
  });
});
