// Runs on every Node: jest's contexts and our reuse of scripts depend on node:vm.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { config, files } from './suite.js';
import { jestProject, runOurs, runTheirs } from './support.js';

test('--jest gives the verdict of jest itself for each test and file', async () => {
  const packages = ['jest-environment-node', '@babel/plugin-transform-modules-commonjs'];
  const folder = jestProject(files, config, packages);
  const ours = await runOurs(folder, ['--runInBand'], { env: { CI: 'true' } });
  assert.equal(folder.read('down.txt'), 'down');
  const theirs = await runTheirs(folder);
  assert.deepEqual(ours.verdicts, theirs.verdicts);
  assert.equal(ours.code, 1);
  // Two runners that both fail to start would agree too.
  assert.ok(ours.verdicts.filter((line) => line.endsWith(': passed')).length >= 35);
});
