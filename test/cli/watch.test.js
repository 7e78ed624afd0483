import assert from 'node:assert/strict';
import { existsSync, renameSync } from 'node:fs';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { launch, passing, specFile, specsOf, until } from './support.js';

/** Starts a watch. `round` makes a change, and gives the specs of the run that follows. */
function watching(t, files) {
  const watched = project(files);
  const run = launch(watched, ['--watch', '-f', 'json']);
  t.after(() => run.child.kill());
  async function round(change = () => {}) {
    run.printed = '';
    change();
    await until(
      () => /Waiting for/.test(run.printed) && /}\n/.test(run.printed),
      () => run.printed,
    );
    return specsOf(run.printed.match(/^{.*/gm).at(-1));
  }
  function save(name, text) {
    watched.write('.draft', text);
    renameSync(`${watched.folder}/.draft`, `${watched.folder}/${name}`);
  }
  return { ...watched, run, round, save };
}

const usingSize = specFile(
  "import { size } from './src/size.js'; specify('has a size', () => { should(size).equal(1); });",
);

describe('With --watch the command', { concurrency: 2 }, () => {
  it('runs again the files that a change affects, and new ones', async (t) => {
    const { run, round, save, write } = watching(t, {
      'src/size.js': 'export const size = 1;',
      'a.spec.js': usingSize,
      'b.spec.js': passing('is apart'),
    });
    assert.deepEqual(await round(), ['has a size: passed', 'is apart: passed']);
    const saving = (text) => round(() => save('src/size.js', text));
    assert.deepEqual(await saving('export const size = 2;'), ['has a size: failed']);
    assert.deepEqual(await saving('export const = ;'), []);
    assert.deepEqual(await saving('export const size = 1;'), ['has a size: passed']);
    assert.deepEqual(await round(() => write('new/c.spec.js', passing('is new'))), [
      'is new: passed',
    ]);
    run.child.kill('SIGINT');
    assert.equal((await run.done).code, 130);
  });

  it('starts afresh when a file changes while it runs', async (t) => {
    const { run, round, write, folder } = watching(t, {
      'a.spec.js': specFile(`import fs from 'node:fs';
        specify('hangs', () => { fs.writeFileSync('begun', ''); return new Promise(() => setInterval(() => {}, 1e3)); });`),
    });
    await until(
      () => existsSync(`${folder}/begun`),
      () => run.printed,
    );
    assert.deepEqual(await round(() => write('a.spec.js', passing('is mended'))), [
      'is mended: passed',
    ]);
  });
});
