// Runs on every Node: it uses the inspector, which each release guards in its own way.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { permissionFlag, project, runSpec } from '../support/project.js';
import { problemsBySpec } from './support.js';

describe('The variables at a failing line', () => {
  const many = Array.from({ length: 22 }, (_, n) => `v${n} = ${n}`).join(', ');
  const source = `
    import { it, should } from 'specdox';
    const outside = 1;
    function check(rows, name) {
      for (const name of rows) should(name).equal(outside);
    }
    it('some', () => check([{ id: 7n }], 'hidden'));
    it('none', () => should(1).equal(2));
    it('many', () => { const ${many}; should(1).equal(2); });`;
  const env = { SPECDOX_VARS: '1' };

  it('are listed with SPECDOX_VARS=1, innermost first and twenty at most', async () => {
    const found = await problemsBySpec(source, { env });
    assert.deepEqual(found.some[0].variables, [
      ['name', '{ id: 7n }'],
      ['rows', '[ { id: 7n } ]'],
    ]);
    assert.equal(found.none[0].variables, undefined);
    assert.deepEqual(found.many[0].variables.slice(19), [
      ['v19', '19'],
      ['...', '2 more variables'],
    ]);
  });

  it("are listed under node's own reporters too", async () => {
    const { stdout } = await runSpec(source, { env, reporter: 'spec' });
    assert.match(stdout, /where name = { id: 7n }/);
  });

  it('are not read otherwise', async () => {
    assert.equal((await problemsBySpec(source)).some[0].variables, undefined);
  });
});

describe('A failing check with a debugger attached', () => {
  const folder = project({
    'a b.js': `import { should } from 'specdox';
      import './watch.js';
      should(1).equal(1);
      should(1).equal(2);`,
    'watch.js': `import { Session } from 'node:inspector';
      const session = new Session();
      const urls = new Map();
      session.connect();
      session.on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url));
      session.on('Debugger.paused', ({ params: { callFrames: [{ location }] } }) => {
        console.log(urls.get(location.scriptId).split('/').pop(), location.lineNumber + 1);
      });
      session.post('Debugger.enable');`,
  });

  it("pauses once, at the user's line, with SPECDOX_DEBUG=1", async () => {
    const { stdout, stderr } = await folder.node(['a b.js'], { env: { SPECDOX_DEBUG: '1' } });
    assert.equal(stdout, 'a%20b.js 4\n');
    assert.match(stderr, /expected 1 to equal 2/);
  });

  it('does not pause otherwise', async () => {
    assert.equal((await folder.node(['a b.js'])).stdout, '');
  });
});

describe('Equality where the inspector is forbidden', () => {
  it('takes an object with #private fields as equal only to itself', async () => {
    const source = `import { should } from 'specdox';
      class Hidden { #n = 1; }
      class Open { static #count = 0; #help() { return '#fff' + Open.#count; } }
      console.log(...[Hidden, Open].map((Class) => should.query(new Class()).equal(new Class())));`;
    const flags = [permissionFlag, '--allow-fs-read=*'];
    const { stdout } = await project({ 'a.js': source }).node([...flags, 'a.js']);
    assert.equal(stdout, 'false true\n');
  });
});
