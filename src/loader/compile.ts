// Turns TypeScript and JSX into JavaScript, by each file's own tsconfig.
import type { JsxOptions, OxcError, TransformOptions } from 'oxc-transform';
import type { TsconfigCompilerOptions } from 'oxc-resolver';
import { createRequire, fs, path, syntaxOf, walkSyntax } from '../base/index.js';
import { placed } from './errors.js';
import { type ModuleFormat, isInPackage, kindOf, needsCompiling } from './kind.js';
import { withoutTypeImports } from './metadata.js';
import { withPlainNamespaces } from './namespaces.js';
import { asLoaderWork, oxc } from './oxc.js';
import { resolveFile, tsconfigOf } from './resolve.js';
import { composed, enableSourceMaps, type Mapped, withImportUses } from './source-maps.js';
import { noteUsed, settings } from './state.js';

/** A module's code as the body of a function, in the form of Vite's module runner. */
export interface ModuleBody extends Mapped {
  hasModuleSyntax: boolean;
  hasExports: boolean;
  exportNames: string[];
  /** The specifiers of its `export *`. */
  stars: string[];
}

function jsxOptions(file: string, source: string, given: TsconfigCompilerOptions): JsxOptions {
  const { jsx = '' } = given;
  const {
    importSource = given.jsxImportSource,
    pragma = given.jsxFactory,
    pragmaFrag = given.jsxFragmentFactory,
    runtime = jsx.startsWith('react-jsx')
      ? 'automatic'
      : jsx === 'react' || pragma
        ? 'classic'
        : undefined,
  } = settings.jsx ?? {};
  const hasRuntime = (): boolean => !!resolveFile(`${importSource ?? 'react'}/jsx-runtime`, file);
  // oxc reads a file's own `@jsx` comment only for the classic runtime.
  const isAutomatic = !/@jsx\s/.test(source) && (runtime ? runtime === 'automatic' : hasRuntime());
  return isAutomatic
    ? { runtime: 'automatic', importSource }
    : { runtime: 'classic', pragma, pragmaFrag };
}

function optionsFor(file: string, source: string): TransformOptions {
  const given = needsCompiling(file) ? tsconfigOf(file).options : {};
  const definesFields =
    given.useDefineForClassFields ?? !/^es([356]|201\d|202[01])$/i.test(given.target ?? '');
  return {
    sourcemap: true,
    sourceType: kindOf(file).format === 'module' ? 'module' : 'unambiguous',
    target: `node${process.versions.node}`,
    ...(file.endsWith('x') && { jsx: jsxOptions(file, source, given) }),
    assumptions: { setPublicClassFields: !definesFields },
    typescript: {
      onlyRemoveTypeImports: Boolean(given.verbatimModuleSyntax ?? given.preserveValueImports),
      removeClassFieldsWithoutInitializer: !definesFields,
    },
    decorator: {
      legacy: given.experimentalDecorators,
      emitDecoratorMetadata: given.experimentalDecorators && given.emitDecoratorMetadata,
      strictNullChecks: given.strictNullChecks ?? given.strict ?? false,
    },
  };
}

/** The source before the error's position, which oxc gives in bytes. */
const textBefore = (source: string, { labels }: OxcError): string =>
  Buffer.from(source).toString('utf8', 0, labels.at(-1)?.start ?? 0);

function throwSyntaxError(errors: OxcError[], file: string, source: string): void {
  const error = errors.find(({ severity }) => (severity as string) === 'Error');
  if (!error) return;
  const message = [error.message, error.helpMessage ?? []].flat().join('\n');
  throw placed(new SyntaxError(message), file, textBefore(source, error));
}

