import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const optIns = ['inline', 'terse', 'log', 'mocha'];

/** For each folder of src, what it may import from the others. */
const mayImport = {
  should: [],
  col: [],
  dsl: ['should/'],
  report: ['col/', 'should/boundary/index.js'],
  cli: ['report/'],
  ...Object.fromEntries(optIns.map((name) => [name, ['should/', 'dsl/']])),
};

function layer([folder, allowed]) {
  const others = Object.keys(mayImport).filter((name) => name !== folder);
  const exceptions = allowed.map((path) => `(?!${path})`).join('');
  const patterns = [
    {
      regex: `^(\\.\\./)+${exceptions}(${others.join('|')})/`,
      message: `${folder}/ may import ${allowed.join(' and ') || 'no other folder'}.`,
    },
    { regex: '^specdox($|/)', message: 'Import the module that defines it.' },
  ];
  if (folder === 'should') {
    patterns.push({
      regex: '^(node:test|(?!node:|\\.))',
      message: 'should/ imports only node: modules, and never node:test.',
    });
  }
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '.nodes', '.stryker-tmp', 'reports'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,cts,mts}'], extends: [tseslint.configs.strict] },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-duplicate-imports': ['error', { allowSeparateTypeImports: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  Object.entries(mayImport).map(layer),
);
