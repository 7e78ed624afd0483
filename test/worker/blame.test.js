// Runs on every Node: what Node says of an error, and node:test of a test, differs between releases.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { specFile, specsOf } from '../cli/support.js';
import { nodeMajor, project } from '../support/project.js';

const JSON_FORMAT = ['-f', 'json'];
const SLEEP = "import { setTimeout as sleep } from 'node:timers/promises';";

const within = (parent) => (parent.children ?? []).flatMap((child) => [child, ...within(child)]);
const resultsOf = (json, type) =>
  JSON.parse(json)
    .files.flatMap(within)
    .filter((each) => each.type === type);

/** Each problem outside a spec as `Name at file:line: the marked line of its source`. */
const incidentsOf = (json) =>
  resultsOf(json, 'incident')
    .flatMap(({ problems }) => problems)
    .map(({ name, place, source }) => {
      const line = source?.lines[place.line - source.firstLine].trim();
      return `${name} at ${place?.file}:${place?.line}: ${line}`;
    });

describe('An error outside any spec', { concurrency: 2 }, () => {
  const broken = {
    'a.spec.js': "import 'specdox';\nJSON.parse('{');",
    'b.spec.js': "import 'specdox';\nimport './absent.js';",
    'c.spec.js': "import 'specdox';\nimport './broken.json' with { type: 'json' };",
    'd.spec.js': "import 'specdox';\nconst total = ;",
    'e.spec.ts': "import 'specdox';\nconst total: number = ;",
    'f.spec.cjs': "require('node:test').it('is first', () => {});\nnull.length;",
    'g.spec.js': "import { it } from 'node:test'; it('is first', () => {});\nnew Array(-1);",
    'h.spec.js': "import 'specdox';\nawait new Promise(async () => await 1);",
    'broken.json': '{\n  "a": ,\n}',
  };

  for (const isolate of ['process', 'modules', 'none']) {
    it(`has its kind, place and source if a file does not load, under --isolate ${isolate}`, async () => {
      const { code, stdout } = await project(broken).specdox([
        '--isolate',
        isolate,
        ...JSON_FORMAT,
      ]);
      assert.deepEqual(incidentsOf(stdout), [
        "SyntaxError at a.spec.js:2: JSON.parse('{');",
        "Error at b.spec.js:2: import './absent.js';",
        'SyntaxError at broken.json:2: "a": ,',
        'SyntaxError at d.spec.js:2: const total = ;',
        'SyntaxError at e.spec.ts:2: const total: number = ;',
        'TypeError at f.spec.cjs:2: null.length;',
        'RangeError at g.spec.js:2: new Array(-1);',
        'Error at h.spec.js:2: await new Promise(async () => await 1);',
      ]);
      assert.deepEqual([code, JSON.parse(stdout).totals.errors], [1, 8]);
      assert.doesNotMatch(stdout, /process\.exit/);
    });
  }

  it('has them under node --test too, where Node tells of it in prose', async () => {
    const canStrip = Boolean(process.features.typescript);
    const files = ['a.spec.js', 'd.spec.js', ...(canStrip ? ['e.spec.ts'] : [])];
    const run = await project(broken).node(['--test', '--test-reporter=specdox/json', ...files]);
    const expected = [
      "SyntaxError at a.spec.js:2: JSON.parse('{');",
      'SyntaxError at d.spec.js:2: const total = ;',
      'SyntaxError at e.spec.ts:2: const total: number = ;',
    ];
    assert.deepEqual(incidentsOf(run.stdout), expected.slice(0, files.length));
  });

  it('has the line that threw, if it comes after its test or from a plain script', async () => {
    const { specdox } = project({
      'a.test.js': `import { after, it } from 'node:test';
        const ended = new Promise((resolve) => after(resolve));
        it('is hasty', () => { ended.then(() => setImmediate(() => {
          throw new TypeError('too late');
        })); });`,
      'b.test.js': "setTimeout(() => {\nthrow new RangeError('no');\n});",
    });
    const { code, stdout, stderr } = await specdox([...JSON_FORMAT, '-f', 'tap=stderr']);
    assert.deepEqual(incidentsOf(stdout), [
      "TypeError at a.test.js:4: throw new TypeError('too late');",
      "RangeError at b.test.js:2: throw new RangeError('no');",
    ]);
    assert.deepEqual([code, resultsOf(stdout, 'incident')[0].titles], [1, ['is hasty']]);
    assert.match(
      stderr,
      /# Uncaught TypeError after "is hasty" had ended: too late at .*a\.test\.js:4/,
    );
    assert.match(stderr, /not ok \d - .*b\.test[^]*error: 'no'[^]*name: 'RangeError'/);
  });

  it('is a refusal that points to -r, if a module that Node preloads defines a hook', async () => {
    const { specdox } = project({
      'hooks.js': specFile('beforeAll(() => {}); setup(() => {});'),
      'a.spec.js': specFile("specify('passes', () => should(1).equal(1));"),
    });
    const { code, stdout } = await specdox(['--node-option=--import=./hooks.js']);
    assert.match(stdout, /defines a test or hook before specdox has started.* -r [^]*1 error\n$/);
    assert.equal(code, 1);
  });
});

