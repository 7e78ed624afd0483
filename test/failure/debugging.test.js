// Runs on every Node: it uses the inspector, which each release guards in its own way.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { permissionFlag, project } from '../support/project.js';

const env = { SPECDOX_VARS: '1' };
const permission = [permissionFlag, '--allow-fs-read=*'];

describe('The variables that SPECDOX_VARS=1 lists', async () => {
  const twenty = Array.from({ length: 20 }, (_, n) => `v${n} = ${n}`).join(', ');
  const files = {
    'a.spec.js': `import { it, should } from 'specdox';
      import { Session } from 'node:inspector';
      import { runInThisContext } from 'node:vm';
      globalThis.should = should;
      it('twenty', () => { const ${twenty}; should(1).equal(2); });
      it('script', () => runInThisContext(
        'const top = 1; (function (own) { with ({ borrowed: 2 }) should(own).equal(top); })(3)',
        '/script.js',
      ));
      it('twice', () => { for (let n = 0; n < 12; n++) should.soft(n).equal(-1); });
      it('through node', () => { const mine = 1; runInThisContext('should(1).equal(2)', 'node:other'); });
      it('clean', () => should(Object.keys(Session)).equal([]));`,
  };
  const flags = ['--test', '--test-reporter=specdox/json', 'a.spec.js'];
  const { stdout } = await project(files).node(flags, { env });
  const problems = {};
  JSON.parse(stdout, (_, node) => (node?.title && (problems[node.title] = node.problems), node));
  const variablesOf = (title) => problems[title].at(-1).variables;

  it('are all there when they are twenty', () => {
    assert.deepEqual(variablesOf('twenty').at(-1), ['v19', '19']);
  });

  it("leave out a script's own, and the properties of a with statement", () => {
    assert.deepEqual(variablesOf('script'), [['own', '3']]);
  });

  it("are those of the user's frame, not of Node's above it", () => {
    assert.deepEqual(variablesOf('through node'), [['mine', '1']]);
  });

  it('are read afresh for each failure, and leave no warning or trace', () => {
    assert.deepEqual(variablesOf('twice'), [['n', '11']]);
    assert.doesNotMatch(stdout, /MaxListeners/);
    assert.equal(problems.clean?.[0], undefined);
  });
});

describe('A program that may not use the inspector', async () => {
  const source = `import { should } from 'specdox';
    const secrets = new WeakMap();
    class Compiled { constructor() { secrets.set(this, 1); } }
    class Child extends Compiled {}
    class Static { static  #a = 1; static #b = 2; #method () { return Static.#a + Static.#b; } }
    class Mixed { static #a = 1; #b = Mixed.#a; }
    class Plain {}
    const view = (extra) => Object.assign(new Uint8Array(99), { extra });
    const found = {};
    for (const Class of [Compiled, Child, Static, Mixed, Plain])
      found[Class.name] = should.query(new Class()).equal(new Class());
    found.views = [1, 2].map((n) => should.query(view(1)).equal(view(n)));
    try { should(1).equal(2); } catch ({ message }) { found.message = message; }
    console.log(JSON.stringify(found));`;
  const { stdout } = await project({ 'a.js': source }).node([...permission, 'a.js'], { env });
  const { views, message, ...classes } = JSON.parse(stdout);

  it('takes an object as equal only to itself if it has fields that cannot be read', () => {
    assert.deepEqual(classes, {
      Compiled: false,
      Child: false,
      Static: true,
      Mixed: false,
      Plain: true,
    });
  });

  it('still compares the extra keys of long typed arrays', () => {
    assert.deepEqual(views, [true, false]);
  });

  it('still fails plainly when variables are asked for', () => {
    assert.equal(message, 'expected 1 to equal 2');
  });
});

describe('The pause of SPECDOX_DEBUG=1', async () => {
  const source = `import { should } from 'specdox';
    import { Session } from 'node:inspector';
    const session = new Session();
    const urls = new Map();
    const pauses = [];
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url));
    session.on('Debugger.paused', ({ params: { callFrames: [{ location }] } }) => {
      pauses.push([urls.get(location.scriptId).replace(import.meta.url, 'here'), location.lineNumber + 1]);
    });
    session.post('Debugger.enable');
    Error.stackTraceLimit = 1;
    function named() { try { should(1).equal(2); } catch {} }
    named();
    try { await should(Promise.resolve(1)).resolve(2); } catch {}
    console.log(JSON.stringify({ pauses, limit: Error.stackTraceLimit }));`;
  const { stdout } = await project({ 'a.js': source }).node(['a.js'], {
    env: { SPECDOX_DEBUG: '1' },
  });
  const { pauses, limit } = JSON.parse(stdout);

  it("is at the user's line inside a function, however short stacks are set to be", () => {
    assert.deepEqual(pauses[0], ['here', 13]);
    assert.equal(limit, 1);
  });

  it('comes for an async check too', () => {
    assert.equal(pauses.length, 2);
  });
});
