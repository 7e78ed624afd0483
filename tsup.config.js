import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'tsup';

const formats = ['rdox', 'markdown', 'dots', 'failures', 'json', 'yaml'];
const folders = ['report', 'col', 'inline', 'terse', 'mocha', 'log'];
const bundled = ['diff', 'yaml', 'tinyglobby', 'fdir', 'picomatch'];

const present = (entries) =>
  Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));

const publicEntries = present({
  index: 'src/index.ts',
  ...Object.fromEntries(formats.map((name) => [name, `src/report/formats/${name}.ts`])),
  ...Object.fromEntries(folders.map((name) => [name, `src/${name}/index.ts`])),
});

/** Scripts that are run or preloaded by path. `exports` does not list them. */
const programs = present({
  cli: 'src/cli/main.ts',
  host: 'src/dsl/host.ts',
  preload: 'src/dsl/preload.ts',
});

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
  clean: true,
  // tsup would turn node:test into test, which does not exist.
  removeNodeProtocol: false,
  esbuildOptions(options) {
    // The Node build of yaml is CommonJS, and its require calls fail inside an ESM bundle.
    options.alias = { yaml: resolve('node_modules/yaml/browser/index.js') };
  },
  async onSuccess() {
    writeFileSync('dist/THIRD-PARTY-LICENSES.txt', bundled.map(licenceOf).join('\n---\n\n'));
  },
});
