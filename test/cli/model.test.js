// Generates small projects and sets of options, runs the real command, and compares what it reports
// with a model. SPECDOX_MODEL_RUNS and SPECDOX_MODEL_SEED give more cases, or others.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { it } from 'node:test';
import fc from 'fast-check';
import { project } from '../support/project.js';
import { filesOf, specFile } from './support.js';

const BODIES = {
  pass: 'should(1).equal(1)',
  fail: 'should(1).equal(2)',
  throw: "await 0; throw new RangeError('no')",
  flaky: (title) => `should((tries[${title}] = (tries[${title}] ?? 0) + 1)).equal(2)`,
  skip: 't.skip()',
  todo: 't.todo(); should(1).equal(2)',
  exit: 'process.exit(0)',
};

const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([name, count]) => Array(count).fill(name)));
const sometimes = (value) => fc.constantFrom(undefined, undefined, value);

const spec = fc.record({
  kind: weighted({ pass: 22, fail: 1, throw: 1, flaky: 2, skip: 2, todo: 2, exit: 1 }),
  isChosen: fc.boolean(),
});
const contextOf = (child) =>
  fc.record({
    broken: weighted({ none: 16, beforeAll: 1, afterAll: 1, setup: 1, teardown: 1 }),
    children: fc.array(child, { minLength: 1, maxLength: 3 }),
  });
const file = contextOf(fc.oneof(spec, contextOf(fc.oneof(spec, spec, contextOf(spec)))));

const options = fc.record({
  isolate: fc.constantFrom('process', 'modules', 'none'),
  jobs: fc.constantFrom(1, 2),
  bail: sometimes(true),
  filter: sometimes(true),
  retry: sometimes(1),
  shuffle: sometimes(7),
  then: fc.constantFrom(undefined, undefined, 'merge', 'failed', 'changed'),
});

function sourceOf({ broken, children }, path) {
  const hook = broken === 'none' ? '' : `${broken}(() => { throw new RangeError('hook'); });\n`;
  const parts = children.map((child, index) => {
    const title = JSON.stringify(`${path}.${index}${child.isChosen ? ' chosen' : ''}`);
    if (child.children)
      return `context(${title}, () => {\n${sourceOf(child, `${path}.${index}`)}});\n`;
    const body = BODIES[child.kind];
    return `specify(${title}, async (t) => { ${typeof body === 'string' ? body : body(title)}; });\n`;
  });
  return hook + parts.join('');
}

const hasChosen = (node) => (node.children ? node.children.some(hasChosen) : node.isChosen);

function outcomeOf({ kind }, hooks, { retry, isolate }) {
  if (hooks.includes('setup')) return 'errors';
  if (kind === 'exit' && isolate !== 'none') return 'exit';
  if (kind === 'todo') return 'pending';
  const isBroken = hooks.includes('teardown');
  if (kind === 'fail' || (kind === 'flaky' && !retry)) return 'failures';
  if (kind === 'throw' || kind === 'exit' || isBroken) return 'errors';
  return kind === 'skip' ? 'disabled' : 'passed';
}

/** What a file gives, in order: a key of the totals for each spec and each failed hook. */
function outcomesOf(node, given, hooks = []) {
  if (given.filter && !hasChosen(node)) return [];
  if (!node.children) return hooks.includes('beforeAll') ? [] : [outcomeOf(node, hooks, given)];
  if (hooks.includes('beforeAll')) return [];
  const inner = node.children.flatMap((child) => outcomesOf(child, given, [...hooks, node.broken]));
  return node.broken.endsWith('All') ? [...inner, 'errors'] : inner;
}

const isBad = (outcome) => ['failures', 'errors', 'exit'].includes(outcome);
const count = (outcomes, key) => outcomes.filter((outcome) => outcome === key).length;
const upTo = (list, isLast) => list.slice(0, list.findIndex(isLast) + 1 || undefined);

function argumentsFor({ isolate, jobs, bail, filter, retry, shuffle }) {
  return [
    ...[`--isolate=${isolate}`, `--jobs=${jobs}`],
    ...[bail && '--bail', filter && '--name=chosen', retry && `--retry=${retry}`],
    shuffle && `--shuffle=${shuffle}`,
  ].filter(Boolean);
}

const FORMATS = ['json', 'junit', 'markdown', 'html'].flatMap((name) => [
  '-f',
  `${name}=out.${name}`,
]);

