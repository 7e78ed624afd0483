import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { checkout, project, start } from '../../support/project.js';
import { runSpecs } from '../../support/specs.js';
import { TEST, prelude, read, runInline } from './support.js';

describe('An inline block', { concurrency: 2 }, () => {
  it('becomes a context named after its subject, or by its title', async () => {
    const { outline, summary, code } = await runInline(`
      const specs = (subject, { it, should }) => it('is there', () => should(subject).not.be.nil());
      tested(function add() {}, specs);
      tested(class Stack {}, specs);
      tested(new Map(), specs);
      tested('The settings', { debug: false }, specs);
      tested(() => {}, specs);
      tested(Object.create(null), specs);`);
    const titles = ['add', 'Stack', 'Map', 'The settings', '<anonymous>', '<anonymous>'];
    assert.equal(outline, titles.map((title) => `${title}\n- is there`).join('\n\n'));
    assert.equal(summary, '6 specifications (6 requirements), 0 failures');
    assert.equal(code, 0);
  });

  it('is given the subject and every name of specdox, which it may also import', async () => {
    const { outline, summary } = await runInline(`
      import * as specdox from 'specdox';
      const subject = {};
      const returned = tested('Kit', subject, (given, kit) => {
        let count = 0;
        kit.context('nested', () => {
          specdox.it('sees the setup below', () => kit.should(count).equal(1));
        });
        kit.setup(() => count++);
        kit.it('has the same names', () => {
          kit.should({ ...kit, default: specdox.default }).equal({ ...specdox });
          kit.should(given).be(subject);
          kit.should(returned).be(subject);
        });
      });`);
    assert.equal(outline, 'Kit\n  nested\n  - sees the setup below\n- has the same names');
    assert.equal(summary, '2 specifications (4 requirements), 0 failures');
  });

  it('makes one spec of the checks written directly in it', async () => {
    const { outline, summary } = await runInline(`
      tested(function sync() {}, (_, { should }) => { should(1).equal(1); should(2).equal(2); });
      tested(function later() {}, async (_, { should }) => { await should(Promise.resolve(1)).resolve(1); });
      tested(function both() {}, (_, { should, it }) => { should(1).equal(1); it('inner', () => should(1).equal(1)); });
      tested(function none() {}, () => {});`);
    assert.equal(
      outline,
      'sync\n- sync\n\nlater\n- later\n\nboth\n- inner\n- both\n\nnone\n- none (empty)',
    );
    assert.equal(summary, '5 specifications, 1 empty (5 requirements), 0 failures');
  });

  it('guards its own checks as a spec does, and points at the line', async () => {
    const wrong = [
      ['should(1).equal(2)', 'expected 1 to equal 2'],
      ['should(true).be.true', 'was never called'],
      ['should(new Promise(() => {})).reject()', 'write await'],
      ['try { should(1).equal(2) } catch {}', 'swallowed'],
      ['should.soft(1).equal(2)', 'expected 1 to equal 2'],
      ['null.boom', 'Cannot read'],
    ];
    const blocks = wrong.map(
      ([body]) => `\ntested('${body}', {}, (_, { should }) => { ${body}; });`,
    );
    const { list, code } = await runSpecs(prelude + blocks.join(''));
    const specs = list.filter(({ kind }) => kind !== 'suite');
    assert.equal(specs.length, wrong.length);
    wrong.forEach(([body, advice], index) => {
      const { name, status, line, error } = specs[index];
      assert.deepEqual([name, status, line], [body, 'fail', index + 2]);
      assert.ok(error.message.includes(advice), error.message);
      assert.match(error.stack.match(/^ +at .*/m)[0], new RegExp(`a\\.spec\\.js:${index + 2}:`));
    });
    assert.equal(code, 1);
  });

  it('fails the run for a check that comes after it has ended', async () => {
    const { code, report } = await runInline(`
      tested(function late() {}, (_, { should }) => {
        setTimeout(() => { try { should(1).equal(2); } catch {} }, 5);
      });`);
    assert.match(report, /expected 1 to equal 2/);
    assert.equal(code, 1);
  });

  it('reaches the #private members of a class, once the class is complete', async () => {
    const { outline, summary } = await runInline(`
      export class Counter {
        #count = Counter.start;
        static {
          tested(this, (Given, { should, it }) => {
            should(new Counter().#count).equal(LIMIT - 1);
            should(Given).be(Counter);
            it('has a secret', () => should(Counter.#secret()).equal(7));
          });
        }
        static start = 9;
        static #secret = () => 7;
      }
      const Nameless = class { static { tested(this, (Given, { should }) => should(Nameless).be(Given)); } };
      const LIMIT = 10;`);
    assert.equal(outline, 'Counter\n- has a secret\n- Counter\n\nNameless\n- Nameless');
    assert.equal(summary, '3 specifications (4 requirements), 0 failures');
  });

  it('is defined for each turn of a loop, but not again when its own specs repeat the call', async () => {
    const { summary } = await runInline(`
      const make = (n) => tested(() => n, (get, { should, it }) => {
        should(make(5)()).equal(5);
        it('is made anew', () => should(make(n)).not.be(get));
      });
      for (const n of [1, 2]) make(n);`);
    assert.equal(summary, '4 specifications (4 requirements), 0 failures');
  });

  it('lets .only disable the other blocks of its file', async () => {
    const { outline } = await runInline(`
      tested('One', {}, (_, { it, should }) => it('a', () => should(1).equal(2)));
      tested('Two', {}, (_, { it, should }) => it.only('b', () => should(1).equal(1)));`);
    assert.equal(outline, 'One\n- a (disabled)\n\nTwo\n- b');
  });

  it('is refused, at its line, with senseless arguments or inside a running spec', async () => {
    const { report, summary, code } = await runInline(`
      tested(function forgot() {});
      tested('title', () => {});
      tested(1, {}, () => {});
      tested({}, function* () {});
      tested('Outer', {}, (_, { it }) => it('nests', () => { tested({}, () => {}); }));`);
    for (const [line, words] of [
      [2, 'as its specs, but got undefined'],
      [3, "as its subject, but got 'title'"],
      [4, 'as its title, but got 1'],
      [5, 'not a generator'],
      [6, 'tested was called inside a running spec'],
    ]) {
      assert.match(report, new RegExp(`${words}(.*\\n){1,5} +> ${line} \\|`));
    }
    assert.equal(summary, '5 specifications, 0 failures, 5 errors');
    assert.equal(code, 1);
  });

  it("fails the run under node's own reporter and --test-force-exit", async () => {
    const lib = `${prelude} import { test } from 'node:test'; test('plain', () => {});
      tested(function wrong() {}, (_, { should }) => should(1).equal(2));`;
    const args = ['--test', '--test-reporter=tap', '--test-force-exit', 'lib.js'];
    const { code, stdout } = await project({ 'lib.js': lib }).node(args);
    assert.match(stdout, /not ok 1 - wrong[^]*expected 1 to equal 2/);
    assert.equal(code, 1);
  });
});

describe('An untested subject', () => {
  it('is a pending spec, listed at the end with its file and line', async () => {
    const { outline, report, summary, code } = await runInline(`
      untested(function divide() {});
      untested('The cache', new Map());
      [class Parser {}].map(untested);`);
    assert.equal(outline, 'lib.js\n- divide (pending)\n- The cache (pending)\n- Parser (pending)');
    const list = 'Untested:\n  divide (lib.js:2)\n  The cache (lib.js:3)\n  Parser (lib.js:4)\n';
    assert.ok(report.includes(list), report);
    assert.equal(summary, '3 specifications, 3 pending, 0 failures');
    assert.equal(code, 0);
  });
});

describe('The inline example', () => {
  const run = (...args) => start(process.execPath, args, { cwd: checkout }).done;

  it('passes its specs', async () => {
    const { summary, code } = read(await run(...TEST, 'examples/inline/money.js'));
    assert.equal(summary, '5 specifications, 1 pending (4 requirements), 0 failures');
    assert.equal(code, 0);
  });

  it('serves a program', async () => {
    assert.equal((await run('examples/inline/app.js')).stdout, '0.34 + 0.33 + 0.33\n');
  });
});