/** The offset of the first standard decorator or `accessor`, which neither oxc nor Node supports. */
function offsetOfDecorator(file: string, source: string): number | undefined {
  if (!/(?<=^|[\s(])(?<![*/] *)(@[\w$(]|accessor )/m.test(source)) return undefined;
  let offset: number | undefined;
  walkSyntax(syntaxOf(file, source).program, (node) => {
    if (node.type === 'Decorator' || node.type === 'AccessorProperty') offset ??= node.start;
  });
  return offset;
}

function tsxFor(file: string): string | undefined {
  try {
    return createRequire(file).resolve('tsx');
  } catch {
    return undefined;
  }
}

/** Compiles with the esbuild that the project's tsx depends on. */
function compileByTsx(file: string, source: string, tsx: string): Mapped {
  const esbuild = createRequire(tsx)('esbuild') as typeof import('esbuild');
  const { code, map } = esbuild.transformSync(source, {
    loader: file.endsWith('ts') ? 'ts' : 'tsx',
    sourcefile: file,
    sourcemap: true,
    target: `node${process.versions.node}`,
    jsx: 'preserve',
    keepNames: true,
    tsconfigRaw: JSON.stringify({
      compilerOptions: { ...tsconfigOf(file).options, jsx: 'preserve' },
    }),
  });
  return { code, mappings: (JSON.parse(map) as Mapped).mappings };
}

function withDecorators(file: string, source: string, offset: number): Mapped {
  const tsx = tsxFor(file);
  if (tsx === undefined) {
    const advice =
      'Standard decorators need tsx. Install it (npm install --save-dev tsx), or set experimentalDecorators in tsconfig.json.';
    throw placed(new SyntaxError(advice), file, source.slice(0, offset));
  }
  const first = asLoaderWork(() => compileByTsx(file, source, tsx));
  const second = transform(file, first.code);
  return { code: second.code, mappings: composed(first.mappings, second.mappings) };
}

function transform(file: string, given: string): Mapped {
  const { transformSync } = oxc('oxc-transform');
  const source = withPlainNamespaces(file, given);
  const options = optionsFor(file, source);
  const { code, map, errors, helpersUsed } = transformSync(file, source, options);
  throwSyntaxError(errors, file, source);
  const offset = options.decorator?.legacy ? undefined : offsetOfDecorator(file, source);
  if (offset !== undefined) return withDecorators(file, source, offset);
  const compiled = { code, mappings: map?.mappings ?? '' };
  if (!('decorateMetadata' in helpersUsed)) return compiled;
  const decorator = { legacy: true };
  const plain = transformSync(file, source, { ...options, decorator, sourcemap: false }).code;
  return withoutTypeImports(file, compiled, plain);
}

function awaitsAtTopLevel({ code }: ModuleBody): boolean {
  const rest = code.replaceAll('await __vite_ssr_import__(', '(');
  if (!rest.includes('await')) return false;
  try {
    // `await` is refused in a static block, but not in the functions inside it.
    new (process.getBuiltinModule('node:vm').Script)(`(class { static {\n${rest}\n} })`);
    return false;
  } catch {
    return true;
  }
}

/** Whether the code uses `require`, `__dirname` or `__filename`, and no `import.meta` that could define them. */
function usesCommonJs({ code }: ModuleBody): boolean {
  if (!/__dirname|__filename|\brequire\b/.test(code) || code.includes('__vite_ssr_import_meta__'))
    return false;
  let isUsed = false;
  walkSyntax(syntaxOf('body.js', code).program, (node) => {
    if (node.type === 'CallExpression') isUsed ||= Reflect.get(node.callee, 'name') === 'require';
    if (node.type === 'Identifier') isUsed ||= /^__(dirname|filename)$/.test(node.name);
  });
  return isUsed;
}

/** One version of a source file. Each form of it is made when it is first asked for. */
export class Compilation {
  #javascript: Mapped | undefined;
  #body: ModuleBody | undefined;
  #format: ModuleFormat | undefined;
  #awaits: boolean | undefined;

  constructor(
    readonly file: string,
    readonly source: string,
  ) {}

  /** The compiled code, with `import` and `export` unchanged. */
  get javascript(): Mapped {
    return (this.#javascript ??= transform(this.file, this.source));
  }

  get body(): ModuleBody {
    return (this.#body ??= this.#makeBody());
  }

  get hasTopLevelAwait(): boolean {
    return (this.#awaits ??= awaitsAtTopLevel(this.body));
  }

  /**
   * If neither the extension nor package.json sets a format, tsc and tsx compile a file with imports to CommonJS,
   * while Node runs it as an ES module. Follow the tool that the project seems to use.
   */
  get format(): ModuleFormat {
    const { file } = this;
    this.#format ??= kindOf(file).format;
    if (this.#format) return this.#format;
    const isForCommonJs =
      needsCompiling(file) &&
      (/^(commonjs|node)/i.test(tsconfigOf(file).options.module ?? '') ||
        tsxFor(file) ||
        usesCommonJs(this.body));
    const isModule = isForCommonJs ? this.hasTopLevelAwait : this.body.hasModuleSyntax;
    return (this.#format = isModule ? 'module' : 'commonjs');
  }

  #makeBody(): ModuleBody {
    const { file, source } = this;
    const first = needsCompiling(file) ? this.javascript : undefined;
    const convert = (ending: string) =>
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- it is meant for Vite, whose part we play
      oxc('oxc-transform').moduleRunnerTransformSync(
        path.basename(file) + ending,
        first?.code ?? source,
        // Skip the source map for packages: no report shows their lines, and a map triples the time.
        { sourcemap: first !== undefined || !isInPackage(file) },
      );
    let result = convert('.mjs');
    if (result.errors.length > 0 && kindOf(file).format !== 'module') {
      const asScript = convert('.cjs');
      if (asScript.errors.length === 0) result = asScript;
    }
    if (!first) throwSyntaxError(result.errors, file, source);
    const { code, map } = result;
    const mappings = map
      ? withImportUses({ code, mappings: map.mappings }, first?.code ?? source)
      : '';
    const quoted = (pattern: RegExp): string[] =>
      Array.from(code.matchAll(pattern), ([, text = '']) => JSON.parse(text) as string);
    return {
      code,
      mappings: first ? composed(first.mappings, mappings) : mappings,
      hasModuleSyntax: /__vite_ssr_(import|import_meta|exports)__/.test(code),
      hasExports: /__vite_ssr_export(s|All)__/.test(code),
      exportNames: quoted(/^Object\.defineProperty\(__vite_ssr_exports__, (".*"), \{$/gm),
      stars: quoted(/__vite_ssr_import__\((".*")\);\n__vite_ssr_exportAll__/g),
    };
  }
}

const compilations = new Map<string, Compilation>();

/** A file is compiled once in a process, unless a spec has written to it since. */
export function compilationOf(file: string, source = fs.readFileSync(file, 'utf8')): Compilation {
  enableSourceMaps();
  noteUsed(file);
  if (needsCompiling(file)) tsconfigOf(file);
  const known = compilations.get(file);
  const compilation = known?.source === source ? known : new Compilation(file, source);
  compilations.set(file, compilation);
  return compilation;
}
