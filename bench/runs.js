// Whole processes, timed from outside.
import { existsSync } from 'node:fs';
import { growth } from './growth.js';
import { suite } from './suite.js';
import { median, programs, succeeded, workspace } from './workspace.js';

// GNU time gives the peak memory of the largest process in a run. Without it, that column is empty.
const hasGnuTime = process.platform === 'linux' && existsSync('/usr/bin/time');
const through = hasGnuTime ? ['/usr/bin/time', '--format=\n%M'] : [];

/** Takes turns among the contenders, so that a slow spell of the machine falls on all of them. */
function race(contenders, rounds) {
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

const table = (title, results) => [
  [title, 'ms', '× the first', 'peak MB'],
  ...results.map(({ name, milliseconds, megabytes }) => [
    name,
    milliseconds.toFixed(milliseconds < 100 ? 1 : 0),
    (milliseconds / results[0].milliseconds).toFixed(2),
    hasGnuTime ? megabytes.toFixed(0) : '',
  ]),
];

export function importing() {
  const plain = `import 'node:test'; import 'node:assert';`;
  const node = workspace({
    'plain.js': plain,
    'ours.js': `import 'specdox';`,
    'both.js': `${plain} import 'specdox';`,
  });
  const contenders = [
    { name: 'node:test and node:assert', node, args: ['plain.js'] },
    { name: 'specdox', node, args: ['ours.js'] },
    { name: 'all three', node, args: ['both.js'] },
  ];
  return table('a process that imports', race(contenders, 61));
}

function contender(name, dialect, args, { files = 40, specs = 50, type } = {}) {
  const sources = suite(dialect, files, specs);
  const paths = Object.keys(sources);
  const all = paths.map((path) => `import './${path}';`).join('\n');
  return {
    name,
    node: workspace({ ...sources, 'all.js': all }, type),
    args: args.flatMap((arg) => (arg === '*' ? paths : arg)),
  };
}

export function suites() {
  const { specdox, mocha, jasmine, jest, vitest } = programs;
  const contenders = [
    contender('node:test, `spec` reporter', 'node', ['--test', '--test-reporter=spec', '*']),
    contender('specdox, as a reporter', 'specdox', ['--test', '--test-reporter=specdox', '*']),
    contender('`specdox`', 'specdox', [specdox]),
    contender('node:test, in one process', 'node', ['--test-reporter=spec', 'all.js']),
    contender('`specdox --no-isolate`', 'specdox', [specdox, '--no-isolate']),
    contender('the same with `-j 2`', 'specdox', [specdox, '--no-isolate', '-j', '2']),
    contender('mocha with chai', 'mocha', [mocha]),
    contender('jasmine', 'globals', [jasmine, '*']),
    contender('jest', 'globals', [jest], { type: 'commonjs' }),
    contender('vitest', 'vitest', [vitest, 'run']),
    contender('`vitest --no-isolate`', 'vitest', [vitest, 'run', '--no-isolate']),
  ];
  return table('40 files of 50 specs', race(contenders, 5));
}

export function scaling() {
  const reporter = ['--test', '--test-reporter=specdox', '*'];
  const ofSuites = (args, ...sizes) =>
    race(
      sizes.map((size) => contender('', 'specdox', args, size)),
      3,
    ).map(({ milliseconds }) => milliseconds);
  return growth({
    '2,000 specs in a file': ofSuites(
      reporter,
      { files: 1, specs: 2000 },
      { files: 1, specs: 20_000 },
    ),
    '10 files': ofSuites(reporter, { files: 10, specs: 10 }, { files: 100, specs: 10 }),
    '40 files, `--no-isolate`': ofSuites(
      [programs.specdox, '--no-isolate'],
      { files: 40 },
      { files: 400 },
    ),
  });
}
