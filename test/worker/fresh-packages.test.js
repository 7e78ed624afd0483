// Runs on every Node: what a package reads and changes as it loads is seen through Node's loaders.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { printedIn, specFile, specsOf } from '../cli/support.js';
import { project } from '../support/project.js';

const MODULES = ['--isolate=modules', '-j', '1', '-f', 'json'];

/** A package in both formats, `name` and `name-esm`, which exports `value` and an `id` of its copy. */
function packageWith(name, expression, { first = '', imports = [] } = {}) {
  const required = imports.map((each) => `const ${each} = require('${each}');`).join('');
  const imported = imports.map((each) => `import * as ${each} from '${each}-esm';`).join('');
  return {
    [`node_modules/${name}/index.js`]: `${required}${first}; exports.value = ${expression}; exports.id = Math.random();`,
    [`node_modules/${name}-esm/package.json`]: '{ "type": "module", "main": "index.js" }',
    [`node_modules/${name}-esm/index.js`]: `${imported}${first}; export const value = ${expression}, id = Math.random(); export default id;`,
  };
}

/** A spec file that imports `before`, and then prints what it finds in both formats of the packages. */
function printing(names, before = '') {
  const all = names.flatMap((name) => [name, `${name}-esm`]);
  const imports = all.map((name, at) => `import * as p${at} from '${name}';`).join('');
  const found = all.map((name, at) => `'${name}': [p${at}.value, p${at}.id]`);
  return specFile(
    `${before}${imports} specify('prints', () => console.log(JSON.stringify({ ${found}, pid: process.pid })));`,
  );
}

/** For each package, what each file found, and how many copies served them all. */
async function run(files, args = []) {
  const { code, stdout } = await project(files).specdox([...MODULES, ...args]);
  assert.equal(code, 0, stdout);
  const lines = printedIn(stdout).map((line) => JSON.parse(line));
  const processes = new Set(lines.map(({ pid }) => pid)).size;
  const found = (name) => {
    const [commonJs, esm] = [name, `${name}-esm`].map((each) => {
      const pairs = lines.filter((line) => each in line).map((line) => line[each]);
      return [pairs.map(([value]) => value), new Set(pairs.map(([, id]) => id)).size];
    });
    assert.deepEqual(esm, commonJs, name);
    return esm;
  };
  return { processes, found };
}

