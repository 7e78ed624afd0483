// Runs on every Node: each has other flags.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { filesOf, passing, specFile, specsOf } from './support.js';

const fixture = {
  'half.js':
    'export function used(x) { if (x) return x; }\nexport function unused() {\n  return 1;\n}\n',
  'other.js': 'export const other = 1;',
  'setup.js': "export function globalSetup() { process.env.WORD = 'set up'; }",
  'fast.spec.js': specFile(`import { used } from './half.js'; import './other.js';
    specify(process.env.WORD ?? 'quick', () => { should(used()).equal(undefined); });
    specify('slow', () => { should(1).equal(1); });`),
  // The name of this file matches the patterns below, and its spec does not.
  'slow.spec.js': passing('other'),
  'more/pid.js': specFile('specify(String(process.pid), () => { should(1).equal(1); });'),
  'more/pid2.js': specFile('specify(String(process.pid), () => { should(1).equal(1); });'),
  'more/hangs.js': specFile(
    "specify('hangs', () => new Promise((done) => setTimeout(done, 9e4)));",
  ),
  'more/leaks.js': specFile("specify('leaks', () => { setTimeout(() => { throw 1; }, 5e4); });"),
  'more/only.js':
    "import { it } from 'node:test'; it.only('chosen', () => {}); it('not', () => { throw 1; });",
  'more/tags.js':
    "import { it } from 'node:test'; it('db', { tags: ['db'] }, () => {}); it('not', () => { throw 1; });",
  'more/mocks.js': specFile("specify('mocks', (t) => { t.mock.module('../other.js'); });"),
  'more/update.js': specFile('specify(`update ${process.env.SPECDOX_UPDATE}`, () => {});'),
  'more/alone.js': specFile(`import { mkdirSync, rmdirSync } from 'node:fs';
    specify('is alone', async () => {
      mkdirSync('lock');
      await new Promise((done) => setTimeout(done, 300));
      rmdirSync('lock');
    });`),
};
fixture['more/alone2.js'] = fixture['more/alone.js'];

const passed = ({ stdout }) =>
  specsOf(stdout).flatMap((line) => /^(.*): (?:passed|empty)$/.exec(line)?.[1] ?? []);
const measured = ({ stdout }) => JSON.parse(stdout).coverage.map(({ path }) => path);

const obeyed = (args, check) => ({ args, check });
const gates = (kind) =>
  obeyed(['99'], (run) => {
    assert.deepEqual([run.code, passed(run).length], [1, 3]);
    assert.match(run.stdout, new RegExp(`of \\d+ ${kind}.*minimum of 99%`));
  });
const passes = (args, titles) =>
  obeyed(args, (run) => assert.deepEqual([run.code, passed(run)], [0, titles]));
const refused = (args) => ({ args });
const oneProcess = obeyed(['none', 'more/pid.js', 'more/pid2.js'], (run) => {
  assert.equal(...passed(run));
});
const toFile = ['--test-reporter=rdox', '--test-reporter-destination=out.txt'];

/** Each flag, with the arguments that follow it and what the command must then do. */
const ANSWERS = {
  '--test': refused([]),
  '--test-concurrency': passes(['1', 'more/alone*'], ['is alone', 'is alone']),
  '--test-timeout': obeyed(['50', 'more/hangs.js'], ({ stdout }) => {
    assert.match(stdout, /timed out after 50 ?ms/);
  }),
  '--test-shard': obeyed(['2/2'], ({ stdout }) =>
    assert.deepEqual(filesOf(stdout), ['slow.spec.js']),
  ),
  '--test-isolation': oneProcess,
  '--experimental-test-isolation': oneProcess,
  '--test-force-exit': passes(['more/leaks.js'], ['leaks']),
  '--test-global-setup': passes(['setup.js', 'fast'], ['set up', 'slow']),
  '--test-randomize': obeyed(['--no-isolate'], ({ stdout }) =>
    assert.match(stdout, /--shuffle=\d+/),
  ),
  '--test-random-seed': obeyed(['7', '--test-randomize'], ({ stdout }) => {
    assert.match(stdout, /--shuffle=7\b/);
  }),
  '--test-rerun-failures': refused(['state.json']),
  '--test-update-snapshots': passes(['more/update.js'], ['update 1']),
  '--test-reporter': obeyed(['rdox', 'slow'], ({ stdout }) => assert.match(stdout, /^\* other$/m)),
  '--test-reporter-destination': obeyed(
    ['stderr', '--test-reporter=rdox', 'slow'],
    ({ stderr }) => {
      assert.match(stderr, /^\* other$/m);
    },
  ),
  '--experimental-test-coverage': obeyed([], (run) => {
    assert.deepEqual(measured(run), ['half.js', 'other.js']);
  }),
  '--test-coverage-include': obeyed(['half.js'], (run) =>
    assert.deepEqual(measured(run), ['half.js']),
  ),
  '--test-coverage-exclude': obeyed(['half.js'], (run) =>
    assert.deepEqual(measured(run), ['other.js']),
  ),
  '--test-coverage-include-all': refused([]),
  '--test-coverage-lines': gates('lines'),
  '--test-coverage-branches': gates('branches'),
  '--test-coverage-functions': gates('functions'),
  '--test-only': passes(['more/only.js'], ['chosen']),
  '--test-name-pattern': passes(['^(slow|other)$'], ['slow', 'other']),
  '--test-skip-pattern': passes(['slow'], ['quick', 'other']),
  '--experimental-test-tag-filter': passes(['db', 'more/tags.js'], ['db']),
  '--experimental-test-module-mocks': passes(['more/mocks.js'], ['mocks']),
  '--experimental-test-snapshots': passes(['slow'], ['other']),
};

