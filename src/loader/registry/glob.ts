// Vite's `import.meta.glob`, worked out when it is called.
import { globSync } from 'tinyglobby';
import { path, startFolder } from '../../base/index.js';
import type { Namespace } from '../link.js';
import { withAlias } from '../resolve.js';

interface GlobOptions {
  eager?: boolean;
  import?: string;
  query?: string | Record<string, string>;
  as?: string;
  exhaustive?: boolean;
}

interface Importer {
  now(specifier: string): Namespace;
  later(specifier: string): Promise<Namespace>;
}

const withSlashes = (text: string): string => text.replaceAll('\\', '/');

export const globAt =
  (file: string, importer: Importer) =>
  (given: string | string[], options: GlobOptions = {}): Record<string, unknown> => {
    const { eager, exhaustive, as, query = as ?? '', import: name = as && 'default' } = options;
    const folder = path.dirname(file);
    const fromFolder = (other: string): string => withSlashes(path.relative(folder, other));
    const patterns = [given].flat().map((pattern) =>
      pattern.replace(/[^!].*/, (glob) => {
        if (/^(\.|\*\*)/.test(glob)) return glob;
        return fromFolder(glob.startsWith('/') ? path.join(startFolder, glob) : withAlias(glob));
      }),
    );
    const ignore = exhaustive ? [] : ['**/node_modules/**'];
    const where = {
      cwd: folder,
      absolute: true,
      dot: exhaustive,
      expandDirectories: false,
      ignore,
    };
    const isRelative = [given].flat().every((pattern) => /^[.!]/.test(pattern));
    const search = String(new URLSearchParams(query)).replace(/=(?=&|$)/g, '');
    const pick = (module: Namespace): unknown => (name && name !== '*' ? module[name] : module);
    const found = globSync(patterns, where).filter((each) => path.resolve(each) !== file);
    return Object.fromEntries(
      found.sort().map((each) => {
        const key = isRelative
          ? fromFolder(each).replace(/^(?!\.\.\/)/, './')
          : `/${withSlashes(path.relative(startFolder, each))}`;
        const specifier = search ? `${each}?${search}` : each;
        const load = async (): Promise<unknown> => pick(await importer.later(specifier));
        return [key, eager ? pick(importer.now(specifier)) : load];
      }),
    );
  };
