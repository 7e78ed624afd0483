// Finds the file that a specifier means, where Node's own rules do not: aliases, tsconfig's paths,
// missing endings, folders, and `.js` for `.ts`.
import type { ResolverFactory, TsconfigCompilerOptions } from 'oxc-resolver';
import {
  createRequire,
  entryIn,
  findUp,
  fs,
  path,
  pathOf,
  sourceOf,
  startFolder,
  syntaxOf,
  url,
} from '../base/index.js';
import type { Alias } from '../protocol/index.js';
import { splitQuery } from './assets.js';
import { isInPackage, needsCompiling } from './kind.js';
import { oxc } from './oxc.js';
import { nodeConditions, noteUsed, settings } from './state.js';

export type Way = 'import' | 'require';

const { isBuiltin } = process.getBuiltinModule('node:module');

const SCRIPTS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json', '.node'];
/** Prefer a source file to build output beside it. */
const SOURCES = {
  '.js': ['.ts', '.tsx', '.js', '.jsx'],
  '.jsx': ['.tsx', '.jsx'],
  '.mjs': ['.mts', '.mjs'],
  '.cjs': ['.cts', '.cjs'],
};
const BUILT_FIRST = {
  extensions: ['.js', '.json', '.node', ...SCRIPTS],
  extensionAlias: Object.fromEntries(
    Object.entries(SOURCES).map(([ending, sources]) => [ending, [ending, ...sources]]),
  ),
};
/** What compiled code imports for decorators and `using`. The project need not have it. */
const HELPERS = '@oxc-project/runtime/';

const resolvers = new Map<string, ResolverFactory>();

function resolverFor(way: Way, prefersSources = true, extra: string[] = []): ResolverFactory {
  return entryIn(resolvers, [way, prefersSources, ...extra].join(), () => {
    const named = process.env.TSX_TSCONFIG_PATH;
    const options = {
      tsconfig: named
        ? { configFile: path.resolve(startFolder, named), references: 'auto' }
        : 'auto',
      conditionNames: [way, ...extra, ...nodeConditions.import.filter((is) => is !== 'import')],
      roots: [startFolder, path.join(startFolder, 'public')],
      preferAbsolute: false,
      ...(prefersSources ? { extensions: SCRIPTS, extensionAlias: SOURCES } : BUILT_FIRST),
    } as const;
    const [first] = resolvers.values();
    const typed = options as ConstructorParameters<typeof ResolverFactory>[0] & object;
    return first?.cloneWithOptions(typed) ?? new (oxc('oxc-resolver').ResolverFactory)(typed);
  });
}

/** Escapes `#`, which the resolver would take for the start of a URL fragment when it looks for a tsconfig. */
const escaped = (file: string): string => file.replaceAll('#', '\0#');

export interface Tsconfig {
  /** The file itself, and then those that it extends. */
  files: string[];
  options: TsconfigCompilerOptions;
}

