// The snapshots that one spec file keeps in __snapshots__.
import { entryIn, path as nodePath } from '../../base/index.js';
import { formatSnapshots, parseSnapshots } from './file-format.js';
import { lineEndingOf, readText, removeFile, replaceFile, shownPath } from './files.js';
import { Slot } from './slot.js';
import { ownerIn } from './tries.js';

export class SnapshotFile {
  readonly path: string;
  readonly slots = new Map<string, Slot>();
  private readonly stored: Map<string, string>;
  private readonly lineEnding: string;

  constructor(entry: string) {
    this.path = nodePath.join(
      nodePath.dirname(entry),
      '__snapshots__',
      `${nodePath.basename(entry)}.snap`,
    );
    const content = readText(this.path);
    this.stored =
      content === undefined
        ? new Map<string, string>()
        : parseSnapshots(content, shownPath(this.path));
    this.lineEnding = lineEndingOf(content ?? '');
  }

  slotFor(key: string): Slot {
    return entryIn(this.slots, key, () => new Slot(this.stored.get(key)));
  }

  unusedKeys(mayHaveSkipped: (owner: string) => boolean): string[] {
    const keys = [...this.stored.keys()];
    return keys.filter((key) => !this.slots.has(key) && !mayHaveSkipped(ownerIn(key)));
  }

  save(removed: readonly string[]): void {
    const changed = [...this.slots].filter(([, { change }]) => change !== undefined);
    if (changed.length + removed.length === 0) return;
    const { stored, path, lineEnding } = this;
    for (const [key, { change = '' }] of changed) stored.set(key, change);
    for (const key of removed) stored.delete(key);
    if (stored.size === 0) removeFile(path);
    else replaceFile(path, formatSnapshots(stored).replaceAll('\n', lineEnding));
  }
}
