import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertAsMocha, logging, mochaProject, underSpecdox } from './support.js';

const limits = `it('has limits', function () { log([this.timeout(), this.retries(), this.slow()]); });`;
const each = (...names) => Object.fromEntries(names.map((name) => [name, logging(name)]));

describe("Mocha's configuration", { concurrency: 2 }, () => {
  it('ranks flags, MOCHA_OPTIONS, .mocharc and package.json, and joins their lists', async () => {
    const made = mochaProject(
      {
        '.mocharc.yml': 't: 3s # an alias\nretries: 3\nslow: 30\nrequire:\n  - ./rc\n',
        '.mocharc.json': '{ "slow": 99, "require": "./unused.js" }',
        'flag.js': "log('flag')",
        'env.js': "log('env')",
        'rc.js': "log('rc')",
        'key.js': "log('key')",
        'test/a.js': limits,
      },
      { manifest: { mocha: { timeout: 4000, retries: 4, slow: 40, require: 'key.js' } } },
    );
    const env = { MOCHA_OPTIONS: '--timeout 2500 --retries=2 -r env' };
    const expected = { counts: [1, 0, 0], log: 'flag env rc key 9000,2,30' };
    await assertAsMocha(made, ['-t', '1', '-t', '9s', '-r', 'flag'], expected, { env });
  });

  it('may be JSON with comments that extends a script, in camelCase and with flags of Node', async () => {
    const made = mochaProject({
      'config/rc.jsonc': `// why\n{ "extends": "./base.cjs", /* "exit": 1, */ "fgrep": "a//b",
        "expose-gc": true, "no-timeouts": true }`,
      'config/base.cjs': "module.exports = { fgrep: 'other', asyncOnly: true, retries: 1 };",
      '.mocharc.json': 'not read',
      'test/a.js': `it('a//b', function () { log([typeof gc, this.timeout()]); }); it('other');`,
    });
    const { counts, log } = await underSpecdox(made, ['--mocha', '--config', 'config/rc.jsonc']);
    assert.deepEqual({ counts, log }, { counts: [0, 1, 0], log: 'function,0 function,0' });
  });

  it('is told from that of specdox by its name, even if that holds "specdox"', async () => {
    const made = mochaProject({
      '.mocharc.specdox.json': '{ "timeout": 7000 }',
      'ci.specdox.cjs': "module.exports = { name: 'waits' };",
      'test/specdox.test.js': `it('waits', function () { log(this.timeout()); });
        it('other', () => log('other'));`,
    });
    const logOf = async (...flags) => (await underSpecdox(made, ['--mocha', ...flags])).log;
    assert.equal(await logOf('--config', '.mocharc.specdox.json'), '7000 other');
    assert.equal(await logOf('-c', 'test/specdox.test.js'), '2000 other');
    assert.equal(await logOf('--config', 'ci.specdox.cjs'), '2000');
  });

  it('is found in a folder above, and may be an ES module', async () => {
    const made = mochaProject({
      '.mocharc.mjs': "export default { spec: 'checks', timeout: '1m' };",
      'inner/checks/a.js': "it('waits', function () { if (this.timeout() !== 6e4) throw 1; });",
    });
    const { counts } = await underSpecdox(made, [], { cwd: `${made.folder}/inner` });
    assert.deepEqual(counts, [1, 0, 0]);
  });

  it('is left unread under --no-config and --no-package', async () => {
    const files = { '.mocharc.json': '{ "retries": 1 }', 'test/a.js': limits };
    const made = mochaProject(files, { manifest: { mocha: { slow: 1 } } });
    const expected = { counts: [1, 0, 0], log: '2000,-1,75' };
    await assertAsMocha(made, ['--no-config', '--no-package'], expected);
  });

  it('includes test/mocha.opts only for a mocha that read it', async () => {
    const files = { 'test/mocha.opts': '# old\r\n--retries 2\r\n-s 5\r\n', 'test/a.js': limits };
    const at = (mocha) =>
      underSpecdox(mochaProject(files, { manifest: { devDependencies: { mocha } } }));
    assert.equal((await at('^5.2.0')).log, '2000,2,5');
    const { log, stderr } = await at('^10.0.0');
    assert.equal(log, '2000,-1,75');
    assert.match(stderr, /Not obeyed under --mocha: test\/mocha\.opts\./);
  });

  it('has all that is not obeyed named, and nothing else', async () => {
    const made = mochaProject({
      '.mocharc.yaml':
        'diff: true\ninline-diffs: true\ngrowl: false\nrecursiv: true\njobs: 4\nwatch-files: [lib]',
      'test/a.js': "it('sees its flag', () => log(process.argv.includes('--stage=qa')));",
    });
    const { stdout, stderr } = await made.specdox([
      '--mocha',
      '--stage=qa',
      '--allow-uncaught',
      '-R',
      'mochawesome',
      '-O',
      'a=b',
    ]);
    assert.equal(
      stderr,
      'specdox: Not obeyed under --mocha: --stage, --allow-uncaught, inline-diffs in .mocharc.yaml, recursiv in .mocharc.yaml, jobs in .mocharc.yaml.\n' +
        'specdox: The reporter mochawesome needs mocha, so it is not used. Choose a format with --format.\n' +
        'specdox: These reporter options are not obeyed: a=b.\n',
    );
    assert.match(stdout, /1 specification, 0 failures/);
    assert.equal(made.read('log'), 'true ');
  });

  it('maps a reporter to the nearest format, with its file', async () => {
    const made = mochaProject({ 'test/a.js': "it('one', () => {}); it('two', () => {});" });
    assert.match((await made.specdox(['--mocha', '-R', 'dot', '--no-color'])).stdout, /^\.\.\n/);
    await made.specdox(['--mocha', '--reporter=xunit', '--reporter-options', 'output=out/a.xml']);
    assert.match(made.read('out/a.xml'), /<testcase [^>]*name="two"/);
  });

  for (const [title, files, args, message] of [
    ['broken JSON', { '.mocharc.json': '{ "bail": }' }, [], /Cannot read \.mocharc\.json: /],
    ['broken YAML', { '.mocharc.yml': 'a: 1\nb: [' }, [], /Cannot read \.mocharc\.yml: .*line 2/],
    ['a list', { '.mocharc.json': '["-b"]' }, [], /in \.mocharc\.json must be an object/],
    ['a circle', { '.mocharc.json': '{ "extends": "./.mocharc.json" }' }, [], /extends itself/],
    [
      'a wrong value',
      { '.mocharc.yml': 'timeout: soon' },
      [],
      /timeout in \.mocharc\.yml takes a duration .* not 'soon'/,
    ],
    ['a mistyped flag', {}, ['--recursiv'], /Did you mean --recursive\?/],
    ['a flag with no value', {}, ['--grep', '--bail'], /--grep needs a value/],
    ['a missing module', {}, ['-r', 'nowhere'], /--require: there is no .* nowhere/],
    ['a missing --file', {}, ['--file', 'nowhere'], /--file: there is no file nowhere/],
    ['a foreign interface', {}, ['--ui', 'cakes'], /The interface cakes needs mocha itself/],
    ['a path with no test file', {}, ['lib'], /Found no test file at lib\./],
  ]) {
    it(`is refused for ${title}`, async () => {
      const made = mochaProject({ ...each('test/a.js'), ...files });
      const { code, stderr } = await made.specdox(['--mocha', ...args]);
      assert.match(stderr, message);
      assert.equal(code, 2);
    });
  }
});

