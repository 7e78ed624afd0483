// Module mocks. The loader's registry asks for a mock whenever a project's module imports one.
import { fs, isThenable, path, startFolder, types } from '../base/index.js';
import { callerFrames, placeOf, restack } from '../failure/index.js';
import {
  currentRegistry,
  forward,
  isInPackage,
  isObject,
  kindOf,
  newNamespace,
  notFound,
} from '../loader/index.js';
import type { Exported, MockMaker, ModuleMock, Namespace, Registry } from '../loader/index.js';
import { currentWorker } from '../protocol/index.js';
import { show } from '../values/index.js';
import { exchanger, makeChange, refuse, toggling } from './changes.js';
import { automock, type AutomockOptions } from './modules-automock.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a function or a class must fit too
type AnyExports = Record<string, any>;

/** Makes a mock's exports. `importOriginal` gives those of the real module. */
export type ModuleFactory<Module = AnyExports> = (
  importOriginal: <Original = Module>() => Promise<Original>,
) => Partial<Module> | Promise<Partial<Module>>;

const { AsyncResource } = process.getBuiltinModule('node:async_hooks');

/** What the user wrote, and where. */
interface MockCall {
  registry: Registry;
  specifier: string;
  importer: string;
  frames: string[];
  /** Such as `mockModule('./mail.js')`. */
  text: string;
}

function registryFor(word: string): Registry {
  const registry = currentRegistry();
  if (registry) return registry;
  const plan = currentWorker()?.plan;
  if (!plan) refuse(`${word} needs the loader of specdox: run this file with npx specdox`);
  const { loader } = plan.loading;
  if (loader !== 'auto')
    refuse(`${word} needs the loader of specdox: leave out --loader ${loader}`);
  if (plan.runner)
    refuse(
      `${word} does not work under --${plan.runner.name}, which loads the files in its own way`,
    );
  const other = plan.isolate === 'none' ? ', since --no-isolate shares a preload' : ' or a preload';
  refuse(`${word} must be imported from specdox/mock by the spec file itself${other}`);
}

function callOf(word: string, specifier: unknown): MockCall {
  const registry = registryFor(word);
  if (typeof specifier !== 'string')
    refuse(`${word} takes the specifier of a module, but got ${show(specifier)}`);
  const frames = callerFrames();
  const importer = placeOf(frames).file || path.join(startFolder, '[specdox]');
  return { registry, specifier, importer, frames, text: `${word}(${show(specifier)})` };
}

/** A package may have one file for `import` and another for `require`. */
function idsOf({ registry, specifier, importer }: MockCall): string[] {
  const ways = ['import', 'require'] as const;
  return [...new Set(ways.flatMap((way) => registry.find(specifier, importer, way) ?? []))];
}

const missing = ({ specifier, importer, frames }: MockCall): Error =>
  restack(notFound({ specifier, importer, way: 'import' }), frames);

/** The first of `idsOf`, for a module that must exist. */
function idOf(call: MockCall): string {
  const [id] = idsOf(call);
  if (id === undefined) throw missing(call);
  return id;
}

const isProjectFile = (id: string): boolean => path.isAbsolute(id) && !isInPackage(id);

const isProjectModule = (id: string): boolean =>
  isProjectFile(id) && !id.endsWith('.json') && kindOf(id).format === 'module';

/** Printers, matchers and `await` ask any object for these. */
const PROBED =
  /^(then|constructor|__esModule|toJSON|asymmetricMatch|\$\$typeof|nodeType|_isMockFunction|@@.*)$/;

