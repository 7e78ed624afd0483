// Modules that specdox serves by name, in place of a package such as mocha or vitest.
import { createRequire, pathOf, url } from '../base/index.js';
import { type ImportHooks, provideModule, wrapRequireResolving } from '../node-test/light.js';
import { requiringModule, virtualId } from './facades.js';
import { addHooks } from './hooks.js';

export const served = new Map<string, { exports: object; ifMissing?: boolean }>();

function servedOr<Result>(name: string, resolve: () => Result, use: (id: string) => Result) {
  const module = served.get(name);
  if (!module) return resolve();
  try {
    if (module.ifMissing) return resolve();
  } catch {
    // The package is not installed, so serve ours.
  }
  provideModule(virtualId(name), module.exports);
  return use(virtualId(name));
}

const load: NonNullable<ImportHooks['load']> = (href, context, next) => {
  const id = pathOf(href);
  const [, module] = [...served].find(([name]) => virtualId(name) === id) ?? [];
  return module ? requiringModule(id, { names: Object.keys(module.exports) }) : next(href, context);
};

let isHooked = false;

/** Call it before adding hooks that should see served modules as ordinary modules. */
export function hookServedModules(): void {
  if (isHooked) return;
  isHooked = true;
  wrapRequireResolving((specifier, _, next) => servedOr(specifier, () => next(specifier), String));
  const resolve: ImportHooks['resolve'] = (specifier, context, next) =>
    servedOr(
      specifier,
      () => next(specifier, context),
      (id) => {
        addHooks({ load }, true);
        return { url: url.pathToFileURL(id).href, format: 'module' };
      },
    );
  addHooks({ resolve }, true);
}

/** Makes `import` and `require` of `name` give `exports`. With `ifMissing`, only if `name` is not installed. */
export function serveModule(name: string, exports: object, { ifMissing = false } = {}): void {
  hookServedModules();
  served.set(name, { exports, ifMissing });
}

/** Gives `amend` the exports of the CommonJS file that matches, before its first importer has them. */
export function amendModule(pattern: RegExp, amend: (exports: unknown) => void): void {
  const amended = new Set<string>();
  wrapRequireResolving((specifier, _, next) => {
    const file = next(specifier);
    if (amended.has(file) || !pattern.test(file)) return file;
    amended.add(file);
    amend(createRequire(file)(file));
    return file;
  });
}
