import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { printedIn, specsOf } from './support.js';

const MODES = ['process', 'modules', 'none'].map((mode) => `--isolate=${mode}`);

const files = {
  'a.spec.js': `import { afterAll, around, beforeAll, context, setup, should, specify } from 'specdox';
import * as node from 'node:test';
const say = (text) => () => should(console.log(text)).be(undefined);
beforeAll(say('top')); afterAll(say('end'));
context('Store', { tags: ['DB'] }, () => {
  around((run) => run());
  specify('saves', { tags: ['slow', 'two words'] }, say('saves'));
  specify('loads', say('loads'));
  specify.skip('drops', say('drops'));
  specify('grows');
});
node.describe('Plain', { tags: ['s' + 'moke'] }, () => {
  setup(say('setup'));
  specify('inside', say('inside'));
});`,
  'b.test.js': `import { after, before, beforeEach, it } from 'node:test';
before(() => console.log('before')); beforeEach(() => {}); after(() => console.log('after'));
it('plain and slow', { tags: ['slow'], plan: 1 }, (t) => t.assert.ok(!console.log('plain')));
it('has a\\nbreak', () => {});`,
};

describe('--tag', { concurrency: 2 }, () => {
  const { specdox } = project(files);
  async function chosen(...args) {
    const { stdout, stderr, code } = await specdox([...args, '-f', 'json']);
    assert.equal(code, 0, stdout + stderr);
    return { specs: specsOf(stdout), printed: printedIn(stdout) };
  }

  for (const mode of MODES) {
    it(`chooses specs and plain tests with ${mode}`, async () => {
      const { specs, printed } = await chosen('--tag', 'slow', mode);
      assert.deepEqual(specs, ['Store saves: passed', 'plain and slow: passed']);
      assert.deepEqual(printed, ['top', 'saves', 'end', 'before', 'plain', 'after']);
    });
  }

  it('wants all that are given, in any case, and takes those of the contexts', async () => {
    const { specs } = await chosen('--tag=db', '--tag=!Two Words', '-n', '/s$/', '--no-isolate');
    assert.deepEqual(specs, [
      'Store loads: passed',
      'Store drops: disabled',
      'Store grows: pending',
    ]);
  });

  it('finds a computed tag on a plain describe', async () => {
    const { specs } = await chosen('--tag=smoke', '--no-isolate');
    assert.deepEqual(specs, ['Plain inside: passed']);
  });

  it('may leave out a tag that only other files have', async () => {
    const { specs } = await chosen('b.test.js', '--tag=!db');
    assert.equal(specs.length, 2);
  });

  it('refuses a tag that no spec has, before anything runs', async () => {
    for (const [args, message] of [
      [['b.test.js', '--tag=!slwo'], /no spec has the tag slwo\. Did you mean slow\?/],
      [['--tag=browser'], /The tags are db, slow, smoke, two words\./],
    ]) {
      const { stdout, stderr, code } = await specdox([...args, '--no-isolate']);
      assert.match(stderr, message);
      assert.deepEqual([stdout, code], ['', 2]);
    }
  });

  it('refuses tags that no spec has together', async () => {
    const { stderr, code } = await specdox(['--tag=slow', '--tag=!slow', '--no-isolate']);
    assert.match(stderr, /No spec is selected by --tag slow --tag !slow/);
    assert.equal(code, 2);
  });
});

