// The one place where `import` is hooked. A kind of hook is registered only once one is added,
// since a `load` hook changes how Node reads every module.
import { pathOf, sourceOf } from '../base/index.js';
import {
  type ImportHooks,
  type LoadContext,
  type Loaded,
  registerImportHooks,
} from '../node-test/light.js';
import { requiringCommonJs } from './facades.js';
import { isLoaderWorking } from './oxc.js';

type NextHook<Context, Result> = (name: string, context: Context) => Result;
type ModuleHook<Context, Result> = (
  name: string,
  context: Context,
  next: NextHook<Context, Result>,
) => Result;

const resolvers: NonNullable<ImportHooks['resolve']>[] = [];
const loaders: NonNullable<ImportHooks['load']>[] = [keepRealRequire];
let canHook = true;

export const textOf = (source: NonNullable<Loaded['source']>): string =>
  typeof source === 'string'
    ? source
    : Buffer.from(source.buffer, source.byteOffset, source.byteLength).toString();

/**
 * Under a `load` hook, some Node releases give an imported CommonJS file a `require` that cannot
 * load ES modules, so a facade is used. Those releases are recognised by dropping `responseURL`, or
 * by refusing the null source with which another loader hands a file to the real `require`.
 */
function keepRealRequire(url: string, context: LoadContext, next: NextHook<LoadContext, Loaded>) {
  let loaded;
  try {
    loaded = next(url, context);
  } catch (error) {
    const isRefused = /"source" from the "load" hook but got (null|undefined)/.test(String(error));
    if (!isRefused || !url.startsWith('file:')) throw error;
    return requiringCommonJs(sourceOf(pathOf(url)));
  }
  if (loaded.format !== 'commonjs' || !loaded.source || loaded.responseURL) return loaded;
  const source = textOf(loaded.source);
  return source === sourceOf(pathOf(url)) ? requiringCommonJs(source) : loaded;
}

function chained<Context extends { conditions?: Iterable<string> }, Result>(
  hooks: ModuleHook<Context, Result>[],
): ModuleHook<Context, Result> {
  return (name, context, last) => {
    if (isLoaderWorking() || [...(context.conditions ?? [])].includes('require'))
      return last(name, context);
    const first = hooks.reduce<NextHook<Context, Result>>(
      (next, hook) => (each, its) => hook(each, its, next),
      last,
    );
    return { ...first(name, context), shortCircuit: true };
  };
}

/**
 * Adds hooks for `import`, shaped as those of `module.registerHooks`. The last added runs first,
 * unless it is `innermost`. False if this process cannot be hooked.
 */
export function addHooks({ resolve, load }: ImportHooks, innermost = false): boolean {
  if (resolve) {
    if (resolvers.length === 0) canHook &&= registerImportHooks({ resolve: chained(resolvers) });
    resolvers.splice(innermost ? 0 : resolvers.length, 0, resolve);
  }
  if (load && !loaders.includes(load)) {
    if (loaders.length === 1) canHook &&= registerImportHooks({ load: chained(loaders) });
    loaders.splice(innermost ? 1 : loaders.length, 0, load);
  }
  return canHook;
}