/** The exports of a mock, from what its factory returned. Reading a name that is missing throws. */
function exportedBy(call: MockCall, made: unknown, id: string, original?: Exported): Exported {
  const { isLikeVite } = call.registry.options;
  const isFunction = typeof made === 'function';
  if (!isObject(made) || (isLikeVite && (isFunction || Array.isArray(made)))) {
    const message = `The factory of ${call.text} must return the exports, such as { default: … }, but it returned ${show(made)}`;
    throw restack(new TypeError(message), call.frames);
  }
  // CommonJS has its whole exports as the default one.
  const isOwnDefault = !isLikeVite && (isFunction || !isProjectModule(id));
  const isOriginal = types.isModuleNamespaceObject(made) || made === original?.namespace;
  const own = isOriginal ? forward(newNamespace(), made) : made;
  // A factory that spreads a CommonJS module also copies its default export, the unmocked module.
  const isSpread = typeof original?.whole === 'object' && own.default === original.whole;
  if (isSpread && !isLikeVite) Reflect.deleteProperty(own, 'default');
  const namespace = new Proxy(own, {
    get(_, key): unknown {
      if (typeof key === 'symbol' || key in own || PROBED.test(key)) return Reflect.get(own, key);
      if (key === 'default' && (isOwnDefault || isSpread)) return own;
      const spread = `{ ...(await importOriginal()), ${key}: … }`;
      const message = `The factory of ${call.text} returned no export named ${key}. To keep the others, return ${spread}`;
      throw restack(new Error(message));
    },
  });
  return { whole: own, namespace };
}

function byFactory(call: MockCall, factory: ModuleFactory, id: string): MockMaker {
  const fail = (cause: unknown): never => {
    const said = cause instanceof Error ? cause.message : show(cause);
    const error = new Error(
      `The factory of ${call.text} threw: ${said.replace(/'__vite_ssr_import_\d+__'/, 'an import')}\n` +
        "A factory may run before the file's imports and variables exist. Make what it needs with hoisted(() => …).",
      { cause },
    );
    const own = cause instanceof Error ? (cause.stack?.match(/^ +at .*$/gm) ?? []) : [];
    throw restack(error, own.length > 0 ? own : call.frames);
  };
  return (isSync, load) => {
    let original: Exported | undefined;
    const importOriginal = async () => (original = await load(id, false)).namespace as never;
    let made: unknown;
    try {
      made = factory(importOriginal);
    } catch (error) {
      fail(error);
    }
    if (!isThenable(made)) return exportedBy(call, made, id);
    const exported = Promise.resolve(made).then(
      (value) => exportedBy(call, value, id, original),
      fail,
    );
    if (!isSync) return exported;
    exported.catch(() => undefined);
    const advice = `require(${show(call.specifier)}) inside the factory gives the original`;
    const message = `The factory of ${call.text} is async, but the module is loaded by require. Leave out async: ${advice}`;
    throw restack(new TypeError(message), call.frames);
  };
}

/** The file in `__mocks__`: beside a project's file, or in the root for a package or a built-in. */
function manualMockOf({ registry, specifier, importer }: MockCall, id: string): string | undefined {
  const [folder, name] = isProjectFile(id)
    ? [path.dirname(id), path.basename(id)]
    : [registry.options.root ?? startFolder, specifier.replace(/^node:/, '')];
  if (!fs.existsSync(path.join(folder, '__mocks__'))) return undefined;
  return [name, name.replace(/\.\w+$/, '')]
    .map((each) => registry.find(path.join(folder, '__mocks__', each), importer, 'import'))
    .find(Boolean);
}

function automocked(original: Exported, options: AutomockOptions): Exported {
  const copy = options.copy?.({ ...original.namespace }, options);
  const [whole, namespace] = copy
    ? [copy, copy]
    : automock([original.whole, original.namespace], options);
  return { ...original, whole, namespace: namespace as Namespace };
}

function withoutFactory(call: MockCall, id: string, options: AutomockOptions): MockMaker {
  const manual = options.spy ? undefined : manualMockOf(call, id);
  return (isSync, load) => {
    if (manual !== undefined) return load(manual, isSync);
    const original = load(id, isSync);
    return original instanceof Promise
      ? original.then((exported) => automocked(exported, options))
      : automocked(original, options);
  };
}

