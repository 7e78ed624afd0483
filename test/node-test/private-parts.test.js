// Takes each private member of Node away in turn. To rename a member in Node is the same as to
// rename it in the code that uses it, so each run gets a copy of the build with one word changed.
import assert from 'node:assert/strict';
import { executionAsyncResource } from 'node:async_hooks';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { specsOf } from '../cli/support.js';
import { checkout, project } from '../support/project.js';

/** In the build, each source file follows a comment with its path. */
const DOOR = /^\/\/ src\/node-test\/[^]*?(?=^\/\/ src\/|^export \{|(?![^]))/gm;

const dist = join(checkout, 'dist');
const built = readdirSync(dist)
  .filter((name) => name.endsWith('.js'))
  .map((name) => [name, readFileSync(join(dist, name), 'utf8')]);
const door = built.flatMap(([, source]) => source.match(DOOR) ?? []).join('');

/** The members of node:test's own objects. Call it from the body of a suite. */
function membersOfNodeTest() {
  const suite = executionAsyncResource();
  after(() => {});
  const test = Object.getPrototypeOf(suite.root);
  const holders = [suite, suite.hooks.after[0], suite.root, suite.root.harness, test];
  return holders.flatMap((holder) => Object.getOwnPropertyNames(holder));
}

const FILES = {
  'a.spec.js': `import { after, before, describe, it } from 'node:test';
    import { context, setup, should, specify } from 'specdox';
    const served = [];
    describe('Plain', () => {
      setup((t) => { served.push(t.name); });
      specify('chosen, with its setup', (t) => should(served).include(t.name));
    });
    specify('chosen, without that setup', (t) => should(served).not.include(t.name));
    specify('chosen, with a plan', (t) => { t.plan?.(1); should(1).equal(1); });
    describe('Idle', () => {
      before(() => { throw new Error('ran'); });
      it('is left out', { plan: 1 }, () => { throw new Error('ran'); });
    });
    context('Together', () => {
      let arrive; const arrived = new Promise((resolve) => (arrive = resolve));
      specify.concurrent('chosen, waits', async () => should(await arrived).equal(1));
      specify.concurrent('chosen, arrives', () => { arrive(1); should(1).equal(1); });
    });
    after(() => should(served).have.length(1));`,
  'b.spec.cjs': `const { context, should, specify } = require('specdox');
    const { it } = require('node:test');
    it('chosen, is early', () => { if (!globalThis.hasLoaded) throw new Error('too early'); });
    specify.only('chosen, fails', () => should(1).equal(2));
    context('Broken', () => { throw new Error('no'); });
    if (process.env.NODE_TEST_CONTEXT) it('chosen, is stuck', () => new Promise(() => {}));
    globalThis.hasLoaded = true;`,
};
const OPTIONS = '--isolate=modules -j1 -n chosen --shuffle=1 --retry=1 -f json'.split(' ');

/** The verdicts of the command and of `node --test`, from a build with `member` renamed. */
async function verdictsWithout(member) {
  // async_hooks has a public function of that name.
  const end = member === 'createHook' ? '(?="|: \\[)' : '(?![\\w$])';
  const word = new RegExp(`(?<![\\w#$]|cannot )${member}${end}`, 'g');
  const copies = built.map(([name, source]) => [
    `node_modules/specdox/dist/${name}`,
    source.replace(DOOR, (part) => part.replace(word, `${member}Gone`)),
  ]);
  const manifest = readFileSync(join(checkout, 'package.json'));
  const { node, folder } = project(
    {
      ...FILES,
      ...Object.fromEntries(copies),
      'node_modules/specdox/package.json': manifest,
    },
    { linked: false },
  );
  symlinkSync(join(checkout, 'node_modules'), join(folder, 'node_modules/specdox/node_modules'));
  const verdicts = [];
  for (const args of [
    ['node_modules/specdox/dist/cli.js', ...OPTIONS],
    ['--test-reporter=specdox/json', 'b.spec.cjs'],
  ]) {
    const { code, stdout, stderr } = await node(args);
    if (code !== 0 && (stdout + stderr).includes(`cannot run on Node ${process.version}`))
      return 'refused';
    assert.match(stdout, /^\{/, stderr);
    verdicts.push({ code, totals: JSON.parse(stdout).totals, specs: specsOf(stdout).sort() });
  }
  return verdicts;
}

describe('Without any one private member of Node', { concurrency: 2 }, () => {
  const used = new Set(
    door.replace(/\/\/.*|\/\*[^]*?\*\//g, '').match(/(?<=[."])\w+|\w+(?=: \[)/g),
  );
  const members = [...used].filter((word) => /^_[a-z]/.test(word));
  members.push(...membersOfNodeTest().filter((word) => used.has(word)));
  // Those of Node's loader and pipes. One with a plain name, such as `resolve`, cannot be renamed alone.
  members.push(...door.match(/\b[a-z]+[A-Z]\w+(?=: \["function")/g));

  it('a run is still right, or says that specdox cannot run on this Node', async (t) => {
    const right = await verdictsWithout('nothing');
    assert.deepEqual(
      right[0].specs,
      [
        'Plain chosen, with its setup: passed',
        'chosen, without that setup: passed',
        'chosen, with a plan: passed',
        'Together chosen, waits: passed',
        'Together chosen, arrives: passed',
        'chosen, is early: passed',
        'chosen, fails: failed',
        'chosen, is stuck: error',
      ].sort(),
    );
    // `signal` is also the name of public members, which the copy would lose.
    const waiting = [...new Set(members)].filter((word) => !/^(constructor|signal)$/.test(word));
    const count = waiting.length;
    const refused = [];
    const wrong = {};
    const work = async () => {
      for (let member; (member = waiting.pop());) {
        const verdicts = await verdictsWithout(member).catch(String);
        if (verdicts === 'refused') refused.push(member);
        else if (JSON.stringify(verdicts) !== JSON.stringify(right)) wrong[member] = verdicts;
      }
    };
    await Promise.all([work(), work()]);
    assert.deepEqual(wrong, {});
    for (const member of ['_exiting', 'postRun', 'teardown']) assert.ok(refused.includes(member));
    t.diagnostic(`Of ${count} members, ${refused.length} are needed.`);
  });
});
