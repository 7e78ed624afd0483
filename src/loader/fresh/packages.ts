// Decides which packages a file can share with earlier files. A package is loaded again if loading
// it changed the process, if a value that it read while loading has changed, if a file has changed
// its exports, or if a package that it imports is loaded again.
import { entryIn, isOwn, OWN_FOLDER } from '../../base/index.js';
import { watchExports } from './exported-state.js';
import { ALL_VARIABLES, observeReads, type Read, valueNow } from './reads.js';

const PACKAGE = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)[\\/]/;

/** The folder of the package that has `file`. A linked workspace package has none, since Node resolves links. */
export const packageFolderOf = (file: string): string | undefined =>
  isOwn(file) ? OWN_FOLDER : PACKAGE.exec(file)?.[0];

/** One evaluation of a package. */
export class Copy {
  /** Set if later spec files must not reuse this copy. */
  isSpent = false;
  /** Set if the process changed while this copy loaded. A package that loaded with it may be the real cause. */
  isBlamed = false;
  /** Set if one of its ES modules imports `node:process`, whose `env` reads cannot be observed. */
  mayReadAnyVariable = false;
  readonly reads = new Map<Read, unknown>();
  readonly imports = new Set<Copy>();
  /** The exports of each loaded module, by file. */
  readonly #exports = new Map<string, unknown>();
  /** For each module that the project imports, a function that tells whether its exports have changed. */
  readonly #watches = new Map<string, (() => boolean) | undefined>();

  constructor(
    readonly folder: string,
    /** How many copies there were before this one. */
    readonly number = 0,
    /** Whether to check for changes around this copy alone, and not together with the packages that load with it. */
    readonly isSuspect = folder === OWN_FOLDER,
  ) {}

  get name(): string {
    return PACKAGE.exec(this.folder)?.[1]?.replace('\\', '/') ?? '';
  }

