// Turns TypeScript and JSX into JavaScript, by each file's own tsconfig.
import type { OxcError, TransformOptions } from 'oxc-transform';
import type { TsconfigCompilerOptions } from 'oxc-resolver';
import { createRequire, fs, path, syntaxOf, walkSyntax } from '../base/index.js';
import { placed } from './errors.js';
import { type Format, isInPackage, kindOf, needsCompiling } from './kind.js';
import { withoutTypeImports } from './metadata.js';
import { asLoaderWork, oxc } from './oxc.js';
import { resolveFile, tsconfigOf } from './resolve.js';
import { composed, enableSourceMaps, type Mapped } from './source-maps.js';
import { noteUsed, settings } from './state.js';

/** A module's code as the body of a function, in the form of Vite's module runner. */
export interface Body extends Mapped {
  hasModuleSyntax: boolean;
  exportNames: string[];
  /** The specifiers of its `export *`. */
  stars: string[];
}

export const usesDefine = (file: string, source: string): boolean =>
  !isInPackage(file) && Object.keys(settings.define).some((name) => source.includes(name));

function jsxOptions(file: string, source: string, given: TsconfigCompilerOptions) {
  const { jsx = '', jsxFactory, jsxFragmentFactory, jsxImportSource } = given;
  const isAutomatic =
    !/@jsx\s/.test(source) &&
    (jsx.startsWith('react-jsx') ||
      (jsx !== 'react' &&
        !jsxFactory &&
        resolveFile(`${jsxImportSource ?? 'react'}/jsx-runtime`, file) !== undefined));
  return isAutomatic
    ? ({ runtime: 'automatic', importSource: jsxImportSource } as const)
    : ({ runtime: 'classic', pragma: jsxFactory, pragmaFrag: jsxFragmentFactory } as const);
}

