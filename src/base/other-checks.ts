// node:assert and chai count nothing, so only a file's code can tell that it makes checks with them.
import { sourceOf } from './files.js';
import { type SyntaxNode, syntaxOf, walkSyntax } from './syntax.js';

const LIBRARY = /^(?:node:)?(?:assert|chai|earl|expect|should|supertest|unexpected)(?:\/|$)/;
/** Spares most files the parser. */
const HINT = /\b(?:assert|chai|earl|expect|supertest|unexpected)\b|['"]should\b/;

const isLibrary = (node: SyntaxNode | null | undefined): boolean =>
  node?.type === 'Literal' && LIBRARY.test(String(node.value));

/** For `chai.assert.equal`, whether any of the three names matches. */
function hasName(callee: SyntaxNode, names: RegExp): boolean {
  if (callee.type === 'Identifier') return names.test(callee.name);
  if (callee.type !== 'MemberExpression') return false;
  return (!callee.computed && hasName(callee.property, names)) || hasName(callee.object, names);
}

function isSign(node: SyntaxNode, checks: RegExp): boolean {
  if (node.type === 'ImportDeclaration' && node.importKind === 'type') return false;
  if (node.type === 'TSExternalModuleReference') return isLibrary(node.expression);
  if (node.type !== 'CallExpression') return 'source' in node && isLibrary(node.source);
  const loads =
    hasName(node.callee, /^(require|getBuiltinModule)$/) && isLibrary(node.arguments[0]);
  return loads || hasName(node.callee, checks);
}

/** Whether a file loads another assertion library, or calls an `assert` or an `expect`. */
export function checksByOtherMeans(file: string, isExpectCounted = false): boolean {
  const source = sourceOf(file);
  if (!HINT.test(source)) return false;
  const { program } = syntaxOf(file, source);
  // A file in a language that the parser cannot read gets the benefit of the doubt.
  let isFound = program.body.length === 0;
  const checks = isExpectCounted ? /^assert$/ : /^(assert|expect)$/;
  walkSyntax(program, (node) => !(isFound ||= isSign(node, checks)));
  return isFound;
}
