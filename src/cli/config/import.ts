import { escapeRegExp, path, url } from '../../base/index.js';
import { messageOf, Misuse, tellUser } from '../exit.js';
import { isInstalled } from '../project-modules.js';

type Exports = { default?: unknown; __esModule?: boolean };

/** Hides Node's warnings about the module type: either the file loads, or our error says what to do. */
async function importQuietly(href: string): Promise<Exports> {
  const listeners = process.listeners('warning');
  process.removeAllListeners('warning');
  try {
    return (await import(href)) as Exports;
  } finally {
    // A warning is delivered a tick later.
    await new Promise(setImmediate);
    for (const listener of listeners) process.on('warning', listener);
  }
}

const codeOf = (error: unknown): string => (Object(error) as NodeJS.ErrnoException).code ?? '';

/** For a system on which the loader has no native binary. */
async function importWithoutBinary(file: string, href: string, missing: unknown): Promise<Exports> {
  const folder = path.dirname(file);
  if (!isInstalled('tsx', folder))
    return importQuietly(href).catch(() => Promise.reject(missing as Error));
  const { importFromProject } = await import('../../loader/index.js');
  const { tsImport } = (await importFromProject('tsx/esm/api', folder)) as {
    tsImport: (specifier: string, parent: string) => Promise<Exports>;
  };
  return tsImport(href, href);
}

/** Tries Node first for plain JavaScript. The loader handles TypeScript, and JavaScript that Node refuses. */
async function importModule(file: string): Promise<Exports> {
  const { href } = url.pathToFileURL(file);
  let refusal: unknown;
  try {
    if (!file.endsWith('ts')) return await importQuietly(href);
  } catch (error) {
    if (!/^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_\w+|MODULE_NOT_FOUND)$/.test(codeOf(error)))
      throw error;
    refusal = error;
  }
  try {
    return (await (await import('../../loader/index.js')).importConfiguration(file)).exports;
  } catch (error) {
    if (codeOf(error) !== 'ERR_SPECDOX_NO_BINARY') throw error;
    return importWithoutBinary(file, href, refusal ?? error);
  }
}

function adviceOn(error: unknown, file: string): string {
  const ending = path.extname(file);
  if (/Unexpected token 'export'|import statement outside/.test(messageOf(error))) {
    return `\nThis package is CommonJS. Name the file specdox.config.m${ending.slice(-2)}.`;
  }
  if (/^(module|require) is not defined in ES module/.test(messageOf(error))) {
    return '\nWrite export default { … }, or name the file specdox.config.cjs.';
  }
  return '';
}

/** The line of `file` that an error came from. For a syntax error, only `node --check` prints the line. */
function lineOf(error: unknown, file: string): string | undefined {
  const linePattern = new RegExp(`${escapeRegExp(path.basename(file))}(?:\\?[^:\\s]*)?:(\\d+)`);
  const line = linePattern.exec(error instanceof Error ? String(error.stack) : '')?.[1];
  if (line !== undefined || !(error instanceof SyntaxError)) return line;
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { stderr } = spawnSync(process.execPath, ['--check', file], { encoding: 'utf8' });
  return stderr.includes(error.message) ? linePattern.exec(stderr)?.[1] : undefined;
}

/** Node would exit in silence, perhaps with code 0, if `loading` never ended or called exit. */
async function guarded<Result>(loading: () => Promise<Result>, name: string): Promise<Result> {
  const complain = (): void => {
    tellUser(`${name} never finished loading. It awaits for ever or calls exit.`);
    process.exitCode = 2;
  };
  const note = setTimeout(() => {
    tellUser(`${name} is still loading after 10 seconds.`);
  }, 10_000).unref();
  process.once('exit', complain);
  try {
    return await loading();
  } finally {
    process.off('exit', complain);
    clearTimeout(note);
  }
}

/** The files that the configurations have loaded or read. Every spec file depends on them. */
export const usedByConfigurations: string[] = [];

/** The default export of a configuration file. */
export function importConfig(file: string): Promise<unknown> {
  const name = path.relative('.', file);
  return guarded(async () => {
    try {
      const { takeLoadedFiles, trackLoads } = await import('../../loader/index.js');
      trackLoads();
      takeLoadedFiles();
      let exported = await importModule(file);
      usedByConfigurations.push(...takeLoadedFiles());
      // A module that was compiled to CommonJS has its default export one level down.
      if ((exported.default as Exports | undefined)?.__esModule)
        exported = exported.default as Exports;
      if ('default' in exported) return await exported.default;
    } catch (error) {
      const line = lineOf(error, file);
      const place = line === undefined ? name : `${name}:${line}`;
      throw new Misuse(`${place} did not load: ${messageOf(error)}${adviceOn(error, file)}`);
    }
    throw new Misuse(`${name} has no default export. Write export default defineConfig({ … }).`);
  }, name);
}