function optionsFor(file: string, source: string): TransformOptions {
  const given = needsCompiling(file) ? tsconfigOf(file).options : {};
  const definesFields =
    given.useDefineForClassFields ?? !/^es([356]|201\d|202[01])$/i.test(given.target ?? '');
  return {
    sourcemap: true,
    sourceType: kindOf(file).format === 'module' ? 'module' : 'unambiguous',
    target: `node${process.versions.node}`,
    ...(usesDefine(file, source) && { define: settings.define }),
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

/** oxc counts in bytes. */
const textBefore = (source: string, { labels }: OxcError): string =>
  Buffer.from(source).toString('utf8', 0, labels.at(-1)?.start ?? 0);

function throwSyntaxError(errors: OxcError[], file: string, source: string): void {
  const error = errors.find(({ severity }) => (severity as string) === 'Error');
  if (!error) return;
  const message = [error.message, error.helpMessage ?? []].flat().join('\n');
  throw placed(new SyntaxError(message), file, textBefore(source, error));
}

/** What oxc has left in the code, though Node cannot run it, and the source before that. */
function beyondOxc(file: string, source: string, errors: OxcError[], isLegacy = false) {
  const warning = errors.find(({ message }) => message.includes('not supported by Oxc'));
  if (warning) return ['A namespace that exports a variable', textBefore(source, warning)] as const;
  if (isLegacy || !/(?<![*/] *)(?<=^|[\s(])(@[\w$(]|accessor )/m.test(source)) return undefined;
  let start: number | undefined;
  walkSyntax(syntaxOf(file, source).program, (node) => {
    if (node.type === 'Decorator' || node.type === 'AccessorProperty') start ??= node.start;
  });
  if (start === undefined) return undefined;
  return ['A standard decorator or accessor', source.slice(0, start)] as const;
}

function tsxFor(file: string): string | undefined {
  try {
    return createRequire(file).resolve('tsx');
  } catch {
    return undefined;
  }
}

/** By the compiler in the project's tsx. */
function compileByTsx(file: string, source: string, tsx: string): Mapped {
  const esbuild = createRequire(tsx)('esbuild') as typeof import('esbuild');
  const { code, map } = esbuild.transformSync(source, {
    loader: /\.([cm]?)(tsx?)$/.exec(file)?.[2] as 'ts' | 'tsx' | undefined,
    sourcefile: file,
    sourcemap: true,
    target: `node${process.versions.node}`,
    jsx: 'preserve',
    keepNames: true,
    tsconfigRaw: { compilerOptions: { ...tsconfigOf(file).options, jsx: 'preserve' } as object },
  });
  return { code, mappings: (JSON.parse(map) as Mapped).mappings };
}

function transform(file: string, source: string, mayUseTsx = true): Mapped {
  const { transformSync } = oxc('oxc-transform');
  const options = optionsFor(file, source);
  const { code, map, errors, helpersUsed } = transformSync(file, source, options);
  throwSyntaxError(errors, file, source);
  const [what, before] =
    (mayUseTsx && beyondOxc(file, source, errors, options.decorator?.legacy)) || [];
  if (before !== undefined) {
    const tsx = tsxFor(file);
    const other = what?.includes('decorator')
      ? ', or set experimentalDecorators in tsconfig.json'
      : '';
    const advice = `${what} needs tsx. Install it (npm install --save-dev tsx)${other}.`;
    if (tsx === undefined) throw placed(new SyntaxError(advice), file, before);
    const first = asLoaderWork(() => compileByTsx(file, source, tsx));
    const second = transform(file, first.code, false);
    return { code: second.code, mappings: composed(first.mappings, second.mappings) };
  }

  const compiled = { code, mappings: map?.mappings ?? '' };
  if (!('decorateMetadata' in helpersUsed)) return compiled;
  const decorator = { legacy: true };
  const plain = transformSync(file, source, { ...options, decorator, sourcemap: false }).code;
  return withoutTypeImports(file, compiled, plain);
}

function awaitsAtTopLevel({ code }: Body): boolean {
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

/** One version of a source file. Each form of it is made when it is first asked for. */
export class Compilation {
  #javascript: Mapped | undefined;
  #body: Body | undefined;
  #format: Format | undefined;
  #awaits: boolean | undefined;

  constructor(
    readonly file: string,
    readonly source: string,
  ) {}

  /** With `import` and `export` as they were. */
  get javascript(): Mapped {
    return (this.#javascript ??= transform(this.file, this.source));
  }

  get body(): Body {
    return (this.#body ??= this.#makeBody());
  }

  get hasTopLevelAwait(): boolean {
    return (this.#awaits ??= awaitsAtTopLevel(this.body));
  }

  /**
   * Where nothing declares a format, tsc and tsx make CommonJS of a file with imports, and Node makes
   * an ES module of it. A project has been written for the tool that it uses.
   */
  get format(): Format {
    const { file } = this;
    this.#format ??= kindOf(file).format;
    if (this.#format) return this.#format;
    const isForCommonJs =
      needsCompiling(file) &&
      (/^(commonjs|node)/i.test(tsconfigOf(file).options.module ?? '') || tsxFor(file));
    const isModule = isForCommonJs ? this.hasTopLevelAwait : this.body.hasModuleSyntax;
    return (this.#format = isModule ? 'module' : 'commonjs');
  }

  #makeBody(): Body {
    const { file, source } = this;
    const isPlain = !needsCompiling(file) && !usesDefine(file, source);
    const first = isPlain ? undefined : this.javascript;
    const convert = (ending: string) =>
      oxc('oxc-transform').moduleRunnerTransformSync(
        path.basename(file) + ending,
        first?.code ?? source,
        { sourcemap: true },
      );
    let result = convert('.mjs');
    if (result.errors.length > 0 && kindOf(file).format !== 'module') {
      const asScript = convert('.cjs');
      if (asScript.errors.length === 0) result = asScript;
    }
    if (!first) throwSyntaxError(result.errors, file, source);
    const { code, map } = result;
    const quoted = (pattern: RegExp): string[] =>
      Array.from(code.matchAll(pattern), ([, text = '']) => JSON.parse(text) as string);
    return {
      code,
      mappings: first ? composed(first.mappings, map?.mappings ?? '') : (map?.mappings ?? ''),
      hasModuleSyntax: /__vite_ssr_(import|import_meta|exports)__/.test(code),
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
