// The ESLint rule that keeps the private parts of Node and node:test inside src/node-test.
import { readdirSync, readFileSync } from 'node:fs';
import Module from 'node:module';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const SRC = fileURLToPath(new URL('../src', import.meta.url));
const DOOR = join(SRC, 'node-test');

const door = readdirSync(DOOR, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => readFileSync(join(DOOR, file), 'utf8'))
  .join('\n');

/** The rows of `privateMembers` whose names are too particular to mean anything else. */
const declared = [...door.matchAll(/\b(_\w+|[a-z]+[A-Z]\w*|harness): \[\s*'[a-z]+',/g)];
const NODES_OWN = new Set([
  ...declared.map(([, name]) => name),
  ...[Module, Module.prototype, process].flatMap(Object.keys).filter((key) => key.startsWith('_')),
  ...['hookType', 'reportedType', 'parentTest', 'binding'],
]);

/** Node documents these, for those who implement a stream and in async_hooks. */
const DOCUMENTED = /^(_(read|write|writev|final|destroy|transform|flush|construct)|createHook)$/;

/** Another runner has names of its own, which may start with `_` or equal one of node:test's. */
function isPrivate(name, folder) {
  if (DOCUMENTED.test(name)) return false;
  if (folder === 'compat') return name.startsWith('_') && NODES_OWN.has(name);
  return /^_[a-z]/.test(name) || NODES_OWN.has(name);
}

export const privateParts = {
  create({ filename, report }) {
    const [folder] = relative(SRC, filename).split(sep);
    if (folder === 'node-test') return {};
    const check = (node) => {
      const name = String(node.name ?? node.value);
      if (node.type === 'PrivateIdentifier' || (name === 'binding' && !isOfProcess(node))) return;
      if (isPrivate(name, folder) || name.startsWith('internal/'))
        report({ node, message: `${name} is private to Node: use it through src/node-test.` });
    };
    return {
      'MemberExpression[computed=false] > .property': check,
      'ObjectPattern > Property[computed=false] > .key': check,
      'Literal[value=/^(_[a-z]\\w*$|internal\\u002f)/]': check,
    };
  },
};

const isOfProcess = ({ parent }) => parent.object?.name === 'process';
