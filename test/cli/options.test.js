import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { checkout, project } from '../support/project.js';
import { LAYOUTS, passing, specFile, specsOf } from './support.js';

const simple = project({ 'a.spec.js': passing('works') });

async function assertMisuse(args, message) {
  const { code, stdout, stderr } = await simple.specdox(args);
  assert.match(stderr, message);
  assert.deepEqual({ code, stdout }, { code: 2, stdout: '' });
}

describe("The command's options", { concurrency: 2 }, () => {
  it('are listed by --help, in 80 columns, and each is in the manual', async () => {
    const { code, stdout } = await simple.specdox(['--help']);
    assert.equal(code, 0);
    assert.ok(stdout.split('\n').every((line) => line.length <= 80));
    const manual = readdirSync(`${checkout}docs`)
      .filter((name) => name.endsWith('.md'))
      .map((name) => readFileSync(`${checkout}docs/${name}`, 'utf8'))
      .join('');
    const listed = [...stdout.matchAll(/^ (?:(-\w),| {3}) (--[a-z-]+)/gm)];
    const isDocumented = ([, short, long]) =>
      new RegExp(`[ \`](${long}|${short ?? long})(?![\\w-])`).test(manual);
    assert.ok(listed.length > 30);
    assert.deepEqual(
      listed.filter((entry) => !isDocumented(entry)).map(([text]) => text),
      [],
    );
  });

  it('are not read on another runtime, which is told that specdox needs Node', async () => {
    const asBun = "--import=data:text/javascript,process.versions.bun='1.3.0'";
    const { code, stderr } = await simple.node([asBun, `${checkout}dist/cli.js`]);
    assert.deepEqual([code, /needs Node .* this is bun/.test(stderr)], [2, true]);
  });

  it('include --version', async () => {
    const { version } = JSON.parse(readFileSync(`${checkout}package.json`, 'utf8'));
    assert.equal((await simple.specdox(['--version'])).stdout, `${version}\n`);
  });

  it('offer the nearest real one for a mistyped one', async () => {
    await assertMisuse(['--covrage'], /--covrage is not an option\. Did you mean --coverage\?/);
    await assertMisuse(['--grep=x'], /Did you mean --name\?/);
    await assertMisuse(['-timeout', '5'], /Did you mean --timeout\?/);
    await assertMisuse(['-f', 'markdwon'], /Did you mean markdown\?/);
    await assertMisuse(['-Z'], /-Z is not an option\. See specdox --help/);
  });

  it('refuse a senseless value with exit code 2', async () => {
    await assertMisuse(['--shard', '4/3'], /I from 1 to N/);
    await assertMisuse(['-j', '0'], /-j takes a whole number/);
    await assertMisuse(['--timeout', '5s'], /--timeout takes a whole number/);
    await assertMisuse(['-n', '--bail'], /-n needs a value/);
    await assertMisuse(['-n', '/(/'], /-n: Invalid regular expression/);
    await assertMisuse(['--bail=1'], /--bail takes no value/);
    await assertMisuse(['-r', './none.js'], /no file or installed package \.\/none\.js/);
    await assertMisuse(['--watch', '--shard', '1/2'], /cannot be combined/);
    await assertMisuse(['--isolate', 'threads'], /takes process, modules or none/);
    await assertMisuse(['--coverage-min', '101'], /takes a percentage from 0 to 100/);
    await assertMisuse(['--shuffle=abc'], /--shuffle takes a whole number from 0/);
    await assertMisuse(['--changed', 'main'], /Write --changed=main if main is the REF/);
    await assertMisuse(['--changed='], /needs a REF/);
    await assertMisuse(['--node-option=expose-gc'], /written as --flag or --flag=value/);
    await assertMisuse(['--fresh', 'a', '--no-isolate'], /--fresh needs --isolate modules/);
    await assertMisuse(['merge', '--bail'], /does not apply to specdox merge/);
  });

  it('reach the specs and the report', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`
        specify('is idle', () => {});
        specify('fails', () => { const answer = 41; should(answer).equal(42); });`),
    });
    const args = ['--forbid-empty', '--vars', '--full-trace', '--slowest', '1'];
    const { code, stdout } = await specdox(args);
    assert.equal(code, 1);
    assert.match(stdout, /empty specs are forbidden/);
    assert.match(stdout, /answer\s*[=:] 41/);
    assert.match(stdout, /at .*dist\/.*\.js:/);
    assert.match(stdout, /Slowest:\n.* ms .*\n\n/);
  });

  it('load the modules given to -r first, in order, with or without isolation', async () => {
    const { specdox } = project({
      'one.cjs': "globalThis.order = ['file'];",
      'node_modules/two/package.json': '{ "exports": { "import": "./two.mjs" } }',
      'node_modules/two/two.mjs': "await null; order.push('package');",
      'a.spec.js': specFile("specify(order.join(' '), () => { should(1).equal(1); });"),
    });
    for (const layout of [[], ['--no-isolate']]) {
      const { stdout } = await specdox(['-r', 'one.cjs', '-r', 'two', '-f', 'json', ...layout]);
      assert.deepEqual(specsOf(stdout), ['file package: passed']);
    }
  });

  it('serve a mocha suite: its files, its root hooks and its timeout', async () => {
    const { specdox } = project({
      'hooks.js': 'export const mochaHooks = { beforeEach() { this.ready = true; } };',
      'test/helper.js': "throw new Error('a helper was run');",
      'test/user.js': `import assert from 'node:assert';
        it('is ready', function () { assert.deepEqual([this.ready, this.timeout()], [true, 9e4]); });
        it('is not selected', () => assert.fail());`,
    });
    const args = ['-r', 'specdox/mocha', '-r', './hooks.js', '--timeout', '90000', '-n', 'ready'];
    for (const layout of LAYOUTS) {
      const { code, stdout } = await specdox([...args, ...layout, '-f', 'json']);
      assert.deepEqual([code, specsOf(stdout)], [0, ['is ready: passed']]);
    }
  });
});

