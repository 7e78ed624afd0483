import assert from 'node:assert/strict';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { checkout, project } from '../support/project.js';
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

  it('what node --test would run, if it loads a runner itself or through the project', async () => {
    const throws = "throw new Error('is no spec, but was run');";
    const viaHelper = (specifier) => `import { it } from '${specifier}'; it('works', () => {});`;
    const running = {
      'lib/b-test.js': passing('works'),
      'lib/test-c.js': viaHelper('#kit'),
      'test.js': viaHelper('./support/first.js'),
      'test/d.js': viaHelper('../support/first.js'),
    };
    const { specdox } = project({
      ...running,
      'package.json': '{ "type": "module", "imports": { "#kit": "./support/first.js" } }',
      'support/first.js': "export * from './second.js';",
      'support/second.js': "import './first.js'; export { it } from 'node:test';",
      'src/coloured.js': "import 'specdox/col';",
      'scripts/smoke-test.js': `import '../src/coloured.js'; ${throws}`,
      'test/server.js': `import '../src/coloured.js'; ${throws}`,
    });
    const { code, stdout } = await specdox(['--no-isolate', '-f', 'json']);
    assert.deepEqual([code, filesOf(stdout)], [0, Object.keys(running)]);
  });

  it('scripts that look like specs but that nothing loads, and names them', async () => {
    const { specdox, write } = project({
      'test/a.spec.js': specFile(`import './imported.js'; await import('./' + 'computed.js');
        specify('works', () => { should(1).equal(1); });`),
      'test/imported.js': '',
      'test/computed.js': '',
      'test/preload.js': '',
      'test/fixtures/app.js': '',
      'test/forgotten.js': "it('needs mocha', () => {});",
      'lib/b-test.js': '',
    });
    const args = ['-r', './test/preload.js', '-e', 'fixtures'];
    for (const layout of LAYOUTS.slice(0, 2)) {
      const { code, stdout } = await specdox([...args, ...layout]);
      assert.match(stdout, /did not run.*: lib\/b-test\.js, test\/forgotten\.js\. .*--mocha/);
      assert.equal(code, 0);
    }
    write('old/test/b.js', "it('needs mocha', () => {});");
    assert.match((await specdox(['old'])).stderr, /Found no spec file.*old\/test\/b\.js.*--mocha/);
  });

  it('files in an order that the seed of --shuffle decides, and prints the seed', async () => {
    const first = JSON.parse(
      (await tree.specdox(['--shuffle', '--no-isolate', '-f', 'json'])).stdout,
    );
    const [option] = /--shuffle=\d+/.exec(first.notices.join());
    assert.deepEqual(
      await found(option),
      first.files.map(({ path }) => path),
    );
    const fixed = await found('--shuffle=1');
    assert.notDeepEqual(fixed, specs);
    assert.deepEqual(fixed.toSorted(), specs);
  });

  it('a package with another copy of specdox, and will not share a process with it', async () => {
    const { specdox, folder } = project({
      'p/package.json': '{}',
      'p/a.spec.mjs': passing('works'),
    });
    for (const name of ['dist', 'package.json']) {
      cpSync(join(checkout, name), join(folder, 'p/node_modules/specdox', name), {
        recursive: true,
      });
    }
    const [alone, shared] = [await specdox(), await specdox(['--no-isolate'])];
    assert.match(alone.stdout, /- works[^]*The specs in p import another copy/);
    assert.match(shared.stderr, /The specs in p import another copy/);
    assert.deepEqual([alone.code, shared.code], [0, 2]);
  });

  it('mocha specs that are made in a loop or by a shared module', async () => {
    const { specdox } = project({
      'contract.js': "export default () => { it('is shared', () => {}); };",
      'test/shared.js': "import define from '../contract.js'; define();",
      'test/table.js': "[1].forEach(() => it('is looped', () => {}));",
    });
    const { stdout } = await specdox(['-r', 'specdox/mocha', '-f', 'json']);
    assert.deepEqual(specsOf(stdout), ['is shared: passed', 'is looped: passed']);
  });

  it('the spec files whose paths hold a word that is no path', async () => {
    assert.deepEqual(await found('_SPEC', 'p/spec'), ['lib/c_spec.js', 'packages/p/spec/g.js']);
    const { code, stderr } = await tree.specdox(['_spec', 'latest']);
    assert.match(stderr, /no file or folder latest\./);
    assert.equal(code, 2);
  });

  it('folders with parentheses or brackets in their names, by glob', async () => {
    const names = ['app/(shop)/[id]/a.spec.js', 'app/(shop)/b.spec.js', 'app/shop/c.spec.js'];
    const { specdox } = project(Object.fromEntries(names.map((name) => [name, passing('works')])));
    const cases = [
      [['app/(shop)/*.spec.js'], [names[1]]],
      [['app/(shop)/[id]/*.js'], [names[0]]],
      [['-e', 'app/(shop)/**'], [names[2]]],
      [['-e', '(shop)'], [names[2]]],
      [['app/*/(b|c).spec.js'], names.slice(1)],
      [['app/@(shop)/*'], [names[2]]],
    ];
    for (const [args, expected] of cases) {
      const { stdout } = await specdox([...args, '--no-isolate', '-f', 'json']);
      assert.deepEqual(filesOf(stdout), expected, args.join(' '));
    }
  });

  it('a file once, however many links lead to it', async () => {
    const { specdox, folder } = project({ 'real/a.spec.js': passing('works') });
    symlinkSync(join(folder, 'real/a.spec.js'), join(folder, 'link.spec.js'));
    assert.deepEqual(filesOf((await specdox(['-f', 'json'])).stdout), ['real/a.spec.js']);
    const { stdout } = await specdox(['link.spec.js', '-f', 'json']);
    assert.deepEqual(specsOf(stdout), ['works: passed']);
  });

  it("the project's own copy of specdox, and hands over to it", async () => {
    const { specdox, folder, write } = project(
      {
        'a.spec.js': specFile("specify.only('is chosen', () => { should(1).equal(1); });"),
        'b.spec.js': specFile("specify('fails', () => { should(1).equal(2); });"),
      },
      { linked: false },
    );
    for (const name of ['dist', 'package.json']) {
      cpSync(join(checkout, name), join(folder, 'node_modules/specdox', name), { recursive: true });
    }
    const { code, stdout } = await specdox(['--no-isolate', '-f', 'json']);
    assert.deepEqual([code, specsOf(stdout)], [1, ['is chosen: passed', 'fails: failed']]);
    write('node_modules/specdox/dist/cli.js', 'console.log(process.argv.slice(2).join());');
    assert.equal((await specdox(['--of-a-later-version'])).stdout, '--of-a-later-version\n');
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

describe('What a script holds is told by its syntax', { concurrency: 2 }, () => {
  const refuses = "throw new Error('a helper was run');";
  const run = async (files, args = []) => {
    const folder = project(files);
    const { code, stdout } = await folder.specdox([...args, '--no-isolate', '-f', 'json']);
    return { code, files: filesOf(stdout), notices: JSON.parse(stdout).notices?.join('\n') ?? '' };
  };

  it('in tests/ and __tests__/, where only a script that defines specs runs', async () => {
    const specs = {
      '__tests__/cart.js': passing('cart'),
      'tests/by-helper.js': "import { check } from './helpers/check.js'; check('a');",
      'tests/by-own-word.js': "import { it } from './helpers/words.js'; it('a', () => {});",
      'tests/common.cjs': "const { it: spec } = require('node:test'); spec('a', () => {});",
      'tests/in-a-function.js': specFile("function all() { specify('a', () => {}); } all();"),
      'tests/in-a-loop.js': "import test from 'node:test'; [1].forEach(() => test('a', () => {}));",
      'tests/namespace.js': "import * as s from 'specdox'; s.specify.skip('a', () => {});",
      'tests/whole.js': "import './set-up.js'; import './part.js';" + passing('whole'),
    };
    const { code, files, notices } = await run({
      ...specs,
      'tests/set-up.js': 'globalThis.isSetUp = true;',
      'tests/part.js': passing('part') + `if (!globalThis.isSetUp) ${refuses}`,
      'tests/helpers/check.js': specFile(
        'export const check = (title) => specify(title, () => {});',
      ),
      'tests/helpers/words.js': "export { it } from 'specdox';",
      'tests/helpers/matchers.js': `import { defMatcher } from 'specdox'; ${refuses} defMatcher('a', () => true);`,
      'tests/helpers/shared.js': `import { describe_shared, it } from 'specdox'; ${refuses} describe_shared('a', () => { it('b'); });`,
      'tests/helpers/hooks.js': `import test from 'node:test'; ${refuses} test.before(() => {});`,
      '__tests__/fixture.js': `export const text = "import { it } from 'specdox'; it('a');"; ${refuses}`,
    });
    assert.deepEqual([code, files, notices], [0, Object.keys(specs), '']);
  });

  it('so a comment or a string imports nothing, and hides nothing', async () => {
    const { code, files, notices } = await run({
      'a.spec.js': passing('a') + "// import './test/forgotten.js';",
      'test/comment.js': `// import { it } from 'specdox';\n${refuses}`,
      'test/forgotten.js': "describe('a', () => {});",
    });
    assert.deepEqual([code, files], [0, ['a.spec.js']]);
    assert.match(notices, /test\/comment\.js, test\/forgotten\.js/);
  });

  it('and a script that defines specs but does not run is named', async () => {
    const { code, notices } = await run({
      'a.spec.js': passing('a') + "export const never = () => import('./tests/lazy.js');",
      'specs/cart.js': passing('cart'),
      'specs/helper.js': specFile('export const one = 1;'),
      'src/cart-spec.js': passing('cart'),
      'tests/lazy.js': passing('lazy'),
      '__tests__/globals.js': "test('a', () => {});",
    });
    assert.match(
      notices,
      /not named as spec files: specs\/cart\.js, src\/cart-spec\.js, tests\/lazy\.js\./,
    );
    assert.match(notices, /nor node:test: __tests__\/globals\.js\..*--jest/);
    assert.equal(code, 0);
  });

  it('unless it has a syntax error, which must fail the run', async () => {
    const broken = specFile("specify('a', () => { should(1).equal(; });");
    const { code, files } = await run({ 'test/a.js': broken, 'tests/b.js': broken });
    assert.deepEqual([code, files], [1, ['test/a.js', 'tests/b.js']]);
  });
});

describe('A file that expects a global', () => {
  it('is told where to get a DOM, or matchers for expect', async () => {
    const { code, stdout } = await project({
      'a.spec.js': specFile("specify('a', () => document.title);"),
      'b.spec.js': 'expect.extend({});',
    }).specdox(['--no-isolate']);
    assert.match(stdout, /For a DOM, add --environment jsdom/);
    assert.match(stdout, /no global expect.*defMatchers/);
    assert.equal(code, 1);
  });
});
