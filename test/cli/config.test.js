import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { filesOf, passing, specFile, specsOf } from './support.js';

const specs = { 'a/one.spec.js': passing('one'), 'b/two.spec.js': passing('two') };
const manifest = (specdox, type = 'module') => JSON.stringify({ type, specdox });
const titled = (expression) => specFile(`specify(${expression}, () => { should(1).equal(1); });`);

async function assertMisuse(files, message, args) {
  const { code, stdout, stderr } = await project({ ...specs, ...files }).specdox(args);
  assert.match(stderr, message);
  assert.deepEqual({ code, stdout }, { code: 2, stdout: '' });
}

describe('The configuration', { concurrency: 2 }, () => {
  const config = "{ files: 'a', format: ['json'] }";
  const typed = `import { defineConfig, type Config } from 'specdox/config';
    const config: Config = ${config};
    export default defineConfig(config);`;

  it('is the specdox key of package.json, or the default export of specdox.config', async () => {
    const forms = [
      { 'package.json': `\ufeff${manifest({ files: ['a'], format: 'json' })}` },
      { 'specdox.config.js': `export default ${config};` },
      { 'specdox.config.mjs': `export default await Promise.resolve(${config});` },
      { 'specdox.config.cjs': `module.exports = ${config};` },
      { 'specdox.config.ts': typed },
      { 'specdox.config.ts': `enum NeedsTsx { A }\n${typed}` },
      { 'specdox.config.ts': typed, 'package.json': manifest(undefined, 'commonjs') },
      { 'specdox.config.js': `export default ${config};`, 'package.json': '{}' },
    ];
    for (const form of forms) {
      const files = { 'a/one.spec.mjs': passing('one'), 'b.spec.mjs': passing('two'), ...form };
      const { stdout, stderr } = await project(files, { packages: ['tsx'] }).specdox();
      assert.equal(stderr, '');
      assert.deepEqual(specsOf(stdout), ['one: passed']);
    }
  });

  it('in TypeScript needs no tsx', async () => {
    const files = { ...specs, 'specdox.config.ts': typed };
    assert.deepEqual(specsOf((await project(files).specdox()).stdout), ['one: passed']);
  });

  it('loses to the command line, which can also turn an option off', async () => {
    const { specdox } = project({
      ...specs,
      'b/empty.spec.js': specFile("specify('empty', () => {});"),
      'specdox.config.js': `export default { files: 'a', exclude: 'b/**', name: /^one$/g,
        rdox: true, forbidEmpty: true, coverageMin: 100, coverageInclude: 'unused.js' };`,
      'unused.js': 'export const unused = 1;',
    });
    const args = [
      'b',
      '-n',
      'two',
      '-n',
      'empty',
      '-f',
      'json',
      '--no-forbid-empty',
      '--no-coverage',
    ];
    const { code, stdout } = await specdox(args);
    assert.deepEqual([code, specsOf(stdout)], [0, ['empty: empty', 'two: passed']]);
  });

  it('keeps its preloads and exclusions when the command line gives more', async () => {
    const { specdox } = project({
      ...specs,
      'package.json': manifest({ require: './first.js', exclude: ['a'] }),
      'first.js': "globalThis.order = ['first'];",
      'second.js': "order.push('second');",
      'c.spec.js': titled("order.join(' ')"),
    });
    const { stdout } = await specdox(['-r', './second.js', '-e', 'b', '-f', 'json']);
    assert.deepEqual(specsOf(stdout), ['first second: passed']);
  });

  it('is found from a subfolder, with paths from its own folder, but not from another package', async () => {
    const { specdox, folder, read } = project({
      'package.json': manifest({ require: 'setup.js', envFile: '.env', format: 'json=out.json' }),
      'setup.js': "globalThis.word = 'loaded';",
      '.env': 'WORD=read',
      'a/one.spec.js': titled('`${word} ${process.env.WORD}`'),
      'b/package.json': manifest(),
      'b/two.spec.js': titled('typeof word'),
    });
    await specdox([], { cwd: join(folder, 'a') });
    assert.deepEqual(specsOf(read('out.json')), ['loaded read: passed']);
    const { stdout } = await specdox(['-f', 'json'], { cwd: join(folder, 'b') });
    assert.deepEqual(specsOf(stdout), ['undefined: passed']);
  });

  it('cannot keep the command from ending', async () => {
    const config = 'setInterval(() => {}, 1000); export default {};';
    assert.equal((await project({ ...specs, 'specdox.config.js': config }).specdox()).code, 0);
  });

  it('gives the paths that -a adds to', async () => {
    const { specdox } = project({
      ...specs,
      'c.spec.js': '',
      'package.json': manifest({ files: 'a' }),
    });
    const { stdout } = await specdox(['-a', 'b', '-f', 'json']);
    assert.deepEqual(filesOf(stdout), Object.keys(specs));
  });

  it('is refused for an unknown key or a wrong value', async () => {
    const cases = [
      [
        { timout: 5 },
        /"specdox" in package\.json: timout is not an option\. Did you mean timeout\?/,
      ],
      [{ 'force-exit': true }, /Did you mean forceExit\?/],
      [{ include: ['a'] }, /Did you mean files\?/],
      [{ retries: 2 }, /Did you mean retry\?/],
      [{ constructor: 1 }, /constructor is not an option/],
      [{ timeout: '5000' }, /timeout takes a number, not '5000'/],
      [{ jobs: 1.5 }, /jobs takes a whole number/],
      [{ bail: 'false' }, /bail takes true or false, not 'false'/],
      [{ exclude: ['a', null] }, /exclude takes a string, or an array of those, not null/],
      [{ isolate: 'threads' }, /isolate takes process, modules or none/],
      [{ files: [] }, /files names no path/],
      [['--bail'], /must give an object of options, not \[ '--bail' \]/],
    ];
    for (const [value, message] of cases)
      await assertMisuse({ 'package.json': manifest(value) }, message);
  });

  it('is refused, with the line, if it does not load', async () => {
    const cases = [
      ["\nthrow new Error('no database');", /specdox\.config\.js:2 did not load: no database/],
      ['export default {\n\n  bail true };', /specdox\.config\.js:3 did not load: Unexpected/],
      ['module.exports = {};', /Write export default/],
      ['export const bail = true;', /has no default export/],
      ['export default () => ({});', /must give an object of options, not \[Function/],
      ['await new Promise(() => {});', /never finished loading/],
      ['process.exit(0);', /never finished loading/],
    ];
    for (const [text, message] of cases) await assertMisuse({ 'specdox.config.js': text }, message);
  });

  it('is refused if there are two, though --help still answers', async () => {
    const files = { 'specdox.config.js': 'export default {};', 'package.json': manifest({}) };
    await assertMisuse(files, /specdox\.config\.js and package\.json both configure specdox/);
    assert.equal((await project(files).specdox(['--help'])).code, 0);
  });
});

describe('An env file', { concurrency: 2 }, () => {
  it('loses to a later one and to the real environment, however it was saved', async () => {
    const { specdox } = project({
      'one.env': '\ufeffB=one\r\n  \r\nA=one\r\n# a comment\r\nC=one\r\n',
      'two.env': Buffer.from('\ufeffB="two words"\nC=two', 'utf16le'),
      'a.spec.js': titled('[process.env.A, process.env.B, process.env.C].join()'),
    });
    for (const layout of [[], ['--no-isolate']]) {
      const args = ['--env-file', 'one.env', '--env-file=two.env', '-f', 'json', ...layout];
      const { stdout } = await specdox(args, { env: { C: 'real' } });
      assert.deepEqual(specsOf(stdout), ['one,two words,real: passed']);
    }
  });

  it('that is missing is named, and nothing runs', async () => {
    await assertMisuse({ 'package.json': manifest({ envFile: '.env' }) }, /There is no file \.env/);
    // Node looks for this flag even after the name of the script, and answers before we can.
    const { code, stdout, stderr } = await project(specs).specdox(['--env-file', 'none.env']);
    assert.match(stderr, /none\.env/);
    assert.deepEqual([code > 1, stdout], [true, '']);
  });
});