function checkFormatsAgree({ code, stdout }, read) {
  const { ok, totals } = JSON.parse(read('out.json'));
  assert.equal(ok, code === 0);
  const summary = new RegExp(
    `${totals.specifications} specifications?\\b.* ${totals.failures} failure`,
  );
  for (const text of [stdout, read('out.markdown')]) assert.match(text, summary);
  const tags = (name) => read('out.junit').split(new RegExp(`<${name}[ >]`)).length - 1;
  assert.equal(tags('failure') + tags('error'), totals.failures + totals.errors);
  assert.match(/<title>.*<\/title>/.exec(read('out.html'))[0], ok ? /pass/i : /fail/i);
  const figure = (word) =>
    Number(
      new RegExp(`<li data-status="[^"]+"><b>(\\d+)</b> ${word}s?</li>`).exec(
        read('out.html'),
      )?.[1] ?? 0,
    );
  assert.deepEqual(
    [
      figure('passed') + figure('flaky'),
      ...['failed', 'error', 'disabled', 'pending', 'not run', 'flaky'].map(figure),
    ],
    ['passed', 'failures', 'errors', 'disabled', 'pending', 'notRun', 'flaky'].map(
      (key) => totals[key] ?? 0,
    ),
  );
  return totals;
}

/** Breaks the module of one file, whatever the last run has left in the cache. */
async function checkChanged({ folder, write, specdox }, args, index) {
  write('.gitignore', 'node_modules');
  const git = (...words) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...words], {
      cwd: folder,
    });
  for (const words of [
    ['init', '-q'],
    ['add', '.'],
    ['commit', '-qm', 'a'],
  ])
    git(...words);
  write(`lib${index}.js`, "throw new Error('broken since');");
  const { code, stdout } = await specdox([...args, '--changed', '--no-bail', '-f', 'failures']);
  assert.match(stdout, /broken since/);
  assert.equal(code, 1);
}

async function check(files, given) {
  const names = files.map((_, index) => `${index}.spec.js`);
  const sources = files.map((each, at) => [
    names[at],
    specFile(`import './lib${at}.js'; const tries = {};\n${sourceOf(each, at)}`),
  ]);
  const libraries = files.map((_, at) => [`lib${at}.js`, '']);
  const own = project(Object.fromEntries([...sources, ...libraries]));
  const { specdox, read } = own;
  const args = argumentsFor(given);
  let run;
  if (given.then === 'merge') {
    for (const shard of [1, 2])
      await specdox([...args, `--shard=${shard}/2`, '-f', `json=${shard}.json`]);
    run = await specdox(['merge', '1.json', '2.json', ...FORMATS]);
  } else run = await specdox([...args, ...FORMATS]);

  const byFile = files.map((each) =>
    upTo(outcomesOf(each, given), (outcome) => outcome === 'exit'),
  );
  const all = byFile.flat();
  assert.equal(run.code, all.length === 0 ? 2 : Number(all.some(isBad)), run.stdout + run.stderr);
  if (all.length === 0) return;
  const totals = checkFormatsAgree(run, read);

  // Where a run stops short, what has run by then depends on the order.
  const isCut = all.includes('exit') || (given.bail && all.some(isBad));
  if (!isCut) {
    for (const key of ['passed', 'failures', 'errors', 'disabled', 'pending']) {
      assert.equal(totals[key], count(all, key), `${key}\n${run.stdout}`);
    }
  } else if (!given.shuffle && !(given.bail && (given.jobs > 1 || given.then === 'merge'))) {
    assert.equal(totals.passed, count(given.bail ? upTo(all, isBad) : all, 'passed'), run.stdout);
  }

  if (given.then === 'changed') await checkChanged(own, args, files.length - 1);
  if (given.then !== 'failed') return;
  const again = await specdox([...args, '--failed', '-f', 'json']);
  assert.equal(again.code, run.code, again.stdout + again.stderr);
  const failed = names.filter((_, index) => byFile[index].some(isBad));
  if (!given.bail)
    assert.deepEqual(
      filesOf(again.stdout)
        .filter((name) => failed.includes(name))
        .sort(),
      failed,
    );
}

it('The exit code and the counts of each format are those of a model of the run', () =>
  fc.assert(fc.asyncProperty(fc.array(file, { minLength: 1, maxLength: 3 }), options, check), {
    seed: Number(process.env.SPECDOX_MODEL_SEED ?? 1),
    numRuns: Number(process.env.SPECDOX_MODEL_RUNS ?? 25),
    // To shrink a case would start hundreds of processes, and the cases are small.
    endOnFailure: true,
  }));