  noteLoaded(file: string, exported: unknown): void {
    this.#exports.set(file, exported);
    if (this.#watches.has(file)) this.noteUseByProject(file);
  }

  noteUseByProject(file: string): void {
    if (this.#watches.get(file)) return;
    this.#watches.set(
      file,
      this.#exports.has(file) ? watchExports(this.#exports.get(file)) : undefined,
    );
  }

  get hasChangedExports(): boolean {
    return [...this.#watches.values()].some((hasChanged) => hasChanged?.());
  }

  /** This copy and the copies that it imports, at any depth. */
  withImports(): Copy[] {
    const copies = new Set<Copy>([this]);
    for (const copy of copies) for (const each of copy.imports) copies.add(each);
    return [...copies];
  }

  /** The values that this copy read while loading, and that have changed since. */
  outdatedValues(): unknown[] {
    const outdated = [...this.reads].filter(([read, value]) => !Object.is(valueNow(read), value));
    return outdated.map(([, value]) => value);
  }
}

export interface PackageOptions {
  /** The names of the packages that are loaded again in any case. */
  fresh: string[];
  /** Takes a snapshot of the process state. The returned function tells whether the state has changed since. */
  watchChanges(): () => boolean;
}

export class Packages {
  readonly #options: PackageOptions;
  readonly #forget: (folder: string) => void;
  readonly #copies = new Map<string, Copy>();
  /** The copies that serve the present file. */
  readonly #chosen = new Set<Copy>();
  /** The copies whose code is running for the first time, the innermost last. */
  readonly #loading: Copy[] = [];
  /** The copies that have run since the last check for changes, and the function that makes the next check. */
  #stretch: { copies: Set<Copy>; end: () => boolean } | undefined;

  /** `forget` makes Node evaluate the modules of a package again. */
  constructor(options: PackageOptions, forget: (folder: string) => void) {
    this.#options = options;
    this.#forget = forget;
  }

  get loading(): Copy | undefined {
    return this.#loading.at(-1);
  }

  /** The latest copy of the package that a file is in. */
  copyOf(file: string): Copy | undefined {
    const folder = packageFolderOf(file);
    return folder === undefined ? undefined : entryIn(this.#copies, folder, () => new Copy(folder));
  }

  /**
   * Returns the copy for the current spec file: `latest`, or a new copy if `latest` cannot be reused. `trusted` are
   * the copies that are reused because the values that they read have not changed so far.
   */
  choose(latest: Copy, mayTrustReads = true): [chosen: Copy, trusted: Copy[]] {
    if (this.#chosen.has(latest)) return [latest, []];
    const needed = latest.withImports().filter((copy) => !this.#chosen.has(copy));
    const trusted = needed.filter(({ reads }) => reads.size > 0);
    const isOutdated = (copy: Copy): boolean => !mayTrustReads || copy.outdatedValues().length > 0;
    if (needed.some(({ isSpent }) => isSpent) || trusted.some(isOutdated)) {
      return this.choose(this.#replace(latest));
    }
    for (const copy of needed) this.#chosen.add(copy);
    return [latest, trusted];
  }

  /** Call it before a module of the copy first runs, and call the returned function afterwards. */
  beginLoading(copy: Copy): () => void {
    const outer = this.loading;
    if (outer === copy) return () => undefined;
    if (copy.mayReadAnyVariable && !copy.reads.has(ALL_VARIABLES))
      copy.reads.set(ALL_VARIABLES, valueNow(ALL_VARIABLES));
    const isApart = !outer || outer.isSuspect || copy.isSuspect;
    this.#loading.push(copy);
    this.#goOn(isApart);
    return () => {
      this.#loading.splice(this.#loading.lastIndexOf(copy), 1);
      this.#goOn(isApart || !this.loading);
    };
  }

  /** Marks the copies that no later file can reuse. Call it after the globals are restored. */
  spendOutdated(): void {
    for (const copy of this.#packages()) {
      // If the copy read an object that is gone, such as this file's document, no later file can match it.
      copy.isSpent ||=
        this.#options.fresh.includes(copy.name) ||
        (this.#chosen.has(copy) && copy.hasChangedExports) ||
        copy.outdatedValues().some((value) => typeof value === 'object');
    }
    for (const copy of this.#packages())
      copy.isSpent ||= copy.withImports().some(({ isSpent }) => isSpent);
  }

  /** False if the process cannot serve another file. */
  endFile(): boolean {
    this.#chosen.clear();
    for (const copy of this.#packages()) if (copy.isSpent) this.#replace(copy);
    // If loading a specdox entry changed the process, stop: specdox cannot be reloaded to repeat the change.
    return !this.loading && !this.#copies.get(OWN_FOLDER)?.isBlamed;
  }

  #packages(): Copy[] {
    return [...this.#copies.values()].filter(({ folder }) => folder !== OWN_FOLDER);
  }

  #replace(copy: Copy): Copy {
    const next = new Copy(copy.folder, copy.number + 1, copy.isBlamed);
    copy.isSpent = true;
    this.#copies.set(copy.folder, next);
    this.#forget(copy.folder);
    return next;
  }

  /** Call it when another copy starts or resumes loading. A check for changes is slow, so it is optional. */
  #goOn(looksForChanges: boolean): void {
    if (looksForChanges && this.#stretch) {
      const { copies, end } = this.#stretch;
      this.#stretch = undefined;
      if (end()) for (const copy of copies) copy.isSpent = copy.isBlamed = true;
    }
    if (!this.loading) return;
    this.#stretch ??= { copies: new Set(), end: this.#observe() };
    this.#stretch.copies.add(this.loading);
  }

  #observe(): () => boolean {
    const hasChanged = this.#options.watchChanges();
    const stop = observeReads((read, value) => {
      const reads = this.loading?.reads;
      if (reads && !reads.has(read)) reads.set(read, value);
    });
    return () => {
      stop();
      return hasChanged();
    };
  }
}
