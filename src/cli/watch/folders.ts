// Watches each folder separately. A watch on a file is lost when an editor saves by renaming, and a
// recursive watch would include node_modules.
import type { FSWatcher } from 'node:fs';
import { fs, isScript, path, statOf } from '../../base/index.js';
import { messageOf, Misuse } from '../exit.js';

/** In milliseconds: how long to wait for more changes, since a save or a checkout takes several steps. */
const QUIET_TIME = 100;

/** Windows reports EPERM for a folder that is being removed. */
const UNWATCHABLE = new Set(['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM']);

/** Differs for a folder that was removed and made again, though its inode may be reused. */
function identityOf(folder: string): string | undefined {
  const stats = statOf(folder);
  return stats && `${stats.ino} ${stats.birthtimeMs}`;
}

export class FolderWatch {
  readonly #watched = new Map<string, { watcher: FSWatcher; identity?: string }>();
  readonly #onChange: (changed: Set<string>) => void;
  #changed = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  /** `onChange` gets the paths that have changed, once all is quiet. */
  constructor(onChange: (changed: Set<string>) => void) {
    this.#onChange = onChange;
  }

  /** From now on, watches these folders too. */
  add(folders: Iterable<string>): void {
    for (const folder of folders) {
      if (this.#watched.has(folder)) continue;
      try {
        const watcher = fs.watch(folder, (_, name) => {
          if (name === null) this.#note(folder);
          // Windows reports a removed folder by its absolute path, repeatedly.
          else this.#hear(path.isAbsolute(name) ? folder : path.join(folder, name));
        });
        watcher.on('error', () => {
          this.#forget(folder);
        });
        this.#watched.set(folder, { watcher, identity: identityOf(folder) });
      } catch (error) {
        if (UNWATCHABLE.has((error as NodeJS.ErrnoException).code ?? '')) continue;
        throw new Misuse(`Cannot watch ${folder}: ${messageOf(error)}`);
      }
    }
  }

  #hear(changed: string): void {
    const folder = this.#watched.get(changed);
    if (!folder) this.#note(changed);
    else if (folder.identity !== identityOf(changed)) this.#forget(changed);
  }

  /** Stops watching a removed folder and its subfolders, and reports the folder as changed. */
  #forget(gone: string): void {
    for (const [folder, { watcher }] of this.#watched) {
      if (!(folder + path.sep).startsWith(gone + path.sep)) continue;
      watcher.close();
      this.#watched.delete(folder);
    }
    this.#note(gone);
  }

  #note(changed: string): void {
    this.#changed.add(changed);
    // Only a script restarts the timer. Otherwise a busy log file would delay the run for ever.
    if (this.#timer && !isScript(changed)) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      const all = this.#changed;
      [this.#changed, this.#timer] = [new Set(), undefined];
      this.#onChange(all);
    }, QUIET_TIME);
  }
}
