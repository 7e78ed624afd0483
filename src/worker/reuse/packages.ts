// A package loads once for each process. What it changes as it loads is put back after each file
// like any other change, and is made again for each later file that imports the package.
import { accept, type Change, changes, isSame, repeat, setterUndos } from './properties.js';

/** The package that a path or URL is in. Node has followed links, so a workspace's own is none. */
export const packageOf = (file: string): string | undefined =>
  /.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)[\\/]/.exec(file)?.[1]?.replace('\\', '/');

export class Packages {
  /** How many loads are under way. What they start or listen to belongs to no file. */
  loading = 0;
  /** Set when a package has built on a change of a file's, which it will not forget. */
  isEntangled = false;
  readonly #dependencies = new Map<string, Set<string>>();
  readonly #effects: { name: string; changes: Change[] }[] = [];
  /** The packages that the present file has imported. */
  readonly #imported = new Set<string>();

  /** A package and all that it is known to import. */
  withDependencies(name: string): Set<string> {
    const names = new Set([name]);
    for (const each of names) this.#dependencies.get(each)?.forEach((next) => names.add(next));
    return names;
  }

  noteImport(name: string, importer: string | undefined): void {
    if (importer !== undefined) {
      this.#dependencies.set(importer, (this.#dependencies.get(importer) ?? new Set()).add(name));
    }
    if (this.#imported.has(name)) return;
    this.#imported.add(name);
    const wanted = this.withDependencies(name);
    for (const effect of this.#effects) {
      // Any of the packages that loaded together may have made the change.
      const makers = [...this.withDependencies(effect.name)];
      if (makers.some((maker) => wanted.has(maker))) effect.changes.forEach(repeat);
    }
  }

  /** Call before a package's code first runs, and call the result after. */
  beginLoading(name: string): () => void {
    if (this.loading++ > 0) return () => this.loading--;
    const [earlier, setterCalls] = [changes(), setterUndos.length];
    return () => {
      const made = changes().filter((change) => {
        const known = earlier.find(
          ({ holder, key }) => holder === change.holder && key === change.key,
        );
        if (known && isSame(known.after, change.after)) return false;
        if (known) this.#noteOverlap(change, known);
        if (change.after?.configurable !== false || change.before) return true;
        accept(change);
        return false;
      });
      if (made.length > 0) this.#effects.push({ name, changes: made });
      setterUndos.length = setterCalls;
      this.loading--;
    };
  }

  nextFile(): void {
    this.#imported.clear();
  }

  /** Two packages may patch one function in turn. A file's patch must not live on inside theirs. */
  #noteOverlap(change: Change, known: Change): void {
    const isPackages = this.#effects.some((effect) =>
      effect.changes.some(({ key, after }) => key === known.key && isSame(after, known.after)),
    );
    if (isPackages) accept(known);
    this.isEntangled ||= !isPackages;
    change.before = known.after;
  }
}
