// The project's own jest packages. Each is found from the package that depends on it, since pnpm
// shows a project only what it has asked for.
import { createRequire, memoized } from '../../base/index.js';
import type { AnyFunction } from '../../should/index.js';
import type { GlobalConfig, JestConfig } from './settings.js';

type Constructor<Instance> = new (...args: unknown[]) => Instance;

export interface HasteMap {
  hasteFS: { getAllFiles(): string[] };
  moduleMap: { toJSON(): unknown };
}

export interface Transformed {
  code: string;
  /** In jest's cache. The file is missing if the transformer gave no map. */
  sourceMapPath?: string | null;
}

export interface Transformer {
  transform(file: string, ...rest: unknown[]): Transformed;
  transformAsync(file: string, ...rest: unknown[]): Promise<Transformed>;
  transformJson(file: string, ...rest: unknown[]): string;
  requireAndTranspileModule(file: string, use?: (exported: never) => unknown): Promise<unknown>;
}

interface FakeTimers {
  useFakeTimers(): void;
}

export interface TestEnvironment {
  global: typeof globalThis & Record<symbol, unknown>;
  fakeTimers: FakeTimers;
  fakeTimersModern: FakeTimers;
  handleTestEvent?: unknown;
  setup(): Promise<void>;
  teardown(): Promise<void>;
}

/** The module registry of one test file, and the maker of its `jest` object. */
export interface Runtime {
  requireModule(file: string): unknown;
  requireInternalModule(file: string): unknown;
  unstable_shouldLoadAsEsm(file: string): boolean;
  unstable_importModule(file: string): Promise<unknown>;
  setGlobalsForRuntime(globals: object): void;
  setMock(from: string, name: string, factory: () => unknown, options: { virtual: true }): void;
  setModuleMock?: Runtime['setMock'];
  resetModules(): void;
  clearAllMocks(): void;
  resetAllMocks(): void;
  restoreAllMocks(): void;
  teardown(): void;
}

interface JestPackages {
  '@jest/core': {
    SearchSource: Constructor<{
      findRelatedTestsFromPattern(paths: string[]): Promise<{ tests: { path: string }[] }>;
    }>;
  };
  '@jest/transform': {
    createScriptTransformer(config: JestConfig, texts?: Map<string, string>): Promise<Transformer>;
    shouldInstrument: (file: string, options: object, config: JestConfig) => boolean;
  };
  co: { wrap(generator: AnyFunction): AnyFunction };
  'jest-config': {
    readConfigs(
      flags: object,
      folders: string[],
    ): Promise<{ globalConfig: GlobalConfig; configs: JestConfig[] }>;
    readInitialOptions?(config?: string): Promise<{ config: { maxWorkers?: unknown } }>;
  };
  'jest-docblock': {
    extract(source: string): string;
    parse(comment: string): Record<string, string | string[] | undefined>;
  };
  'jest-each': {
    bind(
      row: (...args: never[]) => void,
      takesDone: boolean,
    ): (...table: unknown[]) => (...args: unknown[]) => void;
  };
  'jest-haste-map': {
    default: {
      create(options: object): Promise<{ build(): Promise<HasteMap> }>;
      getStatic(config: JestConfig): { getModuleMapFromJSON(json: unknown): unknown };
    };
  };
  'jest-resolve': { resolveTestEnvironment(options: object): string };
  'jest-runtime': {
    default: Constructor<Runtime> & {
      createContext(config: JestConfig, options: object): Promise<unknown>;
      createResolver(config: JestConfig, moduleMap: unknown): unknown;
    };
  };
  'jest-util': {
    globsToMatcher(globs: string[]): (path: string) => boolean;
    setGlobal(global: object, name: string, value: unknown, afterTeardown: 'retain'): void;
  };
}

/** For each package that @jest/core does not depend on, a package that does. */
const DEPENDENTS: Record<string, string | undefined> = {
  co: 'jest-circus',
  expect: 'jest-snapshot',
  'jest-circus': 'jest-config',
  'jest-docblock': 'jest-runner',
  'jest-each': 'jest-circus',
  'jest-snapshot': 'jest-circus',
};

export class Jest {
  readonly major: number;

  constructor(readonly core: string) {
    this.major = parseInt((createRequire(core)('../package.json') as { version: string }).version);
  }

  readonly pathOf = memoized((name: string): string => {
    const dependent = DEPENDENTS[name];
    if (name === '@jest/core') return this.core;
    return createRequire(dependent ? this.pathOf(dependent) : this.core).resolve(name);
  });

  load<Name extends keyof JestPackages>(name: Name): JestPackages[Name] {
    return createRequire(this.core)(this.pathOf(name)) as JestPackages[Name];
  }
}
