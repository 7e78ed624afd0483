// What the project's tsx needs, under `--loader tsx`, in order to load specs.
import { fs, isOwn, pathOf } from '../base/index.js';
import { compileIn, wrapRequireLoading } from '../node-test/light.js';
import { requiringCommonJs } from './facades.js';
import { addHooks, textOf } from './hooks.js';

/** Call once tsx is registered. */
export function adaptTsx(): void {
  // tsx serves `require` of an ES module by compiling a CommonJS copy of it. A second copy of
  // specdox would know nothing of the command's filters, or of the file that is loading.
  wrapRequireLoading((module, file, next) =>
    isOwn(file) ? compileIn(module, fs.readFileSync(file, 'utf8'), file, 'module') : next(),
  );
  // When tsx gives `import` the source of a CommonJS file, many releases of Node run it with a
  // `require` that cannot load ES modules, such as specdox.
  addHooks({
    load(href, context, next) {
      const loaded = next(href, context);
      const { format, source } = loaded;
      const isAffected = format === 'commonjs' && pathOf(href).endsWith('.cts');
      return isAffected && source ? requiringCommonJs(textOf(source)) : loaded;
    },
  });
}
