// A bundler allows any key of a CommonJS package as a named import, and unwraps the default export
// of a package compiled from an ES module. Node does neither, so code written for a bundler imports
// such a package through a small generated module: a bridge.
import { findUp, path, url } from '../base/index.js';
import type { Loaded } from '../node-test/light.js';
import { compilationOf } from './compile.js';
import { OWN_NAME } from './facades.js';
import { isInPackage, kindOf, needsCompiling } from './kind.js';
import { tsconfigOf } from './resolve.js';

const quote = JSON.stringify;

export function isForBundler(file: string): boolean {
  if (!needsCompiling(file) || isInPackage(file)) return false;
  const { module } = tsconfigOf(file).options;
  return module === undefined ? file.endsWith('x') : /^(es|preserve)/i.test(module);
}

/** The names that a module reads from what it imports, by name or from a namespace. */
function namesRead(code: string, specifier: string): string[] {
  const imports = [
    ...code.matchAll(/(__vite_ssr_import_\d+__) = await __vite_ssr_import__\((".*?")/g),
  ];
  const variables = imports
    .filter(([, , text]) => text === quote(specifier))
    .map(([, name]) => name);
  const uses = [...code.matchAll(/(__vite_ssr_import_\d+__)\.([\w$]+)/g)];
  return uses.filter(([, variable]) => variables.includes(variable)).map(([, , name = '']) => name);
}

/** The URL of a bridge module, if `importer` needs one for the package file `found`. */
export function bridgeFor(specifier: string, importer: string, found: string): string | undefined {
  const mayBeCommonJs = isInPackage(found) && /\.c?js$/.test(found);
  if (!mayBeCommonJs || !isForBundler(importer) || kindOf(found).format === 'module')
    return undefined;
  const { source, body } = compilationOf(importer);
  const names = [...new Set(namesRead(body.code, specifier))].sort();
  // The hooks cannot tell `import.meta.resolve` from an import.
  if (names.length === 0 || source.includes('import.meta.resolve')) return undefined;
  // The files of one package can share a bridge, since they resolve the same packages.
  const place = findUp('package.json', path.dirname(importer)) ?? importer;
  const query = new URLSearchParams({ bridge: url.pathToFileURL(found).href, names: names.join() });
  return `${url.pathToFileURL(place).href}?${String(query)}`;
}

export const isBridge = (href = ''): boolean => href.includes('?bridge=file');

export function bridgeAt(href: string): Loaded {
  const { searchParams } = new URL(href);
  const from = quote(searchParams.get('bridge'));
  const names = (searchParams.get('names') ?? '').split(',');
  const source = `import * as found from ${from}; export * from ${from};
    const whole = found.default;
    const read = (name) => name === 'default' ? (whole?.__esModule && name in whole ? whole.default : whole) : found[name] ?? whole?.[name];
    ${names.map((name, at) => `const _${at} = read(${quote(name)}); export { _${at} as ${name} };`).join('\n')}
    ${names.includes('default') ? '' : 'export default whole;'}`;
  return { format: 'module', source: source + OWN_NAME };
}
