import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { launch, LAYOUTS, specFile, specsOf, until } from './support.js';

const LOG = `import { appendFileSync } from 'node:fs';
  const log = (text) => appendFileSync('log', text + ' ');`;
const TEARDOWN = "export function globalTeardown() { log('down'); }";
const FOREVER = 'new Promise(() => setInterval(() => {}, 1000))';
const args = ['--global-setup', 'setup.js', '-f', 'json'];

function withSetup(setup, body = 'should(1).equal(1);') {
  const made = project({
    log: '',
    'setup.js': `${LOG}\n${setup}`,
    'a.spec.js': specFile(`${LOG} specify('a', async () => { log('spec'); ${body} });`),
  });
  return { ...made, log: () => made.read('log').trim() };
}

/** The run failed, and its report gives the cause. */
function assertFails({ code, stdout }, cause) {
  assert.match(stdout, cause);
  assert.deepEqual([code, JSON.parse(stdout).ok], [1, false]);
}

describe('A global setup', { concurrency: 2 }, () => {
  it('runs once around all files, which get its environment and can reach its server', async () => {
    const spec = specFile(`${LOG} specify('a', async () => {
      log(await (await fetch(process.env.ADDRESS)).text());
      should(process.env.REMOVED).equal(undefined);
    });`);
    for (const layout of LAYOUTS) {
      const { specdox, write, log } = withSetup(`
        import { createServer } from 'node:http';
        const server = createServer((_, response) => response.end(process.env.WORD));
        export async function globalSetup() {
          await new Promise((done) => server.listen(0, '127.0.0.1', done));
          process.env.ADDRESS = 'http://127.0.0.1:' + server.address().port;
          delete process.env.REMOVED;
          console.log('This is no JSON.');
          log('up');
        }
        ${TEARDOWN}`);
      write('.env', 'WORD=served\nADDRESS=nowhere\nREMOVED=1');
      for (const name of ['a.spec.js', 'b.spec.js']) write(name, spec);
      const { code, stdout, stderr } = await specdox([...args, '--env-file=.env', ...layout]);
      assert.deepEqual([code, specsOf(stdout)], [0, ['a: passed', 'a: passed']]);
      assert.equal(log(), 'up served served down');
      assert.match(stderr, /This is no JSON/);
    }
  });

  it('may be CommonJS or TypeScript, and is no spec file', async () => {
    const { specdox } = project(
      {
        'test/setup.cjs':
          "require('node:test'); module.exports = { globalSetup: () => { process.env.WORD = 'common'; } };",
        'setup.ts':
          "enum Word { Typed = 'typed' } export const globalSetup = () => { process.env.WORD = Word.Typed; };",
        'a.spec.js': specFile('specify(process.env.WORD, () => { should(1).equal(1); });'),
      },
      { packages: ['tsx'] },
    );
    const common = await specdox(['--global-setup=test/setup.cjs', '-f', 'json']);
    assert.deepEqual(JSON.parse(common.stdout).files.length, 1);
    assert.deepEqual(specsOf(common.stdout), ['common: passed']);
    const typed = await specdox(['a.spec.js', '--global-setup=setup.ts', '-f', 'json']);
    assert.deepEqual(specsOf(typed.stdout), ['typed: passed']);
  });

  it('is torn down after a failure under --bail', async () => {
    const { specdox, log } = withSetup(TEARDOWN, 'should(1).equal(2);');
    assert.deepEqual([(await specdox([...args, '--bail'])).code, log()], [1, 'spec down']);
  });

  it('is torn down after Ctrl-C, in a spec or in the setup itself', async () => {
    const cases = [
      [withSetup(TEARDOWN, `await ${FOREVER};`), 'spec'],
      [withSetup(`export const globalSetup = () => (log('up'), ${FOREVER}); ${TEARDOWN}`), 'up'],
    ];
    for (const [made, first] of cases) {
      const { child, done } = launch(made, args, { detached: true });
      await until(() => made.log() === first);
      // A terminal signals the whole process group.
      process.kill(-child.pid, 'SIGINT');
      const { code, stdout } = await done;
      assert.deepEqual([code, JSON.parse(stdout).ok, made.log()], [130, false, `${first} down`]);
    }
  });

  it('is torn down even if the command is killed', async () => {
    const made = withSetup(TEARDOWN, `await ${FOREVER};`);
    const { child } = launch(made, args);
    await until(() => made.log() === 'spec');
    child.kill('SIGKILL');
    await until(() => made.log() !== 'spec');
    assert.equal(made.log(), 'spec down');
  });

  it('that fails or hangs lets no spec run, and the report says why', async () => {
    const setup = (body) => `export async function globalSetup() { ${body} }\n${TEARDOWN}`;
    const cases = [
      [
        setup("throw new Error('no database');"),
        /globalSetup of setup\.js failed: Error: no database.*setup\.js:3/,
        'down',
      ],
      [setup('await new Promise(() => {});'), /a promise that can never settle/, 'down'],
      [
        `export const timeout = 50; ${setup(`await ${FOREVER};`)}`,
        /globalSetup of setup\.js did not finish in 50 ms/,
      ],
      [`export const timeout = 50; ${setup('for (;;);')}`, /did not finish in 50 ms/, ''],
      [setup('process.exit(0);'), /ended in its globalSetup, with exit code 0/, ''],
      ['export default function () {}', /must export a function named globalSetup/, ''],
      ['export const = 1;', /globalSetup of setup\.js failed: .*SyntaxError/, ''],
    ];
    for (const [source, cause, logged = 'down'] of cases) {
      const { specdox, log } = withSetup(source);
      assertFails(await specdox(args), cause);
      assert.equal(log(), logged);
    }
  });

  it('fails a run of passing specs if its teardown fails or hangs, or it crashes meanwhile', async () => {
    const crash = `export function globalSetup() {
      process.env.SETUP = process.pid;
      process.on('SIGUSR2', () => { log('crash'); throw new Error('lost the disk'); });
    }`;
    const signal = `process.kill(process.env.SETUP, 'SIGUSR2');
      const { readFileSync } = await import('node:fs');
      while (!readFileSync('log').includes('crash'));
      should(1).equal(1);`;
    const cases = [
      [
        withSetup("export function globalTeardown() { throw new Error('busy'); }"),
        /globalTeardown of setup\.js failed: Error: busy/,
      ],
      [
        withSetup('export const timeout = 1000; export function globalTeardown() { for (;;); }'),
        /globalTeardown of setup\.js did not finish/,
      ],
      [withSetup(crash, signal), /Uncaught error from setup\.js: Error: lost the disk/],
    ];
    for (const [{ specdox }, cause] of cases) {
      const run = await specdox(args);
      assertFails(run, cause);
      assert.deepEqual(specsOf(run.stdout), ['a: passed']);
    }
  });

  it('that is missing is misuse', async () => {
    const { code, stderr } = await withSetup('').specdox(['--global-setup', 'none.js']);
    assert.deepEqual([code, stderr], [2, 'specdox: --global-setup: there is no file none.js.\n']);
  });
});