describe("The command's formats", { concurrency: 2 }, () => {
  it('go to files, with SpecDox on the screen if nothing else is', async () => {
    const args = ['-f', 'json=out/a.json', '-f', 'junit=out/a.xml', '-f', 'rdox=out/a.rdoc'];
    const { code, stdout } = await simple.specdox(args, { env: { FORCE_COLOR: '1' } });
    assert.equal(code, 0);
    assert.ok(stdout.includes('- works') && stdout.includes('\x1b['));
    assert.deepEqual(specsOf(simple.read('out/a.json')), ['works: passed']);
    assert.match(simple.read('out/a.xml'), /<testcase name="works"/);
    assert.match(simple.read('out/a.rdoc'), /^== a\.spec\.js\n\* works\n/);
  });

  it('follow one another when they share the screen', async () => {
    const { stdout } = await simple.specdox(['--rdox', '-f', 'tap', '-f', 'spec']);
    assert.match(stdout, /^== [^]*0 failures\nTAP version[^]*# duration_ms.*\n.*✔ works/);
  });

  it('may be a module: a generator, a stream or a defReporter', async () => {
    const { specdox } = project({
      'a.spec.js': passing('works'),
      'generator.js': `export default async function* (events) {
        for await (const { type, data } of events) if (type === 'test:pass') yield 'generator ' + data.name + '\\n';
      }`,
      'stream.cjs': `const { Transform } = require('node:stream');
        module.exports = new Transform({ writableObjectMode: true, transform({ type }, _, done) {
          done(null, type === 'test:pass' ? 'stream\\n' : '');
        } });`,
      'tree.js': `import { defReporter } from 'specdox/report';
        export default defReporter({ end: ({ totals }) => 'tree ' + totals.requirements + '\\n' });`,
    });
    const { stdout } = await specdox(['-f', './generator.js', '-f', 'stream.cjs', '-f', 'tree']);
    assert.equal(stdout, 'generator works\nstream\ntree 1\n');
  });

  it('end the run with exit code 2 if they throw or cannot be written', async () => {
    simple.write(
      'bad.js',
      "export default async function* () { yield ''; throw new Error('oops'); }",
    );
    simple.write(
      'worse.js',
      "import { defReporter } from 'specdox/report'; export default defReporter({ spec() { throw new Error('oops'); } });",
    );
    await assertMisuse(['-f', './worse.js'], /The format \.\/worse\.js failed: Error: oops/);
    simple.write('none.js', 'export const x = 1;');
    await assertMisuse(['-f', './bad.js'], /The format \.\/bad\.js failed: Error: oops/);
    await assertMisuse(['-f', './none.js'], /must have a reporter as its default export/);
    await assertMisuse(['-f', 'json=a.spec.js/x'], /Cannot write/);
    await assertMisuse(['-f', 'json=x', '-f', 'yaml=./x'], /Two formats would write/);
  });

  it('have no say in the exit code', async () => {
    const { specdox } = project({
      'a.test.js': `import { it } from 'node:test';
        it('one', () => new Promise((done) => setTimeout(done, 20)));
        it('two', () => new Promise(() => setTimeout(() => process.exit(0), 20)));`,
    });
    assert.equal((await specdox(['-f', 'dot'])).code, 1);
  });
});
