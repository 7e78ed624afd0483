// The only code that hooks module loading.
export { placed, withPlace } from './errors.js';
export { isInPackage, kindOf } from './kind.js';
export { forward, isObject, type Namespace, newNamespace } from './link.js';
export type { MockMaker, ModuleMock, Registry, RegistryOptions } from './registry/registry.js';
export type { Exported } from './registry/instance.js';
export { notFound } from './resolve.js';
export { amendModule, serveModule } from './served.js';
export { attachSourceMap } from './source-maps.js';
export {
  beginFile,
  currentRegistry,
  importConfiguration,
  importFile,
  importFromProject,
  runMain,
  startLoader,
  useRegistry,
  usesRegistry,
} from './spec-files.js';
export { noteUsed } from './state.js';
export { takeLoadedFiles, trackLoads } from './loaded-files.js';
export type { FreshModules } from './fresh/modules.js';

/** Only `--isolate modules` needs it. */
export const loadFreshModules = (): Promise<typeof import('./fresh/modules.js')> =>
  import('./fresh/modules.js');
