import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { filesOf, passing, printedIn, specFile, specsOf } from './support.js';

const config = (value) => `export default ${JSON.stringify(value)};`;
const manifest = (name, more) => JSON.stringify({ name, type: 'module', ...more });
const tells = specFile(`specify('tells', () => {
  const { FROM_ROOT, FROM_SETUP, FROM_FILE } = process.env;
  console.log([process.cwd().split('/').at(-1), FROM_ROOT, FROM_SETUP, FROM_FILE, globalThis.preloaded].join());
  should(1).equal(1);
});
specify('checks nothing', () => {});`);
const setup = (variable, value) => `import { appendFileSync } from 'node:fs';
  export const globalSetup = () => { process.env.${variable} = '${value}'; appendFileSync('setups', '${value};'); };`;

const workspace = (more) =>
  project({
    'specdox.config.js': config({
      projects: ['packages/*'],
      globalSetup: './setup.js',
      require: './preload.js',
      envFile: 'root.env',
    }),
    'setup.js': setup('FROM_ROOT', 'root'),
    'preload.js': "globalThis.preloaded = 'yes';",
    'root.env': 'FROM_FILE=root',
    'packages/api/package.json': manifest('@acme/api'),
    'packages/api/a.spec.js': tells,
    'packages/shop/package.json': manifest('shop', {
      specdox: { forbidEmpty: true, globalSetup: './setup.js', envFile: '.env', exclude: 'old' },
    }),
    'packages/shop/setup.js': setup('FROM_SETUP', 'shop'),
    'packages/shop/.env': 'FROM_FILE=shop',
    'packages/shop/test/b.js': tells,
    'packages/shop/old/c.spec.js': passing('old'),
    'packages/README.md': '',
    ...more,
  });
const json = ['-f', 'json'];
const [api, shop] = ['packages/api/a.spec.js', 'packages/shop/test/b.js'];