function makerFor(
  call: MockCall,
  id: string,
  how: unknown,
  options: AutomockOptions = {},
): MockMaker {
  if (typeof how === 'function') return byFactory(call, how as ModuleFactory, id);
  return withoutFactory(call, id, { ...options, spy: isObject(how) && Boolean(how.spy) });
}

/**
 * Replaces a module for the project's files that import it. At a file's top level, this takes effect
 * before the file's imports. Elsewhere, await it, and then import what is to see the mock.
 * Without a factory, the mock is the file in `__mocks__`, or else has a spy for each function.
 */
export function mockModule(specifier: string, factory?: ModuleFactory): Promise<void>;
/** With `import('./file.js')`, which is not run, the factory has the module's types. */
export function mockModule<Module>(
  module: Promise<Module>,
  factory?: ModuleFactory<Module>,
): Promise<void>;
export function mockModule(specifier: unknown, factory?: unknown): Promise<void> {
  const call = callOf('mockModule', specifier);
  if (factory !== undefined && typeof factory !== 'function')
    refuse(`mockModule takes a factory, but got ${show(factory)}: write () => ({ … })`);
  const { registry } = call;
  const make = makerFor(call, idOf(call), factory);
  // The spies that a factory makes belong with its call, whichever spec first imports the module.
  const scope = new AsyncResource('specdox');
  const mock = { make, scope };
  for (const id of idsOf(call)) {
    const write = (next: ModuleMock | undefined): void => {
      if (next) registry.mocks.set(id, next);
      else registry.mocks.delete(id);
      registry.forgetImporters(id);
    };
    makeChange('mockModule', toggling(exchanger(() => registry.mocks.get(id), write, mock)));
  }
  return Promise.resolve();
}

/** Gives what `make` returns. At a file's top level it runs before the imports, for a factory to use. */
export function hoisted<Value>(make: () => Value): Value {
  if (typeof make !== 'function')
    refuse(`hoisted takes a function, but got ${show(make)}: write hoisted(() => …)`);
  return make();
}

/** The next import of a project's module runs it again. Mocks stay. */
export function resetModules(): void {
  registryFor('resetModules').reset();
}

// The rest is for other runners, whose mocks stay until the file ends and touch no loaded module.

/** `how` is a factory, `{ spy: true }` or nothing. With a factory, the module need not exist. */
export function registerMock(specifier: unknown, how?: unknown, options?: AutomockOptions): void {
  const call = callOf('vi.mock', specifier);
  const ids = idsOf(call);
  const id = ids[0] ?? call.registry.missingId(call.specifier, call.importer);
  if (ids.length === 0 && typeof how !== 'function' && !manualMockOf(call, id)) throw missing(call);
  const mock = { make: makerFor(call, id, how, options) };
  for (const each of [id, ...ids]) call.registry.mocks.set(each, mock);
}

export function unmockModule(specifier: unknown): void {
  const call = callOf('vi.unmock', specifier);
  const { registry } = call;
  for (const id of [registry.missingId(call.specifier, call.importer), ...idsOf(call)])
    registry.mocks.delete(id);
}

export async function importActual(specifier: unknown): Promise<Namespace> {
  const call = callOf('vi.importActual', specifier);
  return (await call.registry.original(idOf(call), call.importer, false)).namespace;
}

export async function importMock(
  specifier: unknown,
  options: AutomockOptions = {},
): Promise<Namespace> {
  const call = callOf('vi.importMock', specifier);
  const { registry, importer } = call;
  const id = idOf(call);
  if (registry.mocks.has(id)) return registry.import(call.specifier, importer);
  const make = withoutFactory(call, id, options);
  return (await make(false, (each) => registry.original(each, importer, false))).namespace;
}

export const importsSettled = (): Promise<void> => registryFor('vi').importsSettled();
