// esbuild makes a chunk for each set of entries that share a module. That would cut specdox into
// dozens of small files, and a process pays for each one that it loads. So whoever imports a part
// of one of the groups below is given all of it, which makes the group one chunk.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** A group is what its files import at once, less the groups above it. */
const GROUPS = [
  // What specdox/inline loads in production.
  ['base/light', 'should/light', 'dsl/light'],
  ['base/index', 'protocol/index', 'node-test/process', 'node-test/private-parts'],
  // The command needs these to describe a failure, but defines and checks nothing.
  ['failure/index', 'values/index'],
  ['dsl/index', 'should/index'],
  ['loader/index'],
  ['worker/index'],
  ['col/index'],
  ['report/index', 'report/text/ending'],
  // What the command loads before it starts its first worker, and what a mocha worker may load.
  ['cli/run/early-worker'],
  ['cli/light', 'compat/mocha/command/project'],
  ['cli/command', 'compat/index'],
].map((names) => names.map((name) => resolve(`src/${name}.ts`)));

const IMPORT = /^(?:import|export) (?!type )(?:[^;]*? from )?'(\.[^']+)\.js';/gm;

const importsIn = (file, source = readFileSync(file, 'utf8')) =>
  Array.from(source.matchAll(IMPORT), ([, specifier]) => resolve(file, '..', `${specifier}.ts`));

function groupsByFile() {
  const groupOf = new Map();
  for (const group of GROUPS) {
    const reached = new Set(group);
    for (const file of reached) {
      if (groupOf.has(file)) continue;
      groupOf.set(file, group);
      for (const each of importsIn(file)) reached.add(each);
    }
  }
  return groupOf;
}

export const fewChunks = {
  name: 'few-chunks',
  setup(build) {
    const groupOf = groupsByFile();
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const used = new Set(importsIn(path, source).map((file) => groupOf.get(file)));
      const whole = GROUPS.filter((group) => used.has(group) && group !== groupOf.get(path)).flat();
      const preamble = whole.map((file) => `import ${JSON.stringify(file)};`).join('');
      // A line that starts with #! must stay the first.
      return { contents: source.replace(/^(#!.*\n)?/, (start) => start + preamble), loader: 'ts' };
    });
  },
};
