// Folders are watched one by one. A watch on a file is lost when an editor saves by renaming, and
// a recursive watch would take in node_modules.
import type { FSWatcher } from 'node:fs';
import { fs, path } from '../builtins.js';
import { messageOf, Misuse } from '../misuse.js';
import { isScript } from '../walk.js';

/** Saving may take an editor several steps, and a checkout many. */
const QUIET_TIME = 100;

export class FolderWatch {
  readonly #watchers = new Map<string, FSWatcher>();
  #changed = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #wake = (): void => undefined;

  /** From now on, watches these folders too. */
  add(folders: Iterable<string>): void {
    for (const folder of folders) {
      if (this.#watchers.has(folder)) continue;
      try {
        const watcher = fs.watch(folder, (_, name) => {
          this.#note(path.join(folder, name ?? ''));
        });
        this.#watchers.set(
          folder,
          watcher.on('error', () => {
            this.#note(folder);
          }),
        );
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === 'ENOENT' || code === 'EACCES') continue;
        throw new Misuse(`Cannot watch ${folder}: ${messageOf(error)}`);
      }
    }
  }

  /** The paths that have changed since the last call, once there are some and all is quiet. */
  async changes(): Promise<Set<string>> {
    if (this.#changed.size === 0 || this.#timer) {
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    const changed = this.#changed;
    this.#changed = new Set();
    return changed;
  }

  #note(changed: string): void {
    // A folder that was removed and made again needs a new watch.
    this.#watchers.get(changed)?.close();
    this.#watchers.delete(changed);
    this.#changed.add(changed);
    // Only scripts put the moment off, or a log that never rests would do so for ever.
    if (this.#timer && !isScript(changed)) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#wake();
    }, QUIET_TIME);
  }
}