describe('--list', { concurrency: 2 }, () => {
  const traced = Object.entries(files).map(([name, source]) => [
    name,
    `import fs from 'node:fs'; console.log = () => fs.writeFileSync('ran', ''); ${source}`,
  ]);
  const { specdox, folder } = project({
    ...Object.fromEntries(traced),
    'setup.js': `import fs from 'node:fs'; export const globalSetup = () => fs.writeFileSync('ran', '');`,
    'specdox.config.js': `export default { globalSetup: './setup.js', format: ['junit=ran'] };`,
    'broken.js': `import { specify } from 'specdox';\nspecify('listed', () => {});\nnull.name;`,
  });

  for (const mode of MODES) {
    it(`prints each spec at its place, and runs nothing, with ${mode}`, async () => {
      const { stdout, stderr, code } = await specdox(['--list', mode]);
      assert.deepEqual(stdout.split('\n'), [
        'a.spec.js:7  Store > saves #DB #slow #two words',
        'a.spec.js:8  Store > loads #DB',
        'a.spec.js:9  Store > drops (disabled) #DB',
        'a.spec.js:10  Store > grows (pending) #DB',
        'a.spec.js:14  Plain > inside #smoke',
        'b.test.js:3  plain and slow #slow',
        'b.test.js:4  has a\\nbreak',
        '',
      ]);
      assert.deepEqual([stderr, code, existsSync(join(folder, 'ran'))], ['', 0, false]);
    });
  }

  it('prints JSON, and obeys the filters', async () => {
    const { stdout } = await specdox(['--list', '-f', 'json', 'a.spec.js:8']);
    const place = { file: 'a.spec.js', line: 8, column: 3 };
    assert.deepEqual(JSON.parse(stdout), {
      version: 1,
      ok: true,
      specs: [{ file: 'a.spec.js', contexts: ['Store'], title: 'loads', place, tags: ['DB'] }],
      errors: [],
    });
  });

  it('fails if a file does not load', async () => {
    const { stdout, stderr, code } = await specdox(['--list', '-f', 'json', 'broken.js']);
    const { ok, errors } = JSON.parse(stdout);
    assert.deepEqual(
      [ok, errors[0].file, errors[0].problems[0].place.line],
      [false, 'broken.js', 3],
    );
    assert.match(stderr, /TypeError in broken\.js/);
    assert.equal(code, 1);
  });

  it('refuses what it cannot obey', async () => {
    for (const [flag, message] of [
      ['--format=junit', /not junit/],
      ['--coverage', /cannot be combined with --coverage/],
    ]) {
      const { stderr, code } = await specdox(['--list', flag]);
      assert.match(stderr, message);
      assert.equal(code, 2);
    }
  });
});

describe('--repeat', async () => {
  const { specdox, read } = project({
    'a.spec.js': `import { afterAll, beforeAll, context, setup, should, specify } from 'specdox';
      import * as node from 'node:test';
      const runs = {};
      const count = (name) => (runs[name] = (runs[name] ?? 0) + 1);
      beforeAll(() => count('beforeAll'));
      afterAll(() => console.log(JSON.stringify(runs)));
      context('c', { timeout: 60000 }, () => {
        setup((t) => t.name === 'steady' && count('setup'));
        specify('steady', () => { count('steady'); should('same').matchSnapshot(); });
      });
      specify('third', () => should(count('third')).not.equal(3));
      specify('cleans up', (t) => { t.after(() => should(count('after')).equal(1)); });
      specify('retried', { retry: 1 }, () => should(count('retried')).not.equal(1));
      specify('meant', { expectFailure: true }, () => should(count('meant')).equal(2));
      specify('skips', (t) => { count('skips'); t.skip(); });
      specify('hangs', { timeout: 1500 }, () => count('hangs') === 2 ? new Promise(() => {}) : should(1).equal(1));
      specify('nests', async (t) => { await t.test('sub', (own) => own.test('deep', () => should(count('deep')).be.above(0))); await t.test('later', { todo: true }); });
      specify('holds', (t) => t.test('failing sub', () => should(count('sub')).equal(1)));
      node.it('plain', () => { count('plain'); });`,
  });
  const { stdout, code } = await specdox(['--repeat=4', '--shuffle=1', '-f', 'json']);
  const report = JSON.parse(stdout);
  const all = (result) => (result.children ? result.children.flatMap(all) : [result]);
  const specs = Object.fromEntries(all(report.files[0]).map((spec) => [spec.title, spec]));

  it('runs each spec with its setups until a round fails', () => {
    assert.deepEqual(JSON.parse(printedIn(stdout)[0]), {
      ...{ beforeAll: 1, setup: 4, steady: 4, third: 3, after: 2 },
      ...{ retried: 5, meant: 2, skips: 1, hangs: 2, plain: 1, deep: 4, sub: 2 },
    });
    assert.equal(code, 1);
  });

  it('says which round failed', () => {
    const rounds = ['third', 'cleans up', 'meant', 'hangs', 'failing sub'].map(
      (title) => specs[title].problems[0].during,
    );
    assert.deepEqual(rounds, [
      'round 3/4',
      'after in round 2/4',
      'round 2/4',
      'round 2/4',
      'round 2/4',
    ]);
  });

  it('counts a spec, its checks and its snapshots once, and keeps a flaky round', () => {
    assert.deepEqual([report.totals.specifications, specs.steady.requirements], [14, 1]);
    assert.equal(read('__snapshots__/a.spec.js.snap').match(/same/g).length, 1);
    assert.equal(specs.retried.flaky.tries, 2);
  });

  it('says that it leaves plain tests alone', () => {
    assert.match(report.notices.join('\n'), /--repeat does not act on plain node:test tests/);
  });
});
