import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runInNewContext } from 'node:vm';
import { a, should } from 'specdox';
import { fails, refused, thrownBy } from '../support/outcomes.js';
import { assertHas, problemsBySpec } from './support.js';

describe('A class or an error from another realm', () => {
  const other = runInNewContext(
    '({ Number, Array, Object, typo: () => typo, wrong: () => null.x })',
  );

  it('is known as the built-in one that it is', () => {
    should([3, [], {}]).equal(
      [other.Number, other.Array, other.Object].map((type) => a.kindOf(type)),
    );
    should('3').not.be.kindOf(other.Number);
    refused(() => should({ id: 1 }).not.equal({ id: other.Number }), /a\.kindOf\(Number\)/);
    refused(() => should(other.typo).raise(), /looks like a broken spec/);
    assert.equal(thrownBy(() => should(other.wrong).raise('other')).cause.name, 'TypeError');
  });
});

describe('A failure', () => {
  it('names the global object, and does not list it', () => {
    fails(() => should([globalThis]).be.empty(), 'expected [ [globalThis] ] to be empty');
  });

  it('shows a DOM node as markup, has no colours, and has the line of a syntax error', async () => {
    const found = await problemsBySpec(
      `import assert from 'node:assert'; import { Script } from 'node:vm';
      import { Window } from 'happy-dom'; import { it } from 'specdox';
      const { document } = new Window();
      it('copies', () => assert.strictEqual(document.createElement('p'), document.createElement('p')));
      it('colours', () => { throw Object.assign(new Error('\\x1b[31mred\\x1b[39m'), { matcherResult: {} }); });
      it('syntax', () => new Script('1\\n  let let', { filename: process.cwd() + '/bad.js' }));`,
      { packages: ['happy-dom'] },
    );
    assertHas(found.copies[0], {
      message: 'expected <p></p> to be the given node, but it is an equal copy',
    });
    assertHas(found.colours[0], { kind: 'failure', message: 'red' });
    assertHas(found.syntax[0], {
      name: 'SyntaxError',
      place: { file: 'bad.js', line: 2, column: 7 },
    });
  });
});
