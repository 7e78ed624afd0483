import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { defineConfig } from 'tsup';
import { fewChunks } from './scripts/few-chunks.js';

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
  esbuildPlugins: [fewChunks],
  async onSuccess() {
    writeFileSync('dist/THIRD-PARTY-LICENSES.txt', bundled.map(licenceOf).join('\n---\n\n'));
  },
});
