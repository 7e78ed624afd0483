import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { specFile } from './support.js';

const { specdox, read } = project({
  'a.spec.js': specFile(`console.log('said: top of a green file');
specify('is noisy', () => { for (let n = 0; n < 11; n++) console.log('said: '.repeat(200_000)); });`),
  'b.spec.js': specFile(`import { test } from 'node:test';
console.log('said: top of a red file');
let release;
const released = new Promise((resolve) => (release = resolve));
context.concurrent('Two at once', () => {
  setup((t) => console.log('said: setup of ' + t.name));
  specify('fails', async () => {
    await released;
    console.error('said: before the failure');
    process.stdout.write('said: with no line break');
    should(1).equal(2);
  });
  specify('passes', () => { console.log('said: in a pass'); release(); should(1).equal(1); });
});
test('plain', () => { console.log('said: in a plain test'); throw new Error('no'); });`),
  'c.spec.js': specFile(`specify('crashes', () => {
  console.log('said: before the crash');
  process.kill(process.pid, 'SIGKILL');
});`),
});

/** In the source that a failure shows, a quote stands in front. */
const saidIn = (text) =>
  [...text.matchAll(/(?<!')said: ([^\n<]*)/g)].map(([, words]) => words).sort();

describe('The command', { concurrency: 2 }, () => {
  it('hides all that specs print under --silent, in every format', async () => {
    const { code, stdout } = await specdox(['--silent', '-s', '-f', 'tap', '-f', 'junit']);
    assert.deepEqual([code, saidIn(stdout)], [1, []]);
  });

  for (const isolation of ['process', 'modules', 'none']) {
    it(`shows under --silent=passed only what led to a failure, with --isolate ${isolation}`, async () => {
      const tap = `${isolation}.tap`;
      const args = ['--silent=passed', `--isolate=${isolation}`, '-f', `tap=${tap}`];
      const { stdout } = await specdox(args);
      const ofSpec = ['setup of fails', 'before the failure', 'with no line break'];
      const shown = [...ofSpec, 'in a plain test', 'top of a red file', 'before the crash'].sort();
      assert.deepEqual(saidIn(stdout), shown);
      for (const words of shown) assert.ok(read(tap).includes(words), words);
      const printed = ofSpec.map((words) => `     said: ${words}\n`).join('');
      assert.ok(stdout.includes(`\n   Printed:\n${printed}\n2) `), stdout);
      assert.doesNotMatch(stdout, /than the report keeps/);
    });
  }
});
