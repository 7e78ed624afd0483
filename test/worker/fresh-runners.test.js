import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, it } from 'node:test';
import { filesOf, printedIn } from '../cli/support.js';
import { project } from '../support/project.js';

const careless = `const net = require('node:net'), fs = require('node:fs');
  test('leaves everything open', async () => {
    console.log('pid ' + process.pid);
    const late = (what) => () => fs.appendFileSync('late.log', what + ' ');
    const port = fs.existsSync('port') ? Number(fs.readFileSync('port', 'utf8')) : 0;
    const server = net.createServer((socket) => socket.on('close', late('server')));
    await new Promise((resolve, reject) => server.on('error', reject).listen(port, '127.0.0.1', resolve));
    fs.writeFileSync('port', String(server.address().port));
    await new Promise((resolve) => net.connect(server.address().port, '127.0.0.1', resolve).on('close', late('client')));
    const [channel, listener] = [new BroadcastChannel('news'), new BroadcastChannel('news')];
    const id = Math.random();
    await new Promise((resolve) => {
      listener.onmessage = ({ data }) => (data === id ? resolve() : late('channel')());
      channel.postMessage(id);
    });
    const isMine = () => fs.readFileSync('turn', 'utf8') === String(id);
    fs.writeFileSync('turn', String(id));
    require('node:timers').setInterval(() => isMine() || late('interval')(), 1);
    setTimeout(late('timeout'), 1e6);
    fs.watch('.', () => isMine() || late('watcher')());
    await new Promise((resolve) => setTimeout(resolve, 5));
  });`;

const RUNNERS = {
  vitest: {
    'vitest.config.mjs': `export default { test: { globals: true, setupFiles: './setup.js' },
      resolve: { alias: { '@': import.meta.dirname } } };`,
  },
  jest: {
    'jest.config.js': `module.exports = { setupFiles: ['./setup.js'], moduleNameMapper: { '^@/(.*)': '<rootDir>/$1' } };`,
  },
};

for (const [name, configuration] of Object.entries(RUNNERS)) {
  const projectWith = (files) =>
    project(
      { 'package.json': '{}', 'setup.js': '', ...configuration, ...files },
      { packages: [name] },
    );

  describe(`Under --${name}`, { concurrency: 2 }, () => {
    it('a file ends what it leaves open, and the next one gets its process', async () => {
      const files = {
        'late.log': '',
        'a.test.js': careless,
        'b.test.js': careless,
        'c.test.js': careless,
      };
      const { specdox, read } = projectWith(files);
      const { code, stdout } = await specdox([`--${name}`, '-j1', '-fjson']);
      assert.equal(code, 0, stdout);
      const ids = printedIn(stdout).filter((line) => line.includes('pid '));
      assert.deepEqual([ids.length, new Set(ids).size, read('late.log')], [3, 1, '']);
    });

    it('a file that does not load fails alone, and keeps the process', async () => {
      const printing = "test('prints', () => console.log('pid ' + process.pid));";
      const { specdox } = projectWith({
        'a.test.js': printing,
        'b.test.js': 'const = 1;',
        'c.test.js': printing,
      });
      const { code, stdout } = await specdox([`--${name}`, '-j1', '-fjson']);
      const { passed, errors } = JSON.parse(stdout).totals;
      const ids = printedIn(stdout).filter((line) => line.includes('pid '));
      assert.deepEqual([code, passed, errors, new Set(ids).size], [1, 2, 1, 1], stdout);
    });

    it('--failed does not take a pass under .only for a pass of the file', async () => {
      const tests = (word) =>
        `${word}('passes', () => {}); test('fails', () => expect(1).toBe(2));`;
      const { specdox, write } = projectWith({ 'a.test.js': tests('test.only') });
      assert.equal((await specdox([`--${name}`])).code, 0);
      write('a.test.js', tests('test'));
      assert.equal((await specdox([`--${name}`, '--failed'])).code, 1);
    });

    it('--changed follows modules, aliases, data and setup files', async () => {
      const using = (module) =>
        name === 'jest' ? `const value = require('${module}');` : `import value from '${module}';`;
      const valued = (value) => (name === 'jest' ? 'module.exports = ' : 'export default ') + value;
      const { specdox, write, folder } = projectWith({
        '.gitignore': 'node_modules',
        'one.js': valued(1),
        'two.js': valued(1),
        'data.txt': '1',
        'a.test.js': `${using('@/one.js')} test('a', () => expect(value).toBe(1));`,
        'b.test.js': `${using('./two.js')} test('b', () => expect(value).toBe(1));`,
        'c.test.js':
          "test('c', () => expect(require('fs').readFileSync('data.txt', 'utf8')).toBe('1'));",
      });
      const git = (...args) =>
        execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args], {
          cwd: folder,
          stdio: 'pipe',
        });
      git('init');
      git('add', '.');
      git('commit', '--message=Save');
      const ran = async (...args) =>
        filesOf((await specdox([`--${name}`, '-j1', '-fjson', ...args])).stdout).sort();
      await ran();
      write('one.js', valued(2));
      assert.deepEqual(await ran('--changed'), ['a.test.js']);
      write('data.txt', '2');
      assert.ok((await ran('--changed')).includes('c.test.js'));
      git('checkout', '.');
      write('setup.js', '// edited');
      assert.deepEqual(await ran('--changed'), ['a.test.js', 'b.test.js', 'c.test.js']);
    });
  });
}
