// The parts of Vite's and vitest's configuration that are read here.
import type { Loading } from '../../../protocol/index.js';
import type { RuntimeConfig } from '../settings.js';

type OneOrMore<T> = T | T[];
export type ViteAlias = { find: string | RegExp; replacement: string };
export type Aliases = ViteAlias[] | Record<string, string>;
/** A name, a name with its options in an array, or a reporter object. */
type ReporterEntry = string | object;
type Inline = { inline?: true | (string | RegExp)[]; external?: unknown; interopDefault?: boolean };

export interface Coverage {
  enabled?: boolean;
  all?: boolean;
  extension?: OneOrMore<string>;
  include?: string[];
  exclude?: string[];
  reporter?: OneOrMore<ReporterEntry>;
  reportsDirectory?: string;
  thresholds?: Record<string, unknown>;
}

export interface TestOptions extends Partial<
  Omit<RuntimeConfig, 'name' | 'sequence' | 'setupFiles'>
> {
  name?: string | { label: string };
  config?: string;
  mode?: string;
  dir?: string;
  include?: string[];
  exclude?: string[];
  includeSource?: string[];
  projects?: unknown[];
  workspace?: string | unknown[];
  setupFiles?: OneOrMore<string>;
  globalSetup?: OneOrMore<string>;
  alias?: Aliases;
  env?: Record<string, unknown>;
  dom?: boolean;
  color?: boolean;
  css?: boolean | { include?: unknown; modules?: { classNameStrategy?: string } };
  environmentMatchGlobs?: [glob: string, environment: string][];
  resolveSnapshotPath?: (file: string, ending: string, context: object) => string;
  testNamePattern?: string | RegExp;
  retry?: number | { count?: number };
  bail?: number | boolean;
  update?: boolean | string;
  silent?: boolean | 'passed-only';
  sequence?: Partial<RuntimeConfig['sequence']> & {
    shuffle?: boolean | { files?: boolean; tests?: boolean };
    seed?: number;
  };
  isolate?: boolean;
  fileParallelism?: boolean;
  maxWorkers?: number | string;
  execArgv?: string[];
  pool?: unknown;
  poolOptions?: Record<
    string,
    { isolate?: boolean; execArgv?: string[] } & Record<string, unknown>
  >;
  deps?: Inline;
  server?: { deps?: Inline };
  reporter?: ReporterEntry[];
  reporters?: OneOrMore<ReporterEntry>;
  outputFile?: string | Record<string, string>;
  coverage?: Coverage;
  browser?: { enabled?: boolean };
  typecheck?: { enabled?: boolean; only?: boolean };
  runner?: string;
}

export type Jsx = NonNullable<Loading['jsx']>;

export interface ViteConfig {
  root?: string;
  mode?: string;
  extends?: string | boolean;
  plugins?: unknown[];
  define?: Record<string, unknown>;
  envDir?: string | false;
  envPrefix?: OneOrMore<string>;
  resolve?: {
    alias?: Aliases;
    conditions?: string[];
    extensions?: string[];
    mainFields?: string[];
  };
  ssr?: { noExternal?: true | OneOrMore<string | RegExp>; resolve?: { conditions?: string[] } };
  esbuild?:
    | false
    | {
        jsx?: string;
        jsxImportSource?: string;
        jsxFactory?: string;
        jsxFragment?: string;
        jsxInject?: string;
      };
  oxc?: false | { jsx?: Jsx; jsxInject?: string };
  test?: TestOptions;
}
