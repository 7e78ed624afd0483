import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { defineConfig } from 'tsup';

const { exports: exported } = JSON.parse(readFileSync('package.json', 'utf8'));

/** An entry is one of the extras, the public names of a folder, or else a report format. */
function sourceOf(name) {
  if (name === 'index') return 'src/index.ts';
  const places = [
    `src/extras/${name}/index.ts`,
    `src/compat/${name}/public.ts`,
    `src/${name}/public.ts`,
    `src/cli/${name}/public.ts`,
  ];
  return places.find((path) => existsSync(path)) ?? `src/report/formats/${name}.ts`;
}

const publicEntries = Object.fromEntries(
  Object.values(exported)
    .flatMap((target) => /(\w+)\.js$/.exec(target.default)?.[1] ?? [])
    .map((name) => [name, sourceOf(name)]),
);

/** Scripts that are loaded by path. `exports` does not list them. */
const programs = Object.fromEntries(
  readdirSync('src/programs').map((name) => [name.slice(0, -3), `src/programs/${name}`]),
);

const CORE = /^src\/(values|failure|should|dsl)\//;
/** What specdox/inline and the command's start-up may load without the rest of the core. */
const LIGHT = /^src\/(should\/(light|fuzz)|dsl\/(light|at-place|entry))\./;

/**
 * esbuild makes a chunk for each set of entries that share a module, which would cut the core into
 * a dozen files, and every spec process pays for each. So whoever uses part of it is given all of it.
 */
const oneCore = {
  name: 'one-core',
  setup(build) {
    const fromRoot = (path) => relative('.', path).replaceAll('\\', '/');
    const isHeavy = (path) => CORE.test(fromRoot(path)) && !LIGHT.test(fromRoot(path));
    const whole = ['src/dsl/index.ts', 'src/should/index.ts'].map((path) => resolve(path));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (CORE.test(fromRoot(path))) return undefined;
      const source = readFileSync(path, 'utf8');
      const imports = [
        ...source.matchAll(/^(?:import|export) (?!type )[^;]*? from '(\.[^']+)';/gm),
      ];
      if (!imports.some(([, specifier]) => isHeavy(resolve(path, '..', specifier))))
        return undefined;
      const preamble = whole.map((index) => `import ${JSON.stringify(index)};`).join('');
      return { contents: preamble + source, loader: 'ts' };
    });
  },
};

/** Specs take these away to try a fallback, so each built file keeps the ones it finds as it loads. */
const keptGlobals =
  'Buffer, JSON, Map, Promise, Proxy, Reflect, Set, Symbol, URL, WeakMap, WeakRef, WeakSet, process';

const bundled = ['diff', 'tinyglobby', 'fdir', 'picomatch', '@jridgewell/sourcemap-codec'];

function licenceOf(name) {
  const folder = `node_modules/${name}`;
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(`${folder}/${file}`, 'utf8').trim()}\n`;
}

export default defineConfig({
  entry: { ...publicEntries, ...programs },
  dts: { entry: publicEntries },
  format: 'esm',
  target: 'node20.19',
  splitting: true,
  banner: { js: `const { ${keptGlobals} } = globalThis;` },
  clean: true,
  // tsup would turn node:test into test, which does not exist.
  removeNodeProtocol: false,
  esbuildPlugins: [oneCore],
  async onSuccess() {
    writeFileSync('dist/THIRD-PARTY-LICENSES.txt', bundled.map(licenceOf).join('\n---\n\n'));
  },
});
