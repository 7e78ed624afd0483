import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { checkout, project } from '../support/project.js';

// A name that is released must work for ever, so each is added here on purpose.
const released = {
  '': `CustomShould DefinitionError UsageError a after afterAll afterEach an around before beforeAll beforeEach
    behavesLike behaves_like context defMatcher defMatchers default describe describeShared describe_shared fuzz it
    itShouldBehaveLike it_should_behave_like lazy oneOf range setup sharedContext shared_context should
    specify teardown test xcontext xdescribe xit xspecify`,
  '/rdox': 'default',
  '/markdown': 'default',
  '/dots': 'default',
  '/failures': 'default',
  '/json': 'default',
  '/yaml': 'default',
  '/junit': 'default',
  '/html': 'default',
  '/mock': 'fakeClock fn hoisted mockModule mocked resetModules spyOn stubEnv stubGlobal',
  '/report': 'defReporter',
  '/col': 'ColError col createCol',
  '/inline': 'fuzz oneOf range tested untested',
  '/terse': 'C D E Eq F Ft Id Ko L Mt N S T currentTest stop',
  '/mocha':
    'after afterEach before beforeEach context describe it specify xcontext xdescribe xit xspecify',
  '/log': 'DURATION RESCUE TIMESTAMP openLog',
  '/config': 'defineConfig',
};

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));

/** The source of `file` in dist, and of all that it imports at once. */
function loadedBy(file, sources = new Map()) {
  if (sources.has(file)) return sources;
  sources.set(file, readFileSync(join(checkout, 'dist', file), 'utf8'));
  for (const [, next] of sources.get(file).matchAll(/(?:from|^import) "\.\/(.+)";$/gm))
    loadedBy(next, sources);
  return sources;
}

describe('The package', () => {
  it('exports the released names, and no others', async () => {
    const entries = Object.keys(manifest.exports).filter((entry) => entry !== './package.json');
    const source = `for (const entry of ${JSON.stringify(entries.map((entry) => entry.slice(1)))}) {
      console.log(JSON.stringify([entry, Object.keys(await import('specdox' + entry))]));
    }`;
    const { stdout } = await project({ 'a.js': source }).node(['a.js']);
    assert.deepEqual(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
      Object.entries(released).map(([entry, names]) => [entry, names.split(/\s+/)]),
    );
  });

  it('gives a spec the core in a few files, with no reporter, command or bundled library', () => {
    const sources = loadedBy('index.js');
    const folders = [...sources.values()].join('').match(/^\/\/ (src\/\w+\/|.*node_modules)/gm);
    const core = ['base', 'dsl', 'failure', 'protocol', 'should', 'values'];
    assert.deepEqual(
      [...new Set(folders)].sort(),
      core.map((name) => `// src/${name}/`),
    );
    assert.ok(sources.size <= 6, `${sources.size} files`);
  });
});
