import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { tsImport } from 'tsx/esm/api';
import { parse } from 'yaml';
import { file, spec, tree } from '../report/trees.js';
import { blocksOf } from '../support/doc-blocks.js';
import { checkout, project, start } from '../support/project.js';
import { filesOf, passing } from './support.js';

const { balance, shardOf } = await tsImport('../../src/cli/shards.ts', import.meta.url);

const timingsOf = (durations) =>
  JSON.stringify(
    tree(Object.entries(durations).map(([path, duration]) => ({ ...file(path, []), duration }))),
  );

/** The shortest that the longest of four parts can be, by trying every split that could be better. */
function bestPossible(durations) {
  const [sorted, loads] = [durations.toSorted((a, b) => b - a), [0, 0, 0, 0]];
  let best = Infinity;
  (function place(at) {
    if (at === sorted.length) return void (best = Math.min(best, Math.max(...loads)));
    for (const [part, load] of loads.entries()) {
      if (loads.indexOf(load) < part || load + sorted[at] >= best) continue;
      loads[part] += sorted[at];
      place(at + 1);
      loads[part] = load;
    }
  })(0);
  return best;
}

function longestOfFour(durations) {
  const loads = [0, 0, 0, 0];
  for (const [at, part] of balance(durations, 4).entries()) loads[part] += durations[at];
  return Math.max(...loads);
}

describe('The split by --timings', () => {
  it('gives every file to exactly one shard, whichever files are new or gone', () => {
    const { folder, write } = project();
    const name = fc.nat(30).map((number) => `${number}.spec.js`);
    const options = { formats: [], names: [], contexts: [], tags: [], nodeOptions: [] };
    const property = fc.property(
      fc.uniqueArray(name, { maxLength: 20 }),
      fc.dictionary(name, fc.double({ min: 0, max: 1e6, noNaN: true })),
      fc.integer({ min: 1, max: 5 }),
      (names, durations, total) => {
        write('timings.json', timingsOf(durations));
        const files = names.map((each) => resolve(each));
        const specFiles = files.map((each) => ({ file: each, project: options }));
        const shards = Array.from({ length: total }, (_, at) =>
          shardOf(
            { files, specFiles, lines: {} },
            { ...options, shard: { index: at + 1, total }, timings: join(folder, 'timings.json') },
          ),
        );
        assert.deepEqual(shards.flatMap((shard) => shard.files).sort(), files.toSorted());
        assert.equal(new Set(shards.map(({ stored }) => stored.split)).size, 1);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('keeps the longest of four shards within 1.15 times the best possible', () => {
    const between = (min, max) =>
      fc.array(fc.integer({ min, max }), { minLength: 5, maxLength: 12 });
    const property = fc.property(
      fc.oneof(between(1, 10_000), between(4, 9), between(30, 70)),
      (each) => {
        assert.ok(longestOfFour(each) <= 1.15 * bestPossible(each));
      },
    );
    // Putting the longest first, and no more, gives 1.25 and 1.2 times the best on these examples.
    fc.assert(property, {
      seed: 1,
      numRuns: 1000,
      examples: [[[7, 7, 6, 6, 5, 5, 4, 4, 4]], [[98, 63, 57, 52, 46, 41, 35, 33, 5, 4, 1]]],
    });
  });

  it('is even for many files', () => {
    const durations = fc.sample(fc.integer({ min: 50, max: 9000 }), { seed: 1, numRuns: 20_000 });
    assert.ok(longestOfFour(durations) < (1.001 * durations.reduce((a, b) => a + b)) / 4);
  });
});

describe('A shard with --timings', { concurrency: 2 }, () => {
  const { specdox, read, write } = project({
    ...Object.fromEntries([...'abcd'].map((name) => [`${name}.spec.js`, passing(name)])),
    'timings.json': timingsOf({ 'a.spec.js': 900, 'b.spec.js': 10, 'c.spec.js': 20, 'gone.js': 5 }),
  });
  const shard = (index, timings, output) =>
    specdox(['--no-isolate', `--shard=${index}/2`, `--timings=${timings}`, `-fjson=${output}`]);

  it('runs its part, and merges only with shards that split the files alike', async () => {
    await shard(1, 'timings.json', '1.json');
    await shard(2, 'timings.json', '2.json');
    assert.deepEqual(filesOf(read('1.json')), ['a.spec.js']);
    assert.equal((await specdox(['merge', '1.json', '2.json', '-fjson=next.json'])).code, 0);
    const durations = JSON.parse(read('next.json')).files.map(({ duration }) => duration > 0);
    assert.deepEqual(durations, [true, true, true, true]);

    const { code, stdout } = await shard(2, 'absent.json', 'other.json');
    assert.deepEqual([code, filesOf(read('other.json'))], [0, ['b.spec.js', 'd.spec.js']]);
    assert.match(stdout, /--timings found no durations for these files in absent\.json/);
    const merged = await specdox(['merge', '1.json', 'other.json']);
    assert.match(
      merged.stderr,
      /other\.json is from another run .* split the files in another way/,
    );
    assert.equal(merged.code, 2);
  });

  it('takes the durations of the specs from a report of 0.2, which it may also replace', async () => {
    const lasting = (path, duration) => file(path, [spec('runs', { duration })]);
    const files = [...'abcd'].map((name) => lasting(`${name}.spec.js`, name === 'd' ? 900 : 1));
    write('old.json', JSON.stringify(tree(files)));
    await shard(1, 'old.json', 'old.json');
    assert.deepEqual(filesOf(read('old.json')), ['d.spec.js']);
  });

  it('refuses a damaged file', async () => {
    write('cut.json', read('timings.json').slice(0, 100));
    const { code, stderr } = await shard(1, 'cut.json', 'none.json');
    assert.match(stderr, /^specdox: --timings: cut\.json is cut short or damaged/);
    assert.equal(code, 2);
  });
});

describe('The workflows in the manual', { concurrency: 2 }, () => {
  const page = readFileSync(join(checkout, 'docs/ci.md'), 'utf8');
  const [github, gitlab] = blocksOf(page).flatMap(({ language, text }) =>
    language === 'yaml' ? parse(text) : [],
  );
  const commands = {
    GitHub: ['shard', 'report'].map((job) => github.jobs[job].steps.findLast(({ run }) => run).run),
    GitLab: ['shard', 'report'].map((job) => gitlab[job].script.at(-1)),
  };
  for (const [service, [shard, report]] of Object.entries(commands)) {
    it(`have commands for ${service} that give the timings for the next run`, async () => {
      const { folder, read } = project({
        'one.js': 'export default 1;',
        'a.spec.js': `${passing('a')} import './one.js';`,
      });
      const run = async (command, index) => {
        const env = { CI_NODE_INDEX: index, CI_NODE_TOTAL: '4', GITHUB_STEP_SUMMARY: 'summary.md' };
        const script = command
          .replace('npx specdox', `"${process.execPath}" "${checkout}dist/cli.js"`)
          .replace('${{ matrix.shard }}', index)
          .replace('shard.json', `shards/shard-${index}/shard.json`);
        const { code, stdout, stderr } = await start('sh', ['-c', script], { cwd: folder, env })
          .done;
        assert.equal(code, 0, stdout + stderr);
        return stdout;
      };
      for (const index of '1234') await run(shard, index);
      assert.match(await run(report), new RegExp(gitlab.report.coverage.slice(1, -1)));
      assert.ok(JSON.parse(read('timings.json')).files[0].duration > 0);
    });
  }
});
