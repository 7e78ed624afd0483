// What the command tells the worker and the global setup about a vitest project.
import { fs, path } from '../../base/index.js';
import type { RegistryOptions } from '../../loader/index.js';

/** The part of vitest's resolved configuration that its own `expect`, `vi` and runner read. */
export interface RuntimeConfig {
  root: string;
  name?: string | undefined;
  globals: boolean;
  disableConsoleIntercept?: boolean;
  allowOnly: boolean;
  passWithNoTests?: boolean;
  dangerouslyIgnoreUnhandledErrors?: boolean;
  testTimeout: number;
  hookTimeout: number;
  maxConcurrency: number;
  repeats?: number;
  sequence: { hooks: 'stack' | 'list' | 'parallel'; concurrent?: boolean };
  tags?: { name: string }[];
  setupFiles: string[];
  snapshotSerializers: string[];
  snapshotFormat?: object;
  chaiConfig?: object;
  taskTitleValueFormatTruncate?: number;
  /** Global names and their values. */
  defines: Record<string, unknown>;
  provide?: Record<string, unknown>;
  environment: string;
  environmentOptions?: { jsdom?: Record<string, unknown>; happyDOM?: Record<string, unknown> };
}

/** A regular expression, as JSON can hold it. */
export type RegExpParts = [source: string, flags: string];

interface ModuleSettings {
  root: string;
  /** The packages that are compiled and mocked as the project's files are. */
  inline: RegExpParts[];
  /** The conditions by which the `exports` of packages are resolved. */
  conditions: string[];
  hasPlainClassNames: boolean;
}

export interface VitestSettings extends ModuleSettings {
  /** The folder of the project's own vitest. */
  home: string;
  /** For the few rules that vitest's major releases changed. */
  major: number;
  config: RuntimeConfig;
  namePattern?: RegExpParts | undefined;
  /** By test file, what the configuration says of that file alone. */
  files: Record<string, { environment?: string | undefined; snapshot?: string | undefined }>;
}

/** What the program of the global setup finds in `SPECDOX_VITEST_SETUP`. */
export interface SetupSettings extends ModuleSettings {
  name: string | undefined;
  files: string[];
}

export function registryOptions(settings: ModuleSettings): RegistryOptions {
  const { root, inline, conditions, hasPlainClassNames } = settings;
  const patterns = inline.map((pattern) => new RegExp(...pattern));
  const isInlined = (file: string): boolean =>
    patterns.some((pattern) => pattern.test(file.replaceAll(path.sep, '/')));
  return { isLikeVite: true, isInlined, conditions, root, hasPlainClassNames };
}

const { deserialize, serialize } = process.getBuiltinModule('node:v8');

/** What the global setups have provided. It is in a file, since it may be too long for a variable. */
export function readProvided(): Record<string, unknown> {
  const file = process.env.SPECDOX_VITEST_PROVIDED;
  return file ? (deserialize(fs.readFileSync(file)) as Record<string, unknown>) : {};
}

export function writeProvided(file: string, values: Record<string, unknown>): void {
  fs.writeFileSync(file, serialize(values));
  process.env.SPECDOX_VITEST_PROVIDED = file;
}