describe('With --isolate modules a package', { concurrency: 2 }, () => {
  it('is loaded again only if it changed something, or read what has changed', async () => {
    const names = ['plain', 'steady', 'keeper', 'outer', 'changer', 'innocent'];
    const spec = (title) => printing(names, `import './${title}.js';`);
    const { processes, found } = await run({
      ...packageWith('plain', '1'),
      ...packageWith('steady', 'typeof missing + process.env.MISSING + typeof setTimeout'),
      ...packageWith('keeper', 'page.title'),
      ...packageWith('outer', 'keeper.value + plain.value', { imports: ['keeper', 'plain'] }),
      ...packageWith('innocent', '1'),
      ...packageWith('changer', '!!process.env.CHANGED', {
        first: 'process.env.CHANGED += 1',
        imports: ['innocent'],
      }),
      ...Object.fromEntries(
        [...'abcd'].flatMap((title) => [
          [`${title}.js`, `globalThis.page = { title: '${title}' };`],
          [`${title}.spec.js`, spec(title)],
        ]),
      ),
    });
    assert.equal(processes, 1);
    assert.equal(found('plain')[1], 1);
    assert.equal(found('steady')[1], 1);
    assert.deepEqual(found('keeper'), [[...'abcd'], 4]);
    assert.deepEqual(found('outer'), [['a1', 'b1', 'c1', 'd1'], 4]);
    assert.equal(found('changer')[1], 4);
    // It loaded together with the one that made the change, and was then cleared.
    assert.equal(found('innocent')[1], 2);
  });

  it('sees what an import above it changes, though earlier files changed nothing', async () => {
    const reader = packageWith('reader', 'typeof page + env.MODE + fetch.name', {
      first: 'const { env } = process',
    });
    const esm = 'node_modules/reader-esm/index.js';
    reader[esm] = reader[esm].replace(
      'const { env } = process',
      "import { env } from 'node:process'",
    );
    const changes = [
      'globalThis.page = {}',
      "process.env.MODE = 'b'",
      'globalThis.fetch = function fake() {}',
    ];
    const expected = ['objectundefinedfetch', 'undefinedbfetch', 'undefinedundefinedfake'];
    const files = changes.flatMap((change, at) => [
      [`${at}.js`, change],
      [`${at}a.spec.js`, printing(['reader'])],
      [`${at}b.spec.js`, printing(['reader'], `import './${at}.js';`)],
    ]);
    const { found } = await run({ ...reader, ...Object.fromEntries(files) });
    assert.deepEqual(
      found('reader')[0],
      expected.flatMap((each) => ['undefinedundefinedfetch', each]),
    );
  });

  it('that --fresh names is reported if it is not installed', async () => {
    const { specdox } = project({ ...packageWith('there', '1'), 'a.spec.js': printing(['there']) });
    const { stdout } = await specdox([...MODULES, '--fresh=there', '--fresh=no-such-package']);
    assert.deepEqual(JSON.parse(stdout).notices, [
      '--fresh names no-such-package, but no package of that name is installed.',
    ]);
  });

  it('that has left a timer, or that listens to the process as it changes it, is loaded again', async () => {
    const { processes, found } = await run({
      ...packageWith('lazy', '() => (timer ??= setInterval(() => {}, 1e5).unref())', {
        first: 'let timer',
      }),
      ...packageWith('listening', "process.listenerCount('SIGUSR2') <= 2", {
        first: "process.on('SIGUSR2', () => {}); globalThis[Math.random()] = 1",
      }),
      ...Object.fromEntries(
        [...'ab'].map((name) => [
          `${name}.spec.js`,
          `${printing(['lazy', 'listening'])} p0.value(); p1.value();`,
        ]),
      ),
    });
    assert.deepEqual([processes, found('lazy')[1], found('listening')], [1, 2, [[true, true], 2]]);
  });

  it('sees what a module that a spec imports changes before it', async () => {
    const { processes, found } = await run({
      ...packageWith('reader', 'process.env.MODE ?? null'),
      'mode.js': "process.env.MODE = 'b';",
      'app.js':
        "import './mode.js'; export * as cjs from 'reader'; export * as esm from 'reader-esm';",
      'a.spec.js': printing(['reader']),
      'b.spec.js': specFile(`specify('imports', async () => {
        const { cjs, esm } = await import('./app.js');
        should([cjs.value, esm.value]).equal(['b', 'b']);
      });`),
      'c.spec.js': printing(['reader']),
    });
    assert.deepEqual([processes, found('reader')[0]], [1, [null, null]]);
  });

  it('whose exports a file has changed is loaded again', async () => {
    const deeds = [
      '',
      'value.defaults.url = 1',
      'value.plugins.add(1)',
      "value.modes.set('mode', 2)",
      'value.Model.prototype.save = 1',
      '',
      '',
    ];
    const spec = (deed) =>
      `${printing(['settable'])} afterAll(() => { for (const { value } of [p0, p1]) { ${deed} } });`;
    const { processes, found } = await run({
      ...packageWith(
        'settable',
        "{ defaults: {}, plugins: new Set(), modes: new Map([['mode', 1]]), Model: class {} }",
      ),
      ...Object.fromEntries(deeds.map((deed, at) => [`${at}.spec.js`, spec(deed)])),
    });
    const [values, copies] = found('settable');
    assert.deepEqual([processes, copies], [1, 5]);
    assert.deepEqual(
      values,
      deeds.map(() => ({ defaults: {}, plugins: {}, modes: {} })),
    );
  });

  it('gives the verdicts of a process for each file with dotenv and Testing Library', async () => {
    const database = (title, imports, name) =>
      specFile(`${imports} specify('${title}', () => should(process.env.DB).equal('${name}'));`);
    const alert = (html) =>
      specFile(`import { loadedAt } from './dom.js'; import { screen } from '@testing-library/dom';
        specify('shows no alert', () => {
          console.log(loadedAt);
          document.body.innerHTML = '${html}';
          should(screen.queryByRole('alert')).be(null);
        });`);
    const { specdox } = project(
      {
        '.env': 'DB=dev',
        '.env.test': 'DB=test',
        'a.spec.js': database('loads', "import 'dotenv/config';", 'dev'),
        'b.spec.js': database(
          'chooses',
          "import dotenv from 'dotenv'; dotenv.config({ path: '.env.test' });",
          'test',
        ),
        'c.spec.js': database('forgets', "import 'dotenv';", 'dev'),
        'dom.js': `import { JSDOM } from 'jsdom';
          globalThis.window = new JSDOM().window; globalThis.document = window.document;
          export const loadedAt = (JSDOM[Symbol.for('loaded')] ??= 'at ' + Math.random());`,
        'd.spec.js': alert('<p>Fine</p>'),
        'e.spec.js': alert('<p role="alert">Error</p>'),
        'f.spec.cjs':
          "const { should, specify } = require('specdox'); specify('requires', () => should(1).equal(1));",
      },
      { packages: ['dotenv', 'jsdom', '@testing-library/dom'] },
    );
    const { stdout } = await specdox(MODULES, { env: { DOTENV_CONFIG_QUIET: 'true' } });
    assert.deepEqual(specsOf(stdout), [
      ...['loads: passed', 'chooses: passed', 'forgets: failed'],
      ...['shows no alert: passed', 'shows no alert: failed', 'requires: passed'],
    ]);
    assert.equal(new Set(printedIn(stdout).filter((line) => line.startsWith('at '))).size, 1);
  });
});
