// The ESLint rule that keeps src to the layout in docs/contributing.md. The usual rules against
// circles pass over imports of types, so this one reads the imports itself.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const SRC = fileURLToPath(new URL('../src', import.meta.url));

/** From the top row down. Folders in one row do not import each other. */
const ROWS = [
  ['index.ts', 'programs'],
  ['compat'],
  ['extras'],
  ['cli'],
  ['worker'],
  ['report'],
  ['mock'],
  ['loader'],
  ['dom'],
  ['dsl'],
  ['node-test'],
  ['should'],
  ['failure'],
  ['values'],
  ['protocol'],
  ['col'],
  ['base'],
];

/** Folders further down that a folder must still leave alone. */
const NEVER = { cli: ['worker'], report: ['dsl', 'should'] };

const partsOf = (file) => relative(SRC, file).split(sep);
const rowOf = (folder) => ROWS.findIndex((row) => row.includes(folder));

function importsOf(file, source = readFileSync(file, 'utf8')) {
  return ts.preProcessFile(source).importedFiles.map(({ fileName, pos }) => ({
    specifier: fileName,
    offset: pos,
    target: fileName.startsWith('.') && join(dirname(file), fileName.replace(/\.js$/, '.ts')),
  }));
}

const targets = new Map();

/** The files on a way of imports from `file` to `goal`, if there is one. */
function wayBetween(file, goal, seen = new Set()) {
  if (file === goal) return [file];
  if (seen.has(file) || !file.endsWith('.ts')) return undefined;
  seen.add(file);
  if (!targets.has(file))
    targets.set(
      file,
      importsOf(file).flatMap(({ target }) => target || []),
    );
  for (const next of targets.get(file)) {
    const way = wayBetween(next, goal, seen);
    if (way) return [file, ...way];
  }
  return undefined;
}

function complaintAbout(file, { specifier, target }) {
  const [from, fromPart] = partsOf(file);
  if (rowOf(from) < 0) return `${from} has no row in the layout.`;
  if (/^specdox($|\/)/.test(specifier)) return 'Import the module that defines it.';
  if (specifier === 'node:test' && rowOf(from) > rowOf('node-test'))
    return `${from}/ knows nothing of node:test.`;
  if (!target) return undefined;
  const [to, ...inside] = partsOf(target);
  if (to === from) {
    if (from === 'extras' && inside[0] !== fromPart) return 'The extras never import each other.';
    if (from === 'compat' && fromPart !== 'index.ts' && ![fromPart, 'common'].includes(inside[0]))
      return 'What two runners share stands in compat/common/.';
    const way = wayBetween(target, file);
    return way && `These import each other: ${way.map((each) => relative(SRC, each)).join(' → ')}`;
  }
  // It imports nothing, and the lowest folders need it too.
  if (to === 'node-test' && inside[0] === 'process.ts') return undefined;
  if (rowOf(to) <= rowOf(from) || NEVER[from]?.includes(to))
    return `${from} may not import ${to}/.`;
  // A program loads only the part that it runs.
  if (from === 'programs') return undefined;
  if (!['index.ts', 'light.ts'].includes(inside.join('/'))) return `Import from ${to}/index.js.`;
  return undefined;
}

export const layout = {
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const imported of importsOf(filename, sourceCode.text)) {
        const message = complaintAbout(filename, imported);
        if (message) report({ loc: sourceCode.getLocFromIndex(imported.offset), message });
      }
    },
  }),
};