describe('Of specs that run at the same time', { concurrency: 2 }, () => {
  it('the one that blocks is killed and named, whatever limit the other has', async () => {
    const pair = (options) =>
      specFile(`${SLEEP} context('Two', { concurrency: true }, () => {
        let begin; const begun = new Promise((resolve) => (begin = resolve));
        specify('loops', { timeout: 1000 }, async () => { await begun; for (;;); });
        specify('only waits', ${options}, () => { begin(); return sleep(1e6); });
      });`);
    const { specdox } = project({ 'a.spec.js': pair('{}'), 'b.spec.js': pair('{ timeout: 1e5 }') });
    const { code, stdout } = await specdox(['-j', '2', ...JSON_FORMAT]);
    assert.deepEqual(
      incidentsOf(stdout).map((line) => line.slice(0, 39)),
      ['a', 'b'].map((name) => `Timeout at ${name}.spec.js:3: specify('loops'`),
    );
    assert.equal(code, 1);
  });

  it('each has its own output, and a spec alone has that of its hooks and their servers', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`${SLEEP} console.log('top');
        context('Two', { concurrency: true }, () => {
          for (const name of ['one', 'two'])
            specify(name, async () => { console.log(name); await sleep(1); console.error(name); });
        });`),
      'b.test.js': `import { before, beforeEach, it } from 'node:test';
        let serve;
        before(() => { console.log('before'); new Promise((on) => (serve = on)).then(() => console.log('served')); });
        beforeEach(() => console.log('each'));
        it('three', async () => { serve(); await new Promise(setImmediate); });`,
    });
    const { files } = JSON.parse((await specdox(JSON_FORMAT)).stdout);
    const printed = files.map(within).flatMap((results) =>
      results
        .filter(({ type }) => type === 'output')
        .map(({ text, spec }) => {
          const owner = spec && results.find(({ id }) => id === spec).title;
          return `${owner}: ${text.trim()}`;
        }),
    );
    assert.deepEqual(printed.toSorted(), [
      ...['one: one', 'one: one', 'three: each', 'three: served', 'two: two', 'two: two'],
      ...['undefined: before', 'undefined: top'],
    ]);
  });
});

describe('Under the command, a plain test', { concurrency: 2 }, () => {
  it("keeps a note that reads like the runner's count, and is said not to be retried", async () => {
    const { specdox } = project({
      'a.test.js': `import { it } from 'node:test';
        it('notes', (t) => { t.diagnostic('skipped 3'); t.diagnostic('pass 1'); });
        it('fails', () => { throw new Error('no'); });`,
      'b.spec.js': specFile("specify('fails', () => should(1).equal(2));"),
    });
    const run = (file) => specdox(['--retry', '2', file, ...JSON_FORMAT]);
    const [plain, spec] = await Promise.all(['a.test.js', 'b.spec.js'].map(run));
    assert.deepEqual(resultsOf(plain.stdout, 'spec')[0].notes, ['skipped 3', 'pass 1']);
    assert.match(plain.stdout, /Only specs are retried/);
    assert.deepEqual(specsOf(spec.stdout), ['fails: failed']);
    assert.doesNotMatch(spec.stdout, /Only specs are retried/);
  });

  it("has node:test's snapshots, with no warning", { skip: nodeMajor < 22 }, async () => {
    const { specdox, read } = project({
      'a.test.js': "import { it } from 'node:test'; it('s', (t) => t.assert.snapshot('stored'));",
    });
    const { code, stdout, stderr } = await specdox(['-u']);
    assert.deepEqual([code, stderr, /experimental/i.test(stdout)], [0, '', false]);
    assert.match(read('a.test.js.snapshot'), /"stored"/);
  });
});
