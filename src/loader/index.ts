// The only code that hooks module loading.
export type { ImportHooks, Loaded, Resolved } from '../node-test/light.js';
export { importMetaEnv } from './assets.js';
export { withPlace } from './errors.js';
export { addHooks, textOf } from './hooks.js';
export { isInPackage, kindOf, needsCompiling } from './kind.js';
export { forward, isObject, type Namespace, newNamespace } from './link.js';
export { isLoaderWorking } from './oxc.js';
export type { MockMaker, ModuleMock, Registry, RegistryOptions } from './registry/registry.js';
export type { Exported } from './registry/instance.js';
export { notFound, resolveFile } from './resolve.js';
export { amendModule, serveModule } from './served.js';
export { attachSourceMap } from './source-maps.js';
export {
  beginFile,
  currentRegistry,
  importConfiguration,
  importFile,
  importFromProject,
  isForRequireHook,
  resetRegistry,
  runMain,
  startLoader,
  useRegistry,
  usesRegistry,
} from './spec-files.js';
export { noteUsed, onFileUsed } from './state.js';
export { takeLoadedFiles, trackLoads } from './loaded-files.js';
export type { FreshModules } from './fresh/modules.js';

/** Only `--isolate modules` needs it. */
export const loadFreshModules = (): Promise<typeof import('./fresh/modules.js')> =>
  import('./fresh/modules.js');
