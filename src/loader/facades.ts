// Facades: small modules through which `import` gets what `require` gives, so that both see one copy.
import { createRequire, OWN_FOLDER, path } from '../base/index.js';
import { type Loaded, provideModule, requireAsMain } from '../node-test/light.js';

const quote = JSON.stringify;

/** A `sourceURL` for facades, so that stacks and coverage do not mistake a facade for the real file. */
export const OWN_NAME = `\n//# sourceURL=${new URL('facade', import.meta.url).href}`;

/** The name under which `require` finds a module that has no file. */
export const virtualId = (name: string): string => path.join(OWN_FOLDER, 'virtual', name);

const require = createRequire(import.meta.url);

/** The code of an expression that gives `exports`, wherever there is a `require`. */
export function provided(name: string, exports: unknown): string {
  provideModule(virtualId(name), exports);
  return `require.cache[${quote(virtualId(name))}].exports`;
}

const requiring = (): string =>
  provided('require', (id: string, isMain: boolean): unknown => {
    if (isMain) return requireAsMain(id);
    return id.startsWith(virtualId(''))
      ? (require.cache[id]?.exports as unknown)
      : (require(id) as unknown);
  });

export const WITH_REQUIRE = `import { createRequire as __createRequire } from 'node:module'; const __require = __createRequire(${quote(import.meta.url)});`;

export interface Reexports {
  names: string[];
  /** Specifiers whose exports are passed on as well. */
  stars?: string[];
  isMain?: boolean;
}

/** An ES module that requires `id`. Its default export is all of `module.exports`, unless `names` has `default`. */
export function requiringModule(id: string, { names, stars = [], isMain }: Reexports): Loaded {
  const lines = [
    WITH_REQUIRE,
    `const whole = __${requiring()}(${quote(id)}, ${Boolean(isMain)});`,
    ...names.map(
      (name, at) => `const _${at} = whole[${quote(name)}]; export { _${at} as ${quote(name)} };`,
    ),
    ...stars.map((specifier) => `export * from ${quote(specifier)};`),
    names.includes('default') ? '' : 'export default whole;',
  ];
  return { format: 'module', source: lines.join('\n') + OWN_NAME };
}

/**
 * A CommonJS facade that loads its file with the real `require`. `source` never runs: it is
 * appended so that Node can find the export names. Node sees re-exports only at the top level, so
 * `source` stays there, and the code before it avoids any name that `source` could declare.
 */
export function requiringCommonJs(source: string): Loaded {
  const handOver = `{
    const [, , own, file] = arguments;
    const require = own.constructor.createRequire(file);
    delete require.cache[file];
    return (own.exports = ${requiring()}(file, require('node:process').mainModule === own));
  }\n`;
  return {
    format: 'commonjs',
    source: `${handOver}${source.replace(/^\ufeff?#!/, '//')}${OWN_NAME}\n//# sourceMappingURL=`,
  };
}
