// Decides which packages a file can share with the files before it. A package is loaded again if it
// changed anything as it loaded, if anything that it read then has another value now, if a file
// has changed its exports, or if a package that it imports is loaded again.
import { entryIn, isOwn, OWN_FOLDER } from '../../base/index.js';
import { watchExports } from './exported-state.js';
import { ALL_VARIABLES, observeReads, type Read, valueNow } from './reads.js';

const PACKAGE = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)[\\/]/;

/** The folder of the package that a file is in. Node has followed links, so a workspace's own is none. */
export const packageFolderOf = (file: string): string | undefined =>
  isOwn(file) ? OWN_FOLDER : PACKAGE.exec(file)?.[0];

/** One evaluation of a package. */
export class Copy {
  /** Set when it must not serve a later file. */
  isSpent = false;
  /** Set when something changed as it loaded. If other packages loaded with it, any may be the cause. */
  isBlamed = false;
  /** Set if an ES module of it imports `node:process`, whose `env` cannot be observed. */
  mayReadAnyVariable = false;
  readonly reads = new Map<Read, unknown>();
  readonly imports = new Set<Copy>();
  /** What each module that has loaded exports. */
  readonly #exports = new Map<string, unknown>();
  /** For each module that the project imports, what tells if its exports have been changed. */
  readonly #watches = new Map<string, (() => boolean) | undefined>();

  constructor(
    readonly folder: string,
    /** How many copies there were before this one. */
    readonly number = 0,
    /** Whether its changes are looked for apart from those of the packages that load with it. */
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

  /** This copy, and all that it leads to. */
  withImports(): Copy[] {
    const copies = new Set<Copy>([this]);
    for (const copy of copies) for (const each of copy.imports) copies.add(each);
    return [...copies];
  }

  /** The values that it read, and would not find now. */
  outdatedValues(): unknown[] {
    const outdated = [...this.reads].filter(([read, value]) => !Object.is(valueNow(read), value));
    return outdated.map(([, value]) => value);
  }
}

export interface PackageOptions {
  /** The names of the packages that are loaded again in any case. */
  fresh: string[];
  /** Notes how the process is now. The result tells whether anything has changed since. */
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
  /** The copies that have run since the last look for changes, and what makes the next look. */
  #stretch: { copies: Set<Copy>; end: () => boolean } | undefined;

  /** `forget` has Node evaluate the modules of a package again. */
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
   * Gives the copy that serves the present file in the place of `latest`, and with it the copies
   * that were taken over from an earlier file because what they read has not changed so far.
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

  /** Call before a module of the copy runs for the first time, and call the result after. */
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

  /** Call once the globals have been put back: marks the copies that no later file can use. */
  spendOutdated(): void {
    for (const copy of this.#packages()) {
      // An object of this file's, such as its document, never comes back.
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
    // specdox cannot be loaded again, to repeat what one of its entries has changed.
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

  /** Another copy runs from here on. To look for changes takes too long to do it each time. */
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
