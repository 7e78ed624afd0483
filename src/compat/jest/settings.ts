// What the command tells a worker, and the parts of jest's resolved configuration that specdox reads.
// jest's own packages read the rest. Where versions 27 to 30 differ, a key is optional.

export interface JestConfig {
  id?: string;
  /** `id`, in jest 27. */
  name?: string;
  displayName?: { name: string };
  rootDir: string;
  roots: string[];
  cache: boolean;
  cacheDirectory: string;
  haste: { platforms?: string[]; retainAllFiles?: boolean };
  moduleFileExtensions: string[];
  modulePathIgnorePatterns: string[];
  testMatch: string[];
  testRegex: string[];
  testPathIgnorePatterns: string[];
  coveragePathIgnorePatterns: string[];
  collectCoverageFrom?: string[];
  transform: [pattern: string, file: string][];
  runner: string;
  testRunner: string;
  runtime?: string;
  filter?: string;
  globalSetup?: string;
  globalTeardown?: string;
  setupFiles: string[];
  setupFilesAfterEnv: string[];
  testEnvironment: string;
  testEnvironmentOptions: object;
  injectGlobals: boolean;
  clearMocks: boolean;
  resetMocks: boolean;
  restoreMocks: boolean;
  resetModules: boolean;
  fakeTimers?: { enableGlobally?: boolean; legacyFakeTimers?: boolean };
  /** `fakeTimers`, in jest 27. */
  timers?: string;
  snapshotSerializers: string[];
  snapshotResolver?: string;
  detectLeaks: boolean;
  silent?: boolean;
}

export interface GlobalConfig {
  rootDir: string;
  projects: unknown[];
  bail: number;
  maxWorkers: number;
  maxConcurrency: number;
  testTimeout?: number;
  testNamePattern?: string;
  updateSnapshot: 'all' | 'new' | 'none';
  expand: boolean;
  verbose?: boolean;
  silent?: boolean;
  randomize?: boolean;
  seed?: number;
  passWithNoTests: boolean;
  collectCoverage: boolean;
  collectCoverageFrom: string[];
  coverageDirectory: string;
  coverageReporters: (string | [string, unknown])[];
  coverageThreshold?: Record<string, Record<string, number>>;
  globalSetup?: string;
  globalTeardown?: string;
  reporters?: (string | [string, unknown])[];
  testSequencer: string;
  testResultsProcessor?: string;
  testFailureExitCode: number;
  detectOpenHandles: boolean;
  notify: boolean;
}

export interface JestSettings {
  /** The main file of the project's @jest/core, from which jest's other packages are found. */
  core: string;
  config: JestConfig;
  globalConfig: GlobalConfig;
  /** Where the `__mocks__` files and the project's own packages are, as jest's JSON. */
  moduleMap?: unknown;
}

/** What the global setup of the run finds in `SPECDOX_JEST_HOOKS`, as JSON. */
export interface GlobalHooks {
  core: string;
  globalConfig: GlobalConfig;
  configs: JestConfig[];
}

export const CONFIG_FILES = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts', 'json'].map(
  (ending) => `jest.config.${ending}`,
);
