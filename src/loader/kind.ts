// What a file's name and its package say about it.
import { findUp, memoized, path, readJson } from '../base/index.js';

export type ModuleFormat = 'module' | 'commonjs';

/** Node resolves links, so the files of a linked workspace package do not count as in a package. */
export const isInPackage = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);

/** TypeScript or JSX. */
export const needsCompiling = (file: string): boolean => /\.([cm]?ts|[jt]sx)$/.test(file);

export const isScript = (file: string): boolean => /\.([cm]?[jt]s|[jt]sx)$/.test(file);

const packageTypeIn = memoized((folder: string): unknown => {
  const manifest = findUp('package.json', folder);
  // Node does not look beyond node_modules.
  if (manifest && isInPackage(folder + path.sep) && !isInPackage(manifest)) return undefined;
  try {
    return manifest && (readJson(manifest) as { type?: unknown }).type;
  } catch {
    // Node itself reports a broken package.json when it loads the file.
    return undefined;
  }
});

export interface SourceKind {
  /** Undefined where neither the ending nor package.json says, so that the syntax decides. */
  format: ModuleFormat | undefined;
  needsCompiling: boolean;
}

export function kindOf(file: string): SourceKind {
  const letter = /\.([cm])[jt]s$/.exec(file)?.[1];
  const type = letter ? { m: 'module', c: 'commonjs' }[letter] : packageTypeIn(path.dirname(file));
  const format = type === 'module' || type === 'commonjs' ? type : undefined;
  return { format, needsCompiling: needsCompiling(file) };
}