describe('The files under --mocha', { concurrency: 2 }, () => {
  const tree = each(
    'test/b.js',
    'test/Z.cjs',
    'test/a/in.js',
    'test/.hidden.js',
    'test/c.es6',
    'lib/x.spec.js',
    'first.js',
  );
  for (const [title, args, log] of [
    ['are the scripts in test/', [], 'test/Z.cjs test/b.js'],
    ['include subfolders with --recursive', ['--recursive'], 'test/Z.cjs test/a/in.js test/b.js'],
    ['have the endings of --extension', ['--extension', 'es6,.cjs'], 'test/Z.cjs test/c.es6'],
    [
      'keep the order of the paths',
      ['test/b', '--spec', 'lib', 'test/**/*.{js,cjs}'],
      'test/b.js test/a/in.js test/Z.cjs lib/x.spec.js',
    ],
    [
      'leave out a path that starts with a dot',
      ['--ignore', './test/b.js', './test/b.js', './test/Z.cjs'],
      'test/Z.cjs',
    ],
    [
      'begin with --file, leave out --ignore and follow --sort',
      ['--file', 'first', '-S', '--ignore', '**/b.*', 'test', 'lib', 'none'],
      'first.js lib/x.spec.js test/Z.cjs',
    ],
  ]) {
    it(title, async () => {
      await assertAsMocha(mochaProject(tree), args, { counts: [log.split(' ').length, 0, 0], log });
    });
  }

  it('leave out --ignore, however the folder is written', async () => {
    const folder = mochaProject(tree);
    const args = ['--mocha', '--ignore', './test/b.js', `${folder.folder}/test`, '--format=json'];
    const { files } = JSON.parse((await folder.specdox(args)).stdout);
    assert.deepEqual(
      files.map(({ path }) => path),
      ['test/Z.cjs'],
    );
  });

  it('are all loaded for a shard or a line, whose tests may need their root hooks', async () => {
    const made = mochaProject({
      'test/a.js': `before(() => log('before')); ${logging('a')}`,
      'test/b.js': `${logging('b1')}\n${logging('b2')}`,
    });
    assert.equal((await underSpecdox(made, ['--mocha', '--shard', '2/2'])).log, 'before b1 b2');
    assert.equal((await underSpecdox(made, ['--mocha', 'test/b.js:2'])).log, 'before b2');
  });
});

