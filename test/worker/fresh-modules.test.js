// Runs on every Node: the mode hooks Node's two module loaders, which differ between releases.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { passing, specFile, specsOf, withoutTimes } from '../cli/support.js';
import { project } from '../support/project.js';

const MODULES = ['--isolate=modules', '-j', '1', '-f', 'json'];
const PID = "specify('pid ' + process.pid, () => should(1).equal(1));";
const REQUIRE =
  "const require = process.getBuiltinModule('module').createRequire(import.meta.url);";

const times = (count, source) =>
  Object.fromEntries([...'abcdefgh'.slice(0, count)].map((name) => [`${name}.spec.js`, source]));

/** Runs files that each hold `PID`, and checks that all pass. Gives the number of processes. */
async function processesFor(files, { args = [], packages } = {}) {
  const { code, stdout } = await project(files, { packages }).specdox([...MODULES, ...args]);
  assert.equal(code, 0, stdout);
  return new Set(specsOf(stdout).filter((spec) => spec.startsWith('pid'))).size;
}

describe('With --isolate modules', { concurrency: 2 }, () => {
  it('one process gives each file its own ES, CommonJS and JSON modules', async () => {
    const count = await processesFor({
      'esm.js': 'export const state = []; export default 1;',
      'common.cjs': 'exports.state = [];',
      'data.json': '[]',
      'node_modules/shared/index.js':
        'exports.loads = globalThis.loads = (globalThis.loads ?? 0) + 1;',
      ...times(
        3,
        specFile(`${REQUIRE}${PID}
          import { state } from './esm.js'; import common from './common.cjs';
          import data from './data.json' with { type: 'json' }; import { loads } from 'shared';
          specify('finds them new', () => {
            for (const list of [state, common.state, data]) should(list.push(1)).equal(1);
            should(require('./esm.js').state).be(state);
            should(require('./esm.js').default).equal(1);
            should(require('./common.cjs')).be(common);
            should(loads).equal(1);
          });`),
      ),
    });
    assert.equal(count, 1);
  });

  it('a CommonJS module that is both imported and required is whole in each file', async () => {
    const count = await processesFor({
      'index.cjs': "module.exports = require('./part.cjs');",
      'part.cjs': 'exports.state = [];',
      'user.cjs': "exports.found = require('./later.cjs').value;",
      'later.cjs': 'exports.value = 1;',
      ...times(
        3,
        specFile(`${PID} import { state } from './index.cjs';
          import { found } from './user.cjs'; import './later.cjs';
          specify('finds them', () => should({ state, found }).equal({ state: [], found: 1 }));`),
      ),
    });
    assert.equal(count, 1);
  });

  it('stdin costs a new process only if it was used', async () => {
    const source = (use) =>
      specFile(`${PID} import process from 'node:process';
        specify('finds it new', () => should([process.stdin.readableEncoding, process.stdin.listenerCount('keypress')]).equal([null, 0]));
        afterAll(() => { process.stdin.${use}; });`);
    assert.equal(await processesFor(times(2, source("on('keypress', () => {})"))), 1);
    assert.equal(await processesFor(times(2, source("setEncoding('hex')"))), 2);
  });

  it('a package that keeps a copy of the working folder learns that it was put back', async () => {
    const count = await processesFor({
      'node_modules/caching/index.js': `const { cwd, chdir } = process; let folder;
        process.cwd = () => (folder ??= cwd());
        process.chdir = (to) => { folder = undefined; chdir(to); };`,
      ...times(
        2,
        specFile(`${PID} import 'caching'; specify('moves', () => {
          should(process.cwd()).equal(import.meta.dirname);
          process.chdir('..');
          should(process.cwd()).not.equal(import.meta.dirname);
        });`),
      ),
    });
    assert.equal(count, 1);
  });

  it('a message port that was closed does not cost a new process', async () => {
    const source = specFile(`${PID} afterAll(async () => {
      const { port1, port2 } = new MessageChannel();
      await new Promise((resolve) => { port2.on('close', resolve); port1.close(); });
    });`);
    assert.equal(await processesFor(times(2, source)), 1);
  });

  it('the report is the one that a process for each file gives', async () => {
    const helper = `import { defMatcher, describe_shared, should, specify } from 'specdox';
      defMatcher('even', (n) => n % 2 === 0);
      describe_shared('a number', () => specify('is even', () => should(2).be.even()));`;
    const user = specFile(`import './helper.js'; import { behaves_like } from 'specdox';
      beforeAll(() => should(1).equal(1)); afterAll(() => console.log('done'));
      behaves_like('a number'); specify('reads below', () => should(below).equal(2)); const below = 1;`);
    const { specdox } = project({
      'helper.js': helper,
      'setup.js': "import { before } from 'node:test'; before(() => console.log('open'));",
      ...times(2, user),
      'c.test.js': `import { after, it } from 'node:test'; let isOpen = true;
        after(() => { throw new Error('no'); });
        await it('runs at once', () => { if (!isOpen) throw new Error('closed'); }); isOpen = false;`,
      'd.spec.js': specFile("specify.only('is alone', () => {}); specify('is not', () => {});"),
      'e.spec.js': specFile(
        "specify('is hasty', () => { setTimeout(() => should(1).equal(2), 30); });",
      ),
      'f.spec.js': passing('is innocent'),
    });
    const trees = [];
    for (const args of [MODULES, ['-f', 'json']]) {
      const { stdout } = await specdox([...args, '-r', './setup.js']);
      trees.push({ ...JSON.parse(withoutTimes(stdout)), notices: [] });
    }
    assert.equal(trees[0].totals.failures, 3);
    assert.deepEqual(trees[0], trees[1]);
  });

  it('no file sees what another has left behind', async () => {
    const meddler = specFile(`${PID}
      import fs, { statSync } from 'node:fs'; import { EventEmitter } from 'node:events';
      import { mock } from 'node:test'; import sinon from 'sinon';
      const look = () => ({
        global: globalThis.left, env: process.env.LEFT, home: process.env.PATH === undefined,
        folder: process.cwd() === import.meta.dirname, array: [].left, max: Math.max(1, 2),
        fs: [fs.statSync.name, statSync.name], emit: EventEmitter.prototype.left, now: Date.now() > 1e12,
        listeners: process.listenerCount('SIGUSR2'), most: EventEmitter.defaultMaxListeners,
        log: console.log.name, encoder: TextEncoder.prototype.left, argv: process.argv.length,
      });
      specify('finds it clean', () => should(look()).equal({
        global: undefined, env: undefined, home: false, folder: true, array: undefined, max: 2,
        fs: ['statSync', 'statSync'], emit: undefined, now: true, listeners: 0, most: 10,
        log: 'log', encoder: undefined, argv: 2,
      }));
      afterAll(() => {
        globalThis.left = process.env.LEFT = Array.prototype.left = EventEmitter.prototype.left = 1;
        TextEncoder.prototype.left = EventEmitter.defaultMaxListeners = 1;
        delete process.env.PATH; process.chdir('..'); process.argv.push('x');
        Math.max = () => 0; console.log = function quiet() {}; fs.statSync = function fake() {};
        process.getBuiltinModule('module').syncBuiltinESMExports();
        process.on('SIGUSR2', () => {}); setInterval(() => { throw new Error('ticks on'); }, 5000).unref();
        mock.method(JSON, 'parse', () => 0); sinon.useFakeTimers();
      });`);
    assert.equal(await processesFor(times(3, meddler), { packages: ['sinon'] }), 1);
  });

  it('nor what it has set through a function of Node, or deep inside a built-in', async () => {
    const meddler = specFile(`${PID} import dns from 'node:dns'; import https from 'node:https';
      const iterators = Object.getPrototypeOf([].values());
      specify('finds it clean', () => should([
        process.umask() === 0o777, process.getMaxListeners() === 77, dns.getDefaultResultOrder() === 'ipv4first',
        https.globalAgent.options.left, crypto.subtle.left, Intl.DateTimeFormat.prototype.left, iterators.left,
        performance.getEntriesByName('left').length,
      ].filter(Boolean)).equal([]));
      afterAll(async () => {
        process.umask(0o777); process.setMaxListeners(77); dns.setDefaultResultOrder('ipv4first');
        https.globalAgent.options.left = crypto.subtle.left = Intl.DateTimeFormat.prototype.left = iterators.left = 1;
        performance.mark('left'); performance.measure('left');
        await fetch('data:,');
      });`);
    assert.equal(await processesFor(times(2, meddler)), 1);
  });

  it('a process that cannot be put back is replaced', async () => {
    const deeds = [
      'Object.freeze(Math)',
      "Object.defineProperty(globalThis, 'fixed', { value: 1 })",
      "Object.defineProperty(globalThis, Symbol.for('undici.globalOrigin.1'), { value: 1 })",
      'process.setUncaughtExceptionCaptureCallback(() => {})',
      "process.on('exit', () => {})",
      "process.removeAllListeners('uncaughtException')",
      "process.getBuiltinModule('net').createServer().listen(0, '127.0.0.1').unref()",
      '',
    ];
    const files = deeds.map((deed, at) => [
      `${at}.spec.js`,
      specFile(`${PID} afterAll(() => { ${deed}; });`),
    ]);
    assert.equal(await processesFor(Object.fromEntries(files)), deeds.length);
  });

  it('no built-in module warns of being watched', async () => {
    const { specdox } = project({
      'a.spec.js': specFile(`${PID} import { builtinModules } from 'node:module';
        for (const name of builtinModules) if (/^(?!_|sys|punycode|node:)/.test(name)) await import(name);`),
    });
    const { stdout } = await specdox(MODULES);
    assert.equal(specsOf(stdout).length, 1);
    assert.doesNotMatch(stdout, /DeprecationWarning/);
  });

  it('each lazy member of process and of the globals can be read', async () => {
    const source = specFile(`${PID} specify('reads', () => {
      for (const holder of [process, globalThis])
        for (const key of Object.getOwnPropertyNames(holder)) if (key !== 'localStorage') holder[key];
      should(process.allowedNodeEnvironmentFlags.has('--require')).equal(true);
    });`);
    assert.ok((await processesFor(times(2, source))) > 0);
  });

  it('a loader that a file adds may change its answers, and add to the query', async () => {
    const source = specFile(`${PID} import { register } from 'node:module';
      register('data:text/javascript,' + encodeURIComponent(\`let count = 0;
        export async function resolve(specifier, context, next) {
          const resolved = await next(specifier, context);
          return specifier === './state.js' ? { ...resolved, url: resolved.url + '?' + ++count } : resolved;
        }\`));
      specify('gets new copies', async () => {
        const first = await import('./state.js');
        should(await import('./state.js')).not.be(first);
        const url = new URL(import.meta.resolve('./other.js'));
        url.searchParams.append('more', '1');
        should((await import(url)).default).equal(1);
      });`);
    const files = { 'state.js': 'export default [];', 'other.js': 'export default 1;' };
    assert.equal(await processesFor({ ...files, ...times(2, source) }), 2);
  });

  it('a process that has grown is replaced', async () => {
    const count = await processesFor(
      times(4, specFile(`${PID} export const kept = Buffer.alloc(120 * 2 ** 20, 1);`)),
    );
    assert.equal(count, 2);
  });

  it('what a package changes as it loads serves the files that import it, and no others', async () => {
    const check = (imports, isThere) =>
      specFile(`${PID}${imports} specify('s', () => should(
        [process.env.FROM_FILE, Reflect.getMetadata, globalThis.fromEsm, process.getMaxListeners() === 77].map(Boolean),
        ).equal(Array(4).fill(${isThere})));`);
    const imports = "import 'dotenv/config'; import 'reflect-metadata'; import 'esm';";
    const count = await processesFor(
      {
        '.env': 'FROM_FILE=1',
        'node_modules/esm/package.json': '{ "type": "module", "main": "index.js" }',
        'node_modules/esm/index.js': "#!/usr/bin/env node\nimport './inner.js' // no line end",
        'node_modules/esm/inner.js': 'globalThis.fromEsm = true; process.setMaxListeners(77);',
        'a.spec.js': check(imports, true),
        'b.spec.js': check('', false),
        'c.spec.js': check(imports, true),
      },
      { packages: ['dotenv', 'reflect-metadata'] },
    );
    assert.equal(count, 1);
  });

  it('--fresh reloads a package that keeps state, and a failure names that option', async () => {
    const files = {
      'node_modules/models/index.js': `const names = new Set();
        exports.model = (name) => { if (names.has(name)) throw new Error('twice'); names.add(name); };`,
      ...times(2, specFile(`import { model } from 'models'; model('User'); ${PID}`)),
    };
    const { code, stdout } = await project(files).specdox(MODULES);
    assert.equal(code, 1);
    assert.match(JSON.parse(stdout).notices.join(), /b\.spec\.js.*--fresh/);
    assert.equal(await processesFor(files, { args: ['--fresh', 'models'] }), 1);
  });

  it('a module that one file mocks is whole in the next', async () => {
    const real = specFile(
      `${PID} import { name } from './name.js'; specify('s', () => should(name).equal('real'));`,
    );
    const count = await processesFor({
      'name.js': "export const name = 'real';",
      'a.spec.js': real,
      'b.spec.js': specFile(`${PID} specify('mocks', async (t) => {
        t.mock.module('./name.js', { namedExports: { name: 'fake' } });
        should((await import('./name.js')).name).equal('fake');
      });`),
      'c.spec.js': real,
    });
    assert.ok(count >= 2);
  });

  it('a file that mocks with esmock has plain URLs', async () => {
    const source = specFile(`${PID} import 'esmock';
      specify('s', () => should(import.meta.url).match(/\\.js$/));`);
    assert.equal(
      await processesFor({ 'node_modules/esmock/index.js': '', ...times(2, source) }),
      2,
    );
  });

  it('TypeScript keeps its lines, its places and its coverage', async () => {
    const spec = specFile(`import { half } from './half.ts';\n\ntype N = number;
      specify('fails', () => should(half(4) as N).equal(3));`);
    const files = {
      'half.ts':
        'export function half(n: number) {\n  if (n < 0) {\n    return 0;\n  }\n  return n / 2;\n}\n',
      'a.spec.ts': spec,
      'b.spec.ts': spec,
    };
    for (const packages of [['tsx'], []]) {
      const { stdout } = await project(files, { packages }).specdox([...MODULES, '--coverage']);
      const { files: results, coverage, notices } = JSON.parse(stdout);
      assert.match(notices.join(), /reused process/);
      const [{ place, problems }] = results[1].children;
      assert.deepEqual([place.file, place.line, problems[0].place.line], ['b.spec.ts', 4, 4]);
      assert.deepEqual(
        coverage.map(({ path, uncovered }) => [path, uncovered[0][0]]),
        [['half.ts', 3]],
      );
    }
  });
});