describe('A run with projects', { concurrency: 2 }, () => {
  for (const isolate of ['process', 'modules', 'none']) {
    it(`gives each its own folder, options and environment, with --isolate ${isolate}`, async () => {
      const folder = workspace();
      const { code, stdout } = await folder.specdox([...json, '--isolate', isolate, '-j', '1']);
      assert.deepEqual(filesOf(stdout), [api, shop]);
      assert.deepEqual(printedIn(stdout), ['api,root,,root,yes', 'shop,root,shop,shop,yes']);
      assert.deepEqual(specsOf(stdout), [
        ...['tells: passed', 'checks nothing: empty'],
        ...['tells: passed', 'checks nothing: error'],
      ]);
      assert.deepEqual(['setups', 'packages/shop/setups'].map(folder.read), ['root;', 'shop;']);
      assert.equal(code, 1);
    });
  }

  it('is narrowed by --project, a path, a word, a line, --exclude and --shard', async () => {
    const folder = workspace();
    const found = async (...args) => filesOf((await folder.specdox([...args, ...json])).stdout);
    assert.deepEqual(await found('--project', '@acme/api'), [api]);
    assert.deepEqual(await found('--project', '!@acme/*'), [shop]);
    assert.deepEqual(await found('packages/api'), [api]);
    assert.deepEqual(await found('test/b'), [shop]);
    assert.deepEqual(await found('-e', 'packages/shop'), [api]);
    const shards = [await found('--shard', '1/2'), await found('--shard', '2/2')];
    assert.deepEqual(shards.flat().sort(), [api, shop]);
    const { code, stdout } = await folder.specdox([`${shop}:1`, ...json]);
    assert.deepEqual([code, specsOf(stdout)], [0, ['tells: passed']]);
  });

  it('lets the command line win in each, with its paths from the root', async () => {
    const folder = workspace({ 'more.js': "globalThis.preloaded = 'typed';" });
    const { code, stdout } = await folder.specdox([
      '--no-forbid-empty',
      '-r',
      './more.js',
      ...json,
    ]);
    assert.deepEqual(
      printedIn(stdout).map((line) => line.split(',').at(-1)),
      ['typed', 'typed'],
    );
    assert.equal(code, 0);
  });

  it('runs one file in two projects, and remembers that it failed in one', async () => {
    const folder = project({
      'specdox.config.js': config({
        projects: [{ name: 'strict', forbidEmpty: true }, { name: 'lax' }],
      }),
      'a.spec.js': specFile("specify('checks nothing', () => {});"),
    });
    for (const args of [[], ['--failed']]) {
      const { code, stdout } = await folder.specdox([...args, ...json]);
      assert.deepEqual(specsOf(stdout), ['checks nothing: error', 'checks nothing: empty']);
      assert.equal(code, 1);
    }
  });

  it('runs the files of a project inside another once, and a mocha project as mocha would', async () => {
    const { code, stdout } = await project({
      'specdox.config.js': config({ projects: ['.', 'inner', 'old'] }),
      'a.spec.js': passing('outer'),
      'inner/b.spec.js': passing('inner'),
      'old/package.json': manifest('old', { mocha: { spec: 'checks/*.js' } }),
      'old/checks/a.js': 'before(() => { globalThis.isReady = true; });',
      'old/checks/b.js': "it('old', () => { if (!isReady) throw new Error('not ready'); });",
    }).specdox(json);
    assert.deepEqual(specsOf(stdout), ['outer: passed', 'inner: passed', 'old: passed']);
    assert.equal(code, 0);
  });

  it('names the spec files in no project, and the options that only the root can set', async () => {
    const { stdout } = await workspace({
      'tools/d.spec.js': passing('stray'),
      'packages/api/specdox.config.js': config({ jobs: 1, timeout: 9000 }),
    }).specdox();
    assert.match(stdout, /in no project: tools\/d\.spec\.js\./);
    assert.match(stdout, /packages\/api\/specdox\.config\.js sets jobs, which only the root/);
  });

  it('is refused for a wrong name, folder or configuration', async () => {
    const withProjects = (projects) => ({ 'specdox.config.js': config({ projects }) });
    for (const [files, args, message] of [
      [{}, ['--project', 'shpo'], /no project shpo\. Did you mean shop\? .*@acme\/api, shop/],
      [withProjects(['apps/*']), [], /projects: there is no folder apps\/\*/],
      [withProjects([{ timeout: 1 }]), [], /each object needs a name/],
      [withProjects([{ name: 'a' }, { name: 'a' }]), [], /Two projects have the name a/],
      [withProjects([{ name: 'a', jobs: 2 }]), [], /The project a sets jobs/],
      [withProjects([{ name: 'a', timout: 2 }]), [], /The project a: timout is not an option/],
      [withProjects([{ name: 'a', alias: { '@/*': './src/*' } }]), [], /alias takes prefixes/],
      [{ 'packages/api/specdox.config.js': config({ timout: 1 }) }, [], /packages\/api.*timout/],
    ]) {
      const { code, stderr } = await workspace(files).specdox(args);
      assert.match(stderr, message);
      assert.equal(code, 2);
    }
  });
});

describe('A run without projects', { concurrency: 2 }, () => {
  it("names a package's configuration that it does not use", async () => {
    const folder = workspace({ 'specdox.config.js': config({}) });
    const { code, stdout } = await folder.specdox(['--no-isolate']);
    assert.match(stdout, /not use the configuration in packages\/shop\/package\.json.*projects: /);
    assert.equal(code, 0);
    assert.match((await folder.specdox(['--project', 'shop'])).stderr, /lists no projects/);
  });

  it('takes the configuration that --config names, with paths from its folder', async () => {
    const folder = project({
      'specdox.config.js': config({ files: 'a.spec.js' }),
      'ci/nightly.js': config({ files: '../b.spec.js', forbidEmpty: true }),
      'a.spec.js': passing('a'),
      'b.spec.js': specFile("specify('b', () => {});"),
    });
    const { code, stdout } = await folder.specdox(['-c', 'ci/nightly.js', '--define', 'A=1']);
    assert.match(stdout, /specdox --config=ci\/nightly\.js --define=A=1 b\.spec\.js:1/);
    assert.equal(code, 1);
    assert.match((await folder.specdox(['-c', 'none.js'])).stderr, /--config: there is no file/);
  });

  it('runs every file in the folder that its configuration changes to', async () => {
    const { stdout } = await project({
      'specdox.config.js': "process.chdir('app'); export default {};",
      'app/a.spec.js': tells,
      'app/b.spec.js': tells,
    }).specdox(json);
    assert.deepEqual(printedIn(stdout), ['app,,,,', 'app,,,,']);
  });
});
