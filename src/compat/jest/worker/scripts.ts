// jest compiles every module anew for each test file, which is much of its time. A compiled script
// can run in any context, so here each is compiled once in a process and only evaluated afresh.
// jest has no option for that. Its calls of node:vm are told from others by their options.
import type { CompileFunctionOptions, Context, Script } from 'node:vm';
import { isInPackage } from '../../../loader/index.js';

const vm = process.getBuiltinModule('node:vm');
const { compileFunction, Script: RealScript } = vm;

type DynamicImport = (...args: unknown[]) => unknown;
interface ScriptOptions {
  filename?: string | undefined;
  importModuleDynamically?: unknown;
}

/** How jest 27 to 29 wrap a module. jest 30 calls `compileFunction`. */
const WRAPPED = /^\(\{"Object\.<anonymous>":function\(([^)]*)\)\{/;
const WRAPPER_END = '\n}});';

/** Coverage reads offsets in the text that V8 compiled, so a measured file must have no wrapper. */
const isMeasuring = Boolean(process.env.NODE_V8_COVERAGE);

const scripts = new Map<string, { code: string; script: Script }>();
/** Kept apart from the scripts, since each of these holds the whole context of a test file. */
const importers = new Map<string, DynamicImport>();

function scriptFor(filename: string, code: string, parameters: readonly string[]): Script {
  return new RealScript(`(function (${parameters.join()}) {\n${code}\n})`, {
    filename,
    lineOffset: -1,
    importModuleDynamically: ((...args) =>
      importers.get(filename)?.(...args)) as DynamicImport as never,
  });
}

function moduleIn(
  context: Context,
  code: string,
  parameters: readonly string[],
  options: ScriptOptions,
) {
  const { filename = '', importModuleDynamically } = options;
  if (isMeasuring && !isInPackage(filename)) {
    const plain = { filename, importModuleDynamically, parsingContext: context };
    return compileFunction(code, parameters, plain as CompileFunctionOptions);
  }
  let known = scripts.get(filename);
  if (known?.code !== code)
    scripts.set(filename, (known = { code, script: scriptFor(filename, code, parameters) }));
  importers.set(filename, importModuleDynamically as DynamicImport);
  return known.script.runInContext(context) as ReturnType<typeof compileFunction>;
}

export function reuseScripts(): void {
  vm.compileFunction = (code, parameters = [], options = {}) =>
    options.parsingContext && 'importModuleDynamically' in options && !options.cachedData
      ? moduleIn(options.parsingContext, code, parameters, options)
      : compileFunction(code, parameters, options);

  vm.Script = new Proxy(RealScript, {
    construct(target, args: [string, ScriptOptions], newTarget) {
      const [text, options] = args;
      const [start, parameters = ''] = WRAPPED.exec(text) ?? [];
      if (start === undefined) return Reflect.construct(target, args, newTarget) as Script;
      const code = text.slice(start.length, -WRAPPER_END.length);
      return {
        runInContext: (context: Context) => ({
          'Object.<anonymous>': moduleIn(context, code, parameters.split(','), options),
        }),
      };
    },
  });
}

/** Lets go of a test file that has ended. */
export function forgetScriptsOf(file: string): void {
  importers.clear();
  scripts.delete(file);
}
