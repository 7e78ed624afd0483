// What a configuration needs of Vite. Loading Vite itself would take longer than many suites do.
import { createRequire, fs, path, util } from '../../../base/index.js';
import { statOf } from '../../../cli/index.js';
import type { ViteAlias, Aliases, Jsx, ViteConfig } from './types.js';

type PlainObject = Record<string, unknown>;

export const isPlainObject = (value: unknown): value is PlainObject =>
  value?.constructor === Object;

export const aliasList = (aliases: Aliases = []): ViteAlias[] =>
  Array.isArray(aliases)
    ? aliases
    : Object.entries(aliases).map(([find, replacement]) => ({ find, replacement }));

/** By Vite's rules: lists are joined, objects are merged, and the later aliases are tried first. */
export function mergeConfig<Config extends object>(first: Config, second: Config): Config {
  if (typeof first === 'function' || typeof second === 'function')
    throw new TypeError('mergeConfig cannot merge a configuration that is a function');
  const merged = { ...first } as PlainObject;
  for (const [key, value] of Object.entries(second as PlainObject)) {
    const old = merged[key];
    if (value === undefined || value === null) continue;
    if (old === undefined || old === null) merged[key] = value;
    else if (key === 'alias')
      merged[key] = [value, old].flatMap((each) => aliasList(each as Aliases));
    else if (Array.isArray(old) || Array.isArray(value)) merged[key] = [old, value].flat();
    else merged[key] = isPlainObject(old) && isPlainObject(value) ? mergeConfig(old, value) : value;
  }
  return merged as Config;
}

/** The `.env` files that Vite reads in a mode. A later one wins. */
export const envFilesOf = (mode: string, folder: string): string[] =>
  ['', '.local', `.${mode}`, `.${mode}.local`].map((end) => path.resolve(folder, `.env${end}`));

/** The variables with one of the prefixes, from the `.env` files of a mode and the environment. */
export function loadEnv(
  mode: string,
  folder: string,
  prefixes: string | string[] = 'VITE_',
): Record<string, string> {
  const read: Record<string, string> = {};
  for (const file of envFilesOf(mode, folder)) {
    if (!statOf(file)?.isFile()) continue;
    // Older Nodes take a line of blanks for the start of the next name.
    for (const [key, value] of Object.entries(util.parseEnv(fs.readFileSync(file, 'utf8'))))
      read[key.trim()] = value as string;
  }
  const expand = (text: string, open: string[]): string =>
    text.replace(
      /\\\$|\$\{(\w+)(?::?-([^}]*))?\}|\$([A-Za-z_]\w*)/g,
      (_, ...[braced, fallback, bare]: (string | undefined)[]) => {
        const name = braced ?? bare;
        if (name === undefined) return '$';
        const value =
          process.env[name] ??
          (open.includes(name) ? '' : expand(read[name] ?? '', [...open, name]));
        return value || (fallback ?? '');
      },
    );
  const names = Object.keys({ ...read, ...process.env });
  return Object.fromEntries(
    names
      .filter((name) => [prefixes].flat().some((prefix) => name.startsWith(prefix)))
      .map((name) => [name, expand(`\${${name}}`, [])]),
  );
}

interface VitePlugin extends PlainObject {
  name?: string;
  apply?: string | ((config: ViteConfig, mode: object) => boolean);
  config?: ConfigHook | { handler: ConfigHook };
}

type ConfigHook = (
  config: ViteConfig,
  mode: object,
) => ViteConfig | undefined | Promise<ViteConfig | undefined>;

interface ReactOptions {
  jsxRuntime?: Jsx['runtime'];
  jsxImportSource?: string;
  babel?: unknown;
  plugins?: unknown[];
}

function react({
  jsxRuntime = 'automatic',
  jsxImportSource,
  babel,
  plugins,
}: ReactOptions = {}): VitePlugin[] {
  const jsx = { runtime: jsxRuntime, importSource: jsxImportSource };
  const extra =
    (babel ?? plugins?.length)
      ? [{ name: "the plugins of React's compiler", transform: true }]
      : [];
  return [{ name: 'react', config: () => ({ oxc: { jsx } }) }, ...extra];
}

/** Stands in for Vite. The real one loads only if `file` uses a member that is missing here. */
function viteFor(file: string): object {
  const own = {
    default: undefined,
    then: undefined,
    defineConfig: (config: unknown) => config,
    mergeConfig,
    loadEnv,
  };
  const real = (): object => createRequire(file)('vite') as object;
  return new Proxy(own, {
    get: (_, key): unknown =>
      Reflect.get(key in own || typeof key === 'symbol' ? own : real(), key),
  });
}

/** What a configuration gets in place of Vite, and of the plugins whose job our loader does. */
export const standInsFor = (file: string): Record<string, object> => ({
  vite: viteFor(file),
  '@vitejs/plugin-react': { default: react },
  '@vitejs/plugin-react-oxc': { default: react },
  '@vitejs/plugin-react-swc': { default: react },
  'vite-tsconfig-paths': { default: () => [] },
  '@tailwindcss/vite': { default: () => [] },
});

async function flatten(plugins: unknown): Promise<VitePlugin[]> {
  const settled: unknown = await plugins;
  if (Array.isArray(settled)) return (await Promise.all(settled.map(flatten))).flat();
  return settled ? [settled as VitePlugin] : [];
}

/** Runs the plugins that only add to the configuration, and names the others, which do not run. */
export async function applyPlugins(
  given: ViteConfig,
  mode: object,
): Promise<[ViteConfig, unused: string[]]> {
  let config = given;
  const unused: string[] = [];
  for (const plugin of await flatten(given.plugins)) {
    const { apply = 'serve', name = 'one with no name', config: hook } = plugin;
    if (typeof apply === 'function' ? !apply(config, mode) : apply !== 'serve') continue;
    if (['transform', 'load', 'resolveId', 'configureVitest'].some((key) => plugin[key]))
      unused.push(name);
    else if (hook)
      config = mergeConfig(
        config,
        (await ('handler' in hook ? hook.handler : hook)(config, mode)) ?? {},
      );
  }
  return [config, unused];
}