describe('--mocha is implied', { concurrency: 2 }, () => {
  const manifest = { devDependencies: { mocha: '^11.0.0' } };
  const ours = "require('specdox').specify('runs', () => log('ours'));";

  it('by a .mocharc, and names the tests that mocha would not choose', async () => {
    const made = mochaProject({
      '.mocharc.json': '{ "require": "./setup.js" }',
      'setup.js': "log('setup');",
      'test/a.js': `const { should } = require('specdox'); ${logging('a')}`,
      'test/deep/b.js': logging('b'),
    });
    const { log, stderr } = await underSpecdox(made, []);
    assert.equal(log, 'setup a');
    assert.match(stderr, /mocha would not choose them: test\/deep\/b\.js\./);
  });

  it("by a dependency, and then takes mocha's flags beside its own", async () => {
    const made = mochaProject(
      { 'test/deep/a.js': `${limits.replace('it(', 'test(')} test('other');` },
      { manifest },
    );
    const { log, counts } = await underSpecdox(made, [
      '--recursive',
      '-u',
      'tdd',
      '-t',
      '5s',
      '-n',
      'limits',
    ]);
    assert.deepEqual({ log, counts }, { log: '5000,-1,75', counts: [1, 0, 0] });
  });

  it('with the arguments of the test script, if none are given', async () => {
    const scripts = { test: "eslint . && nyc mocha -t 7s 'src/**/*.check.js'" };
    const made = mochaProject(
      { 'src/a/b.check.js': limits },
      { manifest: { ...manifest, scripts } },
    );
    const { log, stderr } = await underSpecdox(made, []);
    assert.equal(log, '7000,-1,75');
    assert.match(stderr, /Running as the test script does: mocha -t 7s/);
  });

  it('or else suggested, when a file misses the globals', async () => {
    const { stdout } = await mochaProject({ 'a.test.js': logging('a') }).specdox();
    assert.match(stdout, /If the tests are written for mocha, add --mocha/);
  });

  it('only while no file is written for specdox', async () => {
    const files = {
      '.mocharc.json': 'never read',
      'test/a.js': logging('a'),
      'lib/b.spec.js': ours,
    };
    assert.equal((await underSpecdox(mochaProject(files, { manifest }), [])).log, 'ours');
  });

  it('never beside -r specdox/mocha, which names the options that it does not read', async () => {
    const made = mochaProject({
      '.mocharc.json':
        '{ "require": "./setup.js", "timeout": 5000, "exit": true, "spec": "checks/*.js" }',
      'setup.js': "log('setup');",
      'checks/a.js': logging('named'),
      'test/deep/b.js': `setInterval(() => {}, 1000); ${logging('deep')}`,
    });
    const { log, stderr, report } = await underSpecdox(made, ['-r', 'specdox/mocha', '-j', '1']);
    assert.equal(log, 'named deep');
    assert.equal(
      stderr,
      'specdox: Not obeyed under -r specdox/mocha: require in .mocharc.json. Use --mocha in its place.\n',
    );
    assert.equal(report.notices, undefined);
  });
});
