// The private parts of Node's module loaders, for code that must not load node:test.
export {
  type CommonJsModule,
  compileIn,
  evaluateScript,
  importerAt,
  provideModule,
  requireAsMain,
  wrapRequireLoading,
  wrapRequireResolving,
} from './modules/commonjs.js';
export {
  type ImportHooks,
  type LoadContext,
  type Loaded,
  registerImportHooks,
  type ResolveContext,
  type Resolved,
} from './modules/import-hooks.js';
export { type CommonJs, type Evaluate, hookRequire, type RequireHooks } from './modules/afresh.js';
