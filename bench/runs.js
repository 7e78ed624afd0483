// Whole processes, timed from outside.
import { existsSync } from 'node:fs';
import { growth } from './growth.js';
import { suite, typedSuite } from './suite.js';
import { hasBaseline, median, programs, succeeded, workspace } from './workspace.js';

// GNU time gives the peak memory of the largest process in a run. Without it, that column is empty.
const hasGnuTime = process.platform === 'linux' && existsSync('/usr/bin/time');
const through = hasGnuTime ? ['/usr/bin/time', '--format=\n%M'] : [];

export const ROUNDS = Number(process.env.ROUNDS ?? 5);

/** Takes turns among the contenders, so that a slow spell of the machine falls on all of them. */
export function race(contenders, rounds) {
  const samples = contenders.map(() => []);
  // The first round only warms the caches.
  for (let round = 0; round <= rounds; round++) {
    contenders.forEach(({ node, args }, index) => {
      const start = performance.now();
      const { stderr } = succeeded(node(args, { through }));
      const megabytes = Number(stderr.trimEnd().split('\n').at(-1)) / 1024;
      if (round > 0) samples[index].push({ milliseconds: performance.now() - start, megabytes });
    });
  }
  return contenders.map(({ name }, index) => ({
    name,
    milliseconds: median(samples[index].map((sample) => sample.milliseconds)),
    megabytes: median(samples[index].map((sample) => sample.megabytes)),
  }));
}

export const table = (title, results) => [
  [title, 'ms', '× the first', 'peak MB'],
  ...results.map(({ name, milliseconds, megabytes }) => [
    name,
    milliseconds.toFixed(milliseconds < 100 ? 1 : 0),
    (milliseconds / results[0].milliseconds).toFixed(2),
    hasGnuTime ? megabytes.toFixed(0) : '',
  ]),
];

export function contender(name, sources, args, options) {
  const paths = Object.keys(sources).filter((path) => path.startsWith('test/'));
  const node = workspace(sources, options);
  return { name, node, args: args.flatMap((arg) => (arg === '*' ? paths : arg)) };
}

const { specdox, mocha, jest, vitest } = programs;
const MODULES = [specdox, '--isolate', 'modules'];
// vitest 5 needs Node 22.
const fromNode22 = (...contenders) =>
  Number.parseInt(process.versions.node) < 22 ? [] : contenders;

export function suites() {
  const of = (dialect) => suite(dialect, 40, 50);
  const ours = of('specdox');
  const contenders = [
    contender('mocha with chai', of('mocha'), [mocha]),
    contender('`specdox --no-isolate`', ours, [specdox, '--no-isolate']),
    contender('`specdox --isolate modules`', ours, MODULES),
    contender('`specdox`', ours, [specdox]),
    contender('jest', of('globals'), [jest], { type: 'commonjs' }),
    ...fromNode22(contender('vitest', of('vitest'), [vitest, 'run'])),
  ];
  return table('40 files of 50 specs', race(contenders, ROUNDS));
}

export function typescript() {
  const [ours, theirs] = [typedSuite('specdox'), typedSuite('vitest')];
  const contenders = [
    ...fromNode22(
      contender('`vitest --no-isolate`', theirs, [vitest, 'run', '--no-isolate']),
      contender('vitest', theirs, [vitest, 'run']),
      contender('`specdox --vitest`', theirs, [specdox, '--vitest']),
    ),
    contender('`specdox --isolate modules`', ours, MODULES),
    contender('`specdox`', ours, [specdox]),
  ];
  return table('40 TypeScript files of 20 specs', race(contenders, ROUNDS));
}

export function oneFile() {
  const contenders = [
    contender('mocha with chai', suite('mocha', 1, 50), [mocha]),
    contender('`specdox`', suite('specdox', 1, 50), [specdox]),
  ];
  return table('one file of 50 specs', race(contenders, 4 * ROUNDS + 1));
}

export function asReporter() {
  const contenders = ['node', 'specdox'].map((dialect) => {
    const flag = `--test-reporter=${dialect === 'node' ? 'spec' : dialect}`;
    return contender(`\`node --test ${flag}\``, suite(dialect, 40, 50), ['--test', flag, '*']);
  });
  return table('40 files of 50 specs', race(contenders, ROUNDS));
}

/** This checkout beside the release in BASELINE. */
export function releases() {
  if (!hasBaseline) return [['Set BASELINE to a built checkout of an earlier release.']];
  const [many, one] = [suite('specdox', 40, 50), suite('specdox', 1, 50)];
  const runs = [
    ['40 files', many, []],
    ['40 files, `--isolate modules`', many, ['--isolate', 'modules']],
    ['40 files, `--no-isolate`', many, ['--no-isolate']],
    ['40 files, `--mocha`', suite('mocha', 40, 50), ['--mocha']],
    ['one file', one, []],
    ['40 TypeScript files, with tsx installed', typedSuite('specdox'), [], { hasTsx: true }],
  ];
  const rows = runs.map(([name, files, args, options]) => {
    const pair = [
      contender(name, files, [programs.baseline, ...args], { ...options, isBaseline: true }),
      contender(name, files, [specdox, ...args], options),
    ];
    const [before, now] = race(pair, files === one ? 4 * ROUNDS + 1 : ROUNDS).map(
      (run) => run.milliseconds,
    );
    return [name, before.toFixed(0), now.toFixed(0), (now / before).toFixed(2)];
  });
  return [['run', 'ms before', 'ms now', 'ratio'], ...rows];
}

export function scaling() {
  const ofSuites = (args, ...sizes) =>
    race(
      sizes.map((size) => contender('', suite('specdox', ...size), args)),
      1,
    );
  const pairs = Object.entries({
    '2,000 specs in a file': ofSuites([specdox], [1, 2000], [1, 20_000]),
    '10 files': ofSuites([specdox], [10, 10], [100, 10]),
    '200 files, `--isolate modules`': ofSuites(MODULES, [200, 10], [2000, 10]),
    '40 files, `--no-isolate`': ofSuites([specdox, '--no-isolate'], [40, 50], [400, 50]),
  });
  const [head, ...rows] = growth(
    Object.fromEntries(pairs.map(([name, pair]) => [name, pair.map((run) => run.milliseconds)])),
  );
  const peaks = pairs.map(([, pair]) =>
    pair.map((run) => run.megabytes.toFixed(0)).join(', then '),
  );
  return [[...head, 'peak MB'], ...rows.map((row, index) => [...row, peaks[index]])];
}
