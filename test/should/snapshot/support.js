import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { project } from '../../support/project.js';

export const IMPORTS =
  "import { a, afterAll, beforeAll, context, should, specify } from 'specdox';\n";
export const SNAP = '__snapshots__/a.spec.js.snap';
export const UPDATE = { SPECDOX_UPDATE: '1' };

export const fileOf = (...entries) =>
  `${['# specdox snapshots, version 1', ...entries, '# end'].join('\n\n')}\n`;

/** A project whose `a.spec.js` holds `source`. In it, `V` is the environment variable of that name. */
export function specs(source, files = {}, options = {}) {
  const folder = project(
    { 'a.spec.js': `${IMPORTS}const { V } = process.env;\n${source}`, ...files },
    options,
  );
  return {
    ...folder,
    has: (path) => existsSync(join(folder.folder, path)),
    /** The names in its snapshot file. */
    keys: () => folder.read(SNAP).match(/^".*/gm),
    /** Runs the file in one process, which costs half as much as `test`. */
    run: (env) => folder.node(['--test-reporter=specdox', 'a.spec.js'], { env }),
    test: (env, args = ['--test-reporter=specdox']) =>
      folder.node(['--test', ...args, 'a.spec.js'], { env }),
  };
}

export async function assertRun(run, code, ...patterns) {
  const result = await run;
  const output = result.stdout + result.stderr;
  assert.equal(result.code, code, output);
  for (const pattern of patterns) assert.match(output, pattern);
  return output;
}