function brokenTsconfig(error: unknown): Error {
  const text = error instanceof Error ? error.message : String(error);
  const [, file, message, line, column] =
    /JSONError \{ path: "(.*)", message: "(.*)", line: (\d+), column: (\d+)/.exec(text) ?? [];
  if (file === undefined) return new Error(text.replace(/^Failed to find/, 'Cannot read the'));
  const broken = new SyntaxError(`${path.relative(startFolder, file)} is not valid: ${message}`);
  broken.stack = `${String(broken)}\n    at ${file}:${line}:${column}`;
  return broken;
}

function extendsAnother(tsconfig: string): boolean {
  const text = sourceOf(tsconfig);
  if (!text.includes('"extends"')) return false;
  const [statement] = syntaxOf('tsconfig.js', `(${text}\n)`).program.body;
  const object = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  return (object?.type === 'ObjectExpression' ? object.properties : []).some(
    (each) =>
      each.type === 'Property' &&
      Reflect.get(each.key, 'value') === 'extends' &&
      (each.value.type !== 'ArrayExpression' || each.value.elements.length > 0),
  );
}

/** The resolver ignores a cycle of `extends`. Detect it here: in a cycle, every file extends another. */
function refuseCircle(files: string[]): void {
  if (files.length === 0 || !files.toReversed().every(extendsAnother)) return;
  const names = files.map((file) => path.relative(startFolder, file));
  throw new Error(`The extends of ${names.join(', ')} lead in a circle.`);
}

/** A cache, keyed both by a source file's path and by a tsconfig's list of files. */
const tsconfigs = new Map<string, Tsconfig>();

/** The tsconfig that includes the file, also by `references`, or else the nearest. */
export function tsconfigOf(file: string): Tsconfig {
  const tsconfig = entryIn(tsconfigs, file, () => {
    const resolver = resolverFor('import');
    let found;
    try {
      found = resolver.findTsconfigSync(escaped(file));
    } catch (error) {
      throw brokenTsconfig(error);
    }
    const files = found?.tsconfigFilePaths ?? [];
    return entryIn(tsconfigs, files.join(), () => {
      refuseCircle(files);
      return { files, options: found?.tsconfig.compilerOptions ?? {} };
    });
  });
  tsconfig.files.forEach(noteUsed);
  return tsconfig;
}

const isBare = (specifier: string): boolean =>
  !/^(\.\.?(\/|$)|file:)/.test(specifier) && !path.isAbsolute(specifier);

function aliasFor(specifier: string): { alias: Alias; target: string } | undefined {
  for (const alias of settings.alias) {
    const { find, replacement } = alias;
    const isMatch =
      typeof find === 'string'
        ? specifier === find || specifier.startsWith(find.endsWith('/') ? find : `${find}/`)
        : new RegExp(...find).test(specifier);
    if (!isMatch) continue;
    const target =
      typeof find === 'string'
        ? replacement + specifier.slice(find.length)
        : specifier.replace(new RegExp(...find), replacement);
    return { alias, target };
  }
  return undefined;
}

export const withAlias = (specifier: string): string => aliasFor(specifier)?.target ?? specifier;

export interface Request {
  specifier: string;
  /** A path. The file need not exist. */
  importer: string;
  way: Way;
  /** For packages' `exports`, besides Node's own. */
  conditions?: string[] | undefined;
}

function lookUp({ specifier, importer, way, conditions }: Request): string | undefined {
  if (isBuiltin(specifier)) return specifier.replace(/^(?!node:)/, 'node:');
  const resolver = resolverFor(way, needsCompiling(importer), conditions);
  const request = specifier.startsWith('file:') ? pathOf(specifier) : specifier;
  const from = (file: string): string | undefined => resolver.resolveFileSync(file, request).path;
  const attempt = (): string | undefined =>
    (importer.includes('#') && isBare(request) ? from(escaped(importer)) : undefined) ??
    from(importer);
  // A spec may have written the file since the resolver last looked.
  return attempt() ?? (resolver.clearCache(), attempt());
}

/** Splits off any query. An asset's query is shortened to `?raw`, `?url` or `?inline`. */
export function splitAnyQuery(id: string): [bare: string, query: string] {
  const [bare, query] = splitQuery(id);
  const other = /\?[^/\\]*$/.exec(id);
  return query || !other ? [bare, query] : [id.slice(0, other.index), other[0]];
}

/** What to import for a result of `find`. */
export function urlOf(id: string): string {
  const [file, query] = splitAnyQuery(id);
  return path.isAbsolute(file) ? url.pathToFileURL(file).href + query : id;
}

/** The path, with the specifier's query, or the name of a built-in module with `node:`. */
export function find(request: Request): string | undefined {
  const [bare, query] = splitAnyQuery(request.specifier);
  if (bare.startsWith(HELPERS)) return createRequire(import.meta.url).resolve(bare);
  const specifier = withAlias(bare);
  const found = lookUp({ ...request, specifier });
  if (isBare(specifier) && !isInPackage(request.importer)) tsconfigOf(request.importer);
  return found && found + query;
}

/** The file that an import means, by all the rules of the loader. */
export const resolveFile = (specifier: string, importer: string): string | undefined =>
  find({ specifier, importer, way: 'import' });

/** What was tried besides Node's own rules, as a sentence. */
function triedFor({ specifier, importer }: Request): string {
  const aliased = aliasFor(splitAnyQuery(specifier)[0]);
  if (aliased) {
    const { find: from } = aliased.alias;
    const name = typeof from === 'string' ? `'${from}'` : String(new RegExp(...from));
    return `The alias ${name} leads to ${aliased.target}, which was not found.`;
  }
  if (!isBare(specifier) || isInPackage(importer)) return '';
  const { files, options } = tsconfigOf(importer);
  for (const [key, targets] of Object.entries(options.paths ?? {})) {
    const [head = '', tail] = key.split('*');
    const isMatch =
      tail === undefined
        ? specifier === key
        : specifier.startsWith(head) && specifier.endsWith(tail);
    if (!isMatch) continue;
    const star = specifier.slice(head.length, specifier.length - (tail ?? '').length);
    const places = targets.map((target) => target.replace('*', () => star)).join(' or ');
    const tsconfig = path.relative(startFolder, files[0] ?? '');
    return `The paths entry '${key}' of ${tsconfig} leads to ${places}, which was not found.`;
  }
  return '';
}

export function notFound(request: Request): Error {
  const { specifier, importer, way } = request;
  const message = `Cannot find module '${specifier}' imported from ${importer}`;
  const code = way === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND';
  return Object.assign(new Error(`${message}\n${triedFor(request)}`.trimEnd()), { code });
}

/** A cheap check before loading the native resolver, since plain JavaScript often probes for optional modules. */
function mayBeFound({ specifier, importer, way }: Request, error: unknown): boolean {
  const folder = path.dirname(importer);
  if (isInPackage(importer) && way === 'require') return false;
  if (isBare(specifier)) {
    const [name = ''] = /^(@[^/]+\/)?[^/]+/.exec(specifier) ?? [];
    const { code = '' } = Object(error) as NodeJS.ErrnoException;
    const configurations = isInPackage(importer) ? [] : ['tsconfig.json', 'jsconfig.json'];
    const signs = [...configurations, `node_modules/${name}`];
    const isInImports = name.startsWith('#') && code.endsWith('MODULE_NOT_FOUND');
    return isInImports || findUp(signs, folder) !== undefined;
  }
  const wanted = path.resolve(folder, pathOf(splitAnyQuery(specifier)[0]));
  const stem = path.basename(wanted).replace(/\.[cm]?jsx?$/, '');
  const places = [wanted, path.join(startFolder, wanted), path.join(startFolder, 'public', wanted)];
  return places.some((place) => {
    const holder = path.dirname(place);
    const isFolder = fs.statSync(holder, { throwIfNoEntry: false })?.isDirectory();
    return isFolder && fs.readdirSync(holder).some((name) => name.startsWith(stem));
  });
}

/**
 * Resolves by Node's rules where they are enough, and otherwise by ours. `byNode` is called with
 * the result of `find`, or with nothing to resolve the specifier as written.
 */
export function resolveWith<Result>(request: Request, byNode: (found?: string) => Result): Result {
  const { specifier, importer } = request;
  if (aliasFor(splitAnyQuery(specifier)[0]) || specifier.startsWith(HELPERS)) {
    const found = find(request);
    if (found === undefined) throw notFound(request);
    return byNode(found);
  }
  if (/^(?!file:)[a-z][\w+.-]+:/i.test(specifier) || isBuiltin(specifier)) return byNode();
  const isCompiled = needsCompiling(importer);
  // The resolver would take a fragment for a part of the path.
  if (isCompiled && !/.#[^/]*$/.test(specifier)) {
    const { paths, baseUrl } = tsconfigOf(importer).options;
    const found = !isBare(specifier) || paths || baseUrl ? find(request) : undefined;
    // Leave packages to Node, so that its own rules choose the entry point.
    if (found !== undefined && !(isBare(specifier) && isInPackage(found))) return byNode(found);
  }
  try {
    return byNode();
  } catch (error) {
    let found;
    try {
      if (!isCompiled && !mayBeFound(request, error)) throw error;
      found = find(request);
    } catch (other) {
      throw isCompiled ? other : error;
    }
    if (found !== undefined) return byNode(found);
    throw triedFor(request) ? notFound(request) : error;
  }
}
