// tsx serves `require` of an ES module by compiling a CommonJS copy of it. A second copy of specdox
// would know nothing of the command's filters or of the file that a host is loading.
import { fs, isOwn } from '../base/index.js';
import { loadAsCommonJs } from './node-versions.js';

interface Compilable {
  _compile(source: string, file: string, format: string): unknown;
}

/** Call once tsx is registered. */
export function adaptTsx(files: string[]): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- it is what tsx uses
  const { extensions } = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const compile = extensions['.js'];
  extensions['.js'] = (module, file): unknown =>
    isOwn(file)
      ? (module as unknown as Compilable)._compile(fs.readFileSync(file, 'utf8'), file, 'module')
      : compile(module, file);
  loadAsCommonJs(
    files.filter((file) => file.endsWith('.cts')).map((file) => fs.realpathSync(file)),
  );
}
