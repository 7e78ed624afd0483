import assert from 'node:assert/strict';
import { it } from 'node:test';
import { specFile } from '../cli/support.js';
import { project } from '../support/project.js';

it("A DOMException of jsdom's is shown as an error, at the line of the call", async () => {
  const source = specFile("specify('queries', () => {\n  document.querySelector('[');\n});");
  const folder = project({ 'a.spec.js': source }, { packages: ['jsdom'] });
  const { code, stdout } = await folder.specdox(['--environment=jsdom']);
  assert.match(stdout, /1\) SyntaxError in queries[^]*> 2 \| +document\.querySelector/);
  assert.equal(code, 1);
});