const source = `const options = require('internal/options');
      const { options: all, aliases } = options.getCLIOptionsInfo?.() ?? options;
      console.log([...all.keys(), ...aliases.keys()].join('\\n'));`;
const { stdout } = await project().node(['--expose-internals', '-e', source]);
const nodeFlags = stdout.match(/^--(experimental-)?test(?!-udp-)\b.*/gm);
const LEFT_TO_NODE = /skip-pattern|tag-filter/;

describe("The flags of Node's test runner", { concurrency: 2 }, () => {
  it('all have an answer here', async () => {
    assert.ok(nodeFlags.includes('--test-only'));
    assert.deepEqual(
      nodeFlags.filter((flag) => !(flag in ANSWERS)),
      [],
    );
  });

  for (const [flag, { args, check }] of Object.entries(ANSWERS)) {
    it(`${flag} is ${check ? 'obeyed' : 'refused by name'}`, async () => {
      const format = flag.includes('reporter') ? [] : ['-f', 'json'];
      const run = await project(fixture).specdox([flag, ...args, ...format]);
      if (check && (!LEFT_TO_NODE.test(flag) || nodeFlags.includes(flag))) check(run);
      else {
        assert.match(
          run.stderr,
          new RegExp(`^specdox: ${flag} (is not supported|needs a later Node)`),
        );
        assert.deepEqual([run.code, run.stdout], [2, '']);
      }
    });
  }

  it("count the same in NODE_OPTIONS, on node's command line and in --node-option", async () => {
    const { specdox, node, read, write } = project({
      'a.spec.js': passing('is in the first shard'),
      'b.spec.js': specFile(`specify([process.title, process.env.NODE_OPTIONS, ...process.execArgv]
        .filter((each) => /two|--test-/.test(each)).join(), () => {});`),
    });
    const flags = ['--test_shard=2/2', ...toFile];
    const title = '--title "two words"';
    const runs = [
      () => specdox([], { env: { NODE_OPTIONS: `--test-shard 2/2 ${title} ${toFile.join(' ')}` } }),
      () => node([...flags, 'node_modules/specdox/dist/cli.js'], { env: { NODE_OPTIONS: title } }),
      () =>
        specdox(
          flags.map((flag) => `--node-option=${flag}`),
          { env: { NODE_OPTIONS: title } },
        ),
    ];
    for (const run of runs) {
      write('out.txt', '');
      await run();
      assert.match(read('out.txt'), /^== b\.spec\.js\n\* two words,--title "two words" /);
    }
  });

  it("lose to the command's own options", async () => {
    const env = { NODE_OPTIONS: '--test-shard=2/2 --test-reporter=tap' };
    const { stdout } = await project(fixture).specdox(['--shard=1/2', '-f', 'json'], { env });
    assert.deepEqual(filesOf(stdout), ['fast.spec.js']);
  });

  it('are refused where they could not be obeyed', async () => {
    const { specdox, write } = project(fixture);
    write('flags.env', 'NODE_OPTIONS=--test-only');
    write('node.config.json', '{ "nodeOptions": { "test-only": true } }');
    const cases = [
      [['--test-only', '--no-isolate'], /--test-only works only with a process for each file/],
      [['--test-of-a-later-node'], /--test-of-a-later-node is not a flag that specdox knows/],
      [['--test-timeout=soon'], /--test-timeout takes a whole number/],
      [['--test-reporter-destination=a'], /one --test-reporter-destination for each/],
      [['--env-file=flags.env'], /--test-only cannot come from an env file/],
      [['--node-option=--experimental-default-config-file'], /test-only in node\.config\.json/],
    ];
    for (const [args, message] of cases) {
      const { code, stderr } = await specdox(args);
      assert.match(stderr, message);
      assert.equal(code, 2);
    }
  });
});
