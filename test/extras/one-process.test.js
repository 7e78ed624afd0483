// Runs on every Node: from Node 22, node:test can load every file into one process.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { nodeMajor, project } from '../support/project.js';
import { moduleOf, read, TEST } from './inline/support.js';
import { prelude } from './terse/support.js';

const skip = nodeMajor < 22 && 'Node 20 has a process for each file';
const flags = [...TEST, `--${nodeMajor === 22 ? 'experimental-' : ''}test-isolation=none`];

describe('Inline specs in one process of node:test', () => {
  it(
    'run once if their module is named, and not for the spec files that import it',
    { skip },
    async () => {
      const user = `import { specify, should } from 'specdox'; import { one } from './lib.js';
      specify('uses it', () => should(one()).equal(1));`;
      const users = { 'a.spec.js': user, 'b.spec.js': user, 'z.spec.js': user };
      const { node } = project({
        ...users,
        'lib.js': moduleOf('one', 'untested(function spare() {});'),
      });
      const without = read(await node([...flags, ...Object.keys(users)]));
      const named = read(await node([...flags, ...Object.keys(users), 'lib.js']));
      assert.equal(without.summary, '3 specifications (3 requirements), 0 failures');
      assert.equal(named.summary, '5 specifications, 1 pending (4 requirements), 0 failures');
      assert.match(named.report, /^Untested:\n {2}spare \(lib\.js:5\)$/m);
    },
  );

  it('run if the search or a pattern finds their module', { skip }, async () => {
    const { node } = project({
      'test/one.js': moduleOf('one', `import '../two.js';`),
      'two.js': moduleOf('two'),
    });
    for (const patterns of [[], ['test/*.js']])
      assert.equal(read(await node([...flags, ...patterns])).outline, 'one\n- gives one');
  });
});

const fileOf = (name) => `${prelude} import './helper.js';
  S('name', () => '${name}');
  D('${name}', () => { Eq([S('name'), S('help')], ['${name}', 'help']); stop(); });
  D('after ${name}', () => T(0));`;
const twoFiles = () =>
  project({
    'a.spec.js': fileOf('a'),
    'b.spec.js': fileOf('b'),
    'helper.js': `${prelude} S('help', () => 'help');`,
  });
const BOTH_STOP = /\n4 specifications, 2 disabled \(2 requirements\), 0 failures\n$/;

describe('Terse files that share a process', () => {
  it('each have their own shared names and their own stop under node:test', { skip }, async () => {
    assert.match((await twoFiles().node([...flags, 'a.spec.js', 'b.spec.js'])).stdout, BOTH_STOP);
  });

  it('have them under specdox --no-isolate too', async () => {
    assert.match((await twoFiles().specdox(['--no-isolate', '-j', '1'])).stdout, BOTH_STOP);
  });
});
