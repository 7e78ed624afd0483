import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { filesOf, LAYOUTS, passing, specFile, specsOf } from './support.js';

const specs = [
  'a.spec.js',
  'lib/b.test.mjs',
  'lib/c_spec.js',
  'lib/d_test.js',
  'lib/spec_e.js',
  'lib/test_f.js',
  'packages/p/spec/g.js',
  'test/build/h.test.js',
  'test/i.js',
];
const others = [
  'lib/latest.js',
  'dist/a.spec.js',
  'packages/p/build/a.spec.js',
  'node_modules/q/a.spec.js',
  '.cache/a.spec.js',
  'a.spec.d.ts',
  'a.spec.js.snapshot',
];
const tree = project({
  ...Object.fromEntries([...specs, ...others].map((name) => [name, passing(name)])),
  'packages/p/package.json': '{ "type": "module" }',
  'test/helper.js': "throw new Error('a helper was run');",
});
const found = async (...args) =>
  filesOf((await tree.specdox([...args, '--no-isolate', '-f', 'json'])).stdout);

describe('The command finds', { concurrency: 2 }, () => {
  it('spec files by name, and scripts under test/ or spec/ that load a runner', async () => {
    assert.deepEqual(await found(), specs);
  });

  it('only what is in the files, folders and globs that it is given', async () => {
    const given = ['test', 'lib/*_{spec,test}.js', 'dist/a.spec.js', './test/i.js'];
    const expected = ['dist/a.spec.js', 'lib/c_spec.js', 'lib/d_test.js', ...specs.slice(-2)];
    assert.deepEqual(await found(...given), expected);
  });

  it('everything as well with -a', async () => {
    assert.deepEqual(await found('-a', 'lib/latest.js'), [...specs, 'lib/latest.js'].sort());
  });

  it('nothing that -e excludes, even if it was named', async () => {
    const excludes = ['-e', 'lib', '-e', '*.spec.js', '-e', 'test/b*/**'];
    const expected = ['packages/p/spec/g.js', 'test/i.js'];
    assert.deepEqual(await found('.', 'lib/c_spec.js', ...excludes), expected);
  });

  it('files whose names hold spaces, glob characters or other letters', async () => {
    const names = ['-dash.spec.js', '[id] (1).spec.js', 'é 日本/#a%20{b,c}!.spec.js'];
    const odd = project(Object.fromEntries(names.map((name) => [name, passing('works')])));
    for (const layout of LAYOUTS) {
      const given = ['--', names[0], `${names[1]}:1`, 'é 日本'];
      const { stdout, code } = await odd.specdox([...layout, '-f', 'json', ...given]);
      assert.deepEqual([code, filesOf(stdout)], [0, names]);
    }
  });

  it('more files than a command line could hold', async () => {
    const name = (index) => `${'long '.repeat(40)}/${'name'.repeat(50)}${index}.spec.js`;
    const files = Array.from({ length: 400 }, (_, index) => [name(index), passing('works')]);
    const many = project(Object.fromEntries(files));
    const { stdout } = await many.specdox(['--no-isolate', '-j', '2', '-f', 'json']);
    assert.equal(specsOf(stdout).length, 400);
  });

  it('no file, and says so with exit code 2', async () => {
    const cases = [
      [['a.spce.js'], /no file or folder a\.spce\.js\. Did you mean a\.spec\.js\?/],
      [['lib/*.coffee'], /No file matches lib\/\*\.coffee/],
      [['lib', '-e', 'lib'], /No spec file in lib is left after --exclude/],
      [['lib:3'], /lib is a folder/],
    ];
    for (const [args, message] of cases) {
      const { code, stderr } = await tree.specdox(args);
      assert.match(stderr, message);
      assert.equal(code, 2);
    }
    const { code, stderr } = await project().specdox();
    assert.match(stderr, /Found no spec file/);
    assert.equal(code, 2);
  });

  it('a spec that has the name of its file', async () => {
    assert.equal((await tree.specdox(['a.spec.js'])).code, 0);
  });

  it('source files with inline specs, beside the spec files, with --inline', async () => {
    const inline = (name, before = '') => `import { tested } from 'specdox/inline'; ${before}
      tested(function ${name}() {}, (_, { it, should }) => { it('works', () => { should(1).equal(1); }); });`;
    const { specdox } = project({
      'a.spec.js': passing('stands apart'),
      'src/first.js': inline('first', "import './second.js';"),
      'src/second.js': inline('second'),
      'src/third.js': "throw new Error('has no specs, but was run');",
    });
    for (const layout of LAYOUTS.slice(0, 2)) {
      const { code, stdout } = await specdox(['--inline', ...layout, '-f', 'json']);
      const expected = ['stands apart: passed', 'first works: passed', 'second works: passed'];
      assert.deepEqual([code, specsOf(stdout)], [0, expected]);
    }
  });

  it('files with no spec in them, which is not a pass', async () => {
    const { specdox } = project({ 'a.spec.js': '', 'b.spec.js': '' });
    for (const layout of LAYOUTS) {
      const { code, stdout, stderr } = await specdox(layout);
      assert.match(stderr, /define no spec/);
      assert.deepEqual([code, stdout], [2, '']);
    }
  });

  it('files that print but have no spec, and says so in the report that it has begun', async () => {
    const { specdox } = project({ 'a.spec.js': "console.log('hello');", 'b.spec.js': '' });
    for (const layout of LAYOUTS) {
      const { code, stdout } = await specdox(layout);
      assert.match(stdout, /^hello\n[^]*define no spec[^]*0 failures, 1 error\n$/);
      assert.doesNotMatch(stdout, /exitCode/);
      assert.equal(code, 2);
    }
  });

  it('a spec that has the name of its file and begins it', async () => {
    const named = (name, value) =>
      `specify('${name}', () => { should(${value}).equal(1); });\n${specFile('')}`;
    const { specdox } = project({
      'a.spec.js': named('a.spec.js', 1),
      'b.spec.js': named('b.spec.js', 2),
    });
    for (const layout of LAYOUTS) {
      const { code, stdout } = await specdox([...layout, '-f', 'json']);
      assert.deepEqual(specsOf(stdout), ['a.spec.js: passed', 'b.spec.js: failed']);
      assert.deepEqual([code, JSON.parse(stdout).totals.errors], [1, 0]);
    }
    assert.equal((await specdox(['a.spec.js'])).code, 0);
  });
});
