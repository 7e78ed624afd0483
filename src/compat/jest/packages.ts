// The project's own jest packages. Each is found from the package that depends on it, since pnpm
// shows a project only what it has asked for.
import { createRequire, memoized } from '../../base/index.js';
import type { GlobalConfig, ProjectConfig } from './settings.js';

type Path = string;
type Class<Instance> = new (...args: unknown[]) => Instance;
export type AnyFunction = (...args: never[]) => unknown;

export interface HasteMap {
  hasteFS: { getAllFiles(): Path[] };
  moduleMap: { toJSON(): unknown };
}

export interface Transformed {
  code: string;
  /** In jest's cache. The file is missing if the transformer gave no map. */
  sourceMapPath?: Path | null;
}

export interface Transformer {
  transform(file: Path, ...rest: unknown[]): Transformed;
  transformAsync(file: Path, ...rest: unknown[]): Promise<Transformed>;
  transformJson(file: Path, ...rest: unknown[]): string;
  requireAndTranspileModule(file: Path, use?: (exported: never) => unknown): Promise<unknown>;
}

interface FakeTimers {
  useFakeTimers(): void;
}

export interface Environment {
  global: typeof globalThis & Record<symbol, unknown>;
  fakeTimers: FakeTimers;
  fakeTimersModern: FakeTimers;
  handleTestEvent?: unknown;
  setup(): Promise<void>;
  teardown(): Promise<void>;
}

/** The module registry of one test file, and the maker of its `jest` object. */
export interface Runtime {
  requireModule(file: Path): unknown;
  requireInternalModule(file: Path): unknown;
  unstable_shouldLoadAsEsm(file: Path): boolean;
  unstable_importModule(file: Path): Promise<unknown>;
  setGlobalsForRuntime(globals: object): void;
  setMock(from: Path, name: string, factory: () => unknown, options: { virtual: true }): void;
  setModuleMock?: Runtime['setMock'];
  resetModules(): void;
  clearAllMocks(): void;
  resetAllMocks(): void;
  restoreAllMocks(): void;
  teardown(): void;
}

interface Packages {
  '@jest/core': {
    SearchSource: Class<{
      findRelatedTestsFromPattern(paths: Path[]): Promise<{ tests: { path: Path }[] }>;
    }>;
  };
  '@jest/transform': {
    createScriptTransformer(config: ProjectConfig, texts?: Map<Path, string>): Promise<Transformer>;
    shouldInstrument: (file: Path, options: object, config: ProjectConfig) => boolean;
  };
  co: { wrap(generator: AnyFunction): AnyFunction };
  'jest-config': {
    readConfigs(
      flags: object,
      folders: Path[],
    ): Promise<{ globalConfig: GlobalConfig; configs: ProjectConfig[] }>;
    readInitialOptions?(config?: string): Promise<{ config: { maxWorkers?: unknown } }>;
  };
  'jest-docblock': {
    extract(source: string): string;
    parse(comment: string): Record<string, string | string[] | undefined>;
  };
  'jest-each': {
    bind(
      row: AnyFunction,
      takesDone: boolean,
    ): (...table: unknown[]) => (...args: unknown[]) => void;
  };
  'jest-haste-map': {
    default: {
      create(options: object): Promise<{ build(): Promise<HasteMap> }>;
      getStatic(config: ProjectConfig): { getModuleMapFromJSON(json: unknown): unknown };
    };
  };
  'jest-resolve': { resolveTestEnvironment(options: object): Path };
  'jest-runtime': {
    default: Class<Runtime> & {
      createContext(config: ProjectConfig, options: object): Promise<unknown>;
      createResolver(config: ProjectConfig, moduleMap: unknown): unknown;
    };
  };
  'jest-util': {
    globsToMatcher(globs: string[]): (path: Path) => boolean;
    setGlobal(global: object, name: string, value: unknown, afterTeardown: 'retain'): void;
  };
}

/** The way to each package that @jest/core does not depend on itself. */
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

  constructor(readonly core: Path) {
    this.major = parseInt((createRequire(core)('../package.json') as { version: string }).version);
  }

  readonly pathOf = memoized((name: string): Path => {
    const dependent = DEPENDENTS[name];
    if (name === '@jest/core') return this.core;
    return createRequire(dependent ? this.pathOf(dependent) : this.core).resolve(name);
  });

  load<Name extends keyof Packages>(name: Name): Packages[Name] {
    return createRequire(this.core)(this.pathOf(name)) as Packages[Name];
  }
}
