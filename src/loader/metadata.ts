// Decorator metadata names the types of parameters. A single-file compiler cannot tell a class from
// an interface, so it keeps the import of either, and Node would refuse to import an interface.
import type { ImportDeclaration } from 'oxc-parser';
import { syntaxOf } from '../base/index.js';
import { isInPackage, needsCompiling } from './kind.js';
import { resolveFile } from './resolve.js';
import type { Mapped } from './source-maps.js';

const importsOf = (file: string, code?: string): ImportDeclaration[] =>
  syntaxOf(file, code).program.body.filter((node) => node.type === 'ImportDeclaration');

/** Whether `file` declares `name` only as a type. tsc drops such an import, which could create an import cycle. */
function isOnlyType(name: string, file: string): boolean {
  if (!needsCompiling(file) || isInPackage(file)) return false;
  const kinds = syntaxOf(file).program.body.flatMap((node) => {
    const declaration = node.type === 'ExportNamedDeclaration' ? node.declaration : node;
    if (declaration?.type === 'VariableDeclaration') {
      const declares = declaration.declarations.some(({ id }) => 'name' in id && id.name === name);
      return declares ? declaration.type : [];
    }
    const id = declaration && 'id' in declaration ? declaration.id : undefined;
    return declaration && id && 'name' in id && id.name === name ? declaration.type : [];
  });
  return kinds.length > 0 && kinds.every((kind) => /^TS(Interface|TypeAlias)/.test(kind));
}

/**
 * Reads each name that only the metadata needs from its module's namespace, where it may be missing.
 * `plain` is the same file compiled without metadata.
 */
export function withoutTypeImports(file: string, compiled: Mapped, plain: string): Mapped {
  const needed = new Set(
    importsOf('plain.js', plain).flatMap(({ specifiers }) => specifiers.map((it) => it.local.name)),
  );
  let { code } = compiled;
  for (const { specifiers, source, start, end } of importsOf('compiled.js', code).reverse()) {
    const types = specifiers.filter(({ local }) => !needed.has(local.name));
    if (types.length === 0 || source.value.startsWith('@oxc-project/')) continue;
    const from = JSON.stringify(source.value);
    const target = resolveFile(source.value, file);
    const namespace = `__types_${start}`;
    const lines = specifiers.map((each) => {
      const local = each.local.name;
      if (each.type === 'ImportNamespaceSpecifier')
        return target || needed.has(local) ? `import * as ${local} from ${from};` : `var ${local};`;
      const imported = 'imported' in each ? each.imported : { name: 'default' };
      const name = 'name' in imported ? imported.name : imported.value;
      const key = JSON.stringify(name);
      if (needed.has(local)) return `import { ${key} as ${local} } from ${from};`;
      if (target === undefined || isOnlyType(name, target)) return `var ${local};`;
      const own = `${namespace}_${local}`;
      // In a circle of imports the class may not exist yet.
      return `import * as ${own} from ${from}; var ${local}; try { ${local} = ${own}[${key}]; } catch {}`;
    });
    code = code.slice(0, start) + lines.join(' ') + code.slice(end);
  }
  return { ...compiled, code };
}
