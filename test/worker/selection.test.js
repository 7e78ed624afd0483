import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { LAYOUTS, printedIn, specsOf } from '../cli/support.js';

// The same text serves as a specdox file and as a plain node:test file.
const source = (from) => `import { after, before, describe, it } from '${from}';
import assert from 'node:assert';
const ran = (name) => assert.ok(!console.log(name));
describe('A stack', () => {
  before(() => ran('before stack'));
  it('is empty (at first)', () => {
    ran('empty');
  });

  describe('when full', () => {
    before(() => ran('before full'));
    after(() => ran('after full'));
    it('refuses a push', () => {
      const confusing = [')', /[)'"]/, \`)
\${[{}].map(() => \`)\`)}\`]; // )
      ran('push', confusing);
    });
    it.skip('grows', () => ran('grows'));
  });
});
it('is empty too', () => ran('top'));
`;
const { specdox } = project({ 'a.spec.js': source('specdox'), 'b.test.js': source('node:test') });

const EMPTY = 'A stack is empty (at first): passed';
const PUSH = 'A stack when full refuses a push: passed';
const GROWS = 'A stack when full grows: disabled';
const TOP = 'is empty too: passed';
const twice = (list) => [...list, ...list];

async function selected(args, layout = ['--no-isolate']) {
  const { stdout, stderr, code } = await specdox([...args, ...layout, '-f', 'json']);
  assert.equal(code, 0, stdout + stderr);
  return { specs: specsOf(stdout), ran: printedIn(stdout) };
}
const at = (...lines) => lines.flatMap((line) => [`a.spec.js:${line}`, `b.test.js:${line}`]);

describe(
  'Among specs and plain node:test tests alike, the command selects',
  { concurrency: 2 },
  () => {
    it('by text in the full title with -n, and runs nothing else', async () => {
      for (const layout of LAYOUTS) {
        assert.deepEqual(await selected(['-n', 'stack is empty (at'], layout), {
          specs: twice([EMPTY]),
          ran: twice(['before stack', 'empty']),
        });
      }
    });

    it('by any of several patterns, which may be regular expressions', async () => {
      const { specs } = await selected(['-n', '/^IS EMPTY T/i', '-n', '/^grows$/']);
      assert.deepEqual(specs, twice([GROWS, TOP]));
    });

    it('by context with -t', async () => {
      assert.deepEqual((await selected(['-t', '/^when full$/'])).specs, twice([PUSH, GROWS]));
      assert.deepEqual((await selected(['-t', 'stack', '-n', 'empty'])).specs, twice([EMPTY]));
    });

    it('the spec at or around a line', async () => {
      for (const layout of LAYOUTS) {
        assert.deepEqual(await selected(at(16), layout), {
          specs: twice([PUSH]),
          ran: twice(['before stack', 'before full', 'push', 'after full']),
        });
      }
      assert.deepEqual((await selected(at(8, '21:1'))).specs, twice([EMPTY, TOP]));
    });

    it('the context at or around a line that no spec holds', async () => {
      assert.deepEqual((await selected(at(12))).specs, twice([PUSH, GROWS]));
      assert.deepEqual((await selected(at(9))).specs, twice([EMPTY, PUSH, GROWS]));
    });

    it('a line in one file beside the whole of another', async () => {
      const { specs } = await selected(['a.spec.js:21', 'b.test.js'], []);
      assert.deepEqual(specs, [TOP, EMPTY, PUSH, GROWS, TOP]);
    });

    it('nothing, and then exits with code 2 and no report', async () => {
      for (const args of [['-n', 'queue'], ['-t', 'empty', '--no-isolate'], at(2)]) {
        const { code, stdout, stderr } = await specdox(args);
        assert.match(stderr, /No spec is selected by/);
        assert.deepEqual([code, stdout], [2, '']);
      }
    });
  },
);

describe('After a failure the command', () => {
  it('gives a command that runs just that spec again', async () => {
    const { specdox } = project({
      'a.spec.js': `import { context, specify, should } from 'specdox';
        context('Numbers', () => {
          specify('are fine', () => { should(1).equal(1); });
          specify.each([
            [1],
            [2],
          ])('%s is one', (n) => { should(n).equal(1); });
        });`,
    });
    const [, place] = /To run again:\n {2}specdox (.*)/.exec((await specdox()).stdout);
    for (const given of [place, 'a.spec.js:5']) {
      const { stdout } = await specdox([given, '-f', 'json']);
      assert.deepEqual(specsOf(stdout), ['Numbers 1 is one: passed', 'Numbers 2 is one: failed']);
    }
  });
});
