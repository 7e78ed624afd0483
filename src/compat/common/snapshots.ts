// Snapshots in another runner's format. That runner's own library compares and writes them.
import { counted, isOn, path } from '../../base/index.js';
import { send } from '../../protocol/index.js';

/** Which snapshots may be written. It is read now, since a test may change the environment. */
export const snapshotMode = isOn('SPECDOX_UPDATE') ? 'all' : isOn('CI') ? 'none' : 'new';

/** Where both runners keep the snapshots of a test file, unless the project says otherwise. */
export const usualSnapshotFile = (file: string): string =>
  path.join(path.dirname(file), '__snapshots__', `${path.basename(file)}.snap`);

export interface SnapshotState {
  getUncheckedKeys(): string[];
  markSnapshotsAsCheckedForTest(name: string): void;
}

/**
 * Marks the snapshots of tests that failed or did not run as used, so that `--update` keeps them.
 * A snapshot's key is one of the full `names`, then perhaps `separator` and a hint, then a number.
 */
export function keepSnapshotsOf(state: SnapshotState, names: Set<string>, separator: string): void {
  for (const key of state.getUncheckedKeys()) {
    const name = key.replace(/ \d+$/, '');
    const parts = name.split(separator);
    if (parts.some((_, last) => names.has(parts.slice(0, last + 1).join(separator))))
      state.markSnapshotsAsCheckedForTest(name);
  }
}

/** Tells the report what became of the snapshots of the test file `entry`. */
export function noticeSnapshots(
  entry: string,
  { added, updated, unused }: Record<'added' | 'updated' | 'unused', number>,
): void {
  const file = path.relative('.', entry).replaceAll(path.sep, '/');
  const unusedText = counted(unused, 'unused snapshot');
  const texts = [
    added > 0 && `Wrote ${counted(added, 'snapshot')} for ${file}.`,
    updated > 0 && `Updated ${counted(updated, 'snapshot')} for ${file}.`,
    unused > 0 &&
      (snapshotMode === 'all'
        ? `Removed ${unusedText} of ${file}.`
        : `${file} has ${unusedText}, which --update removes.`),
  ];
  for (const text of texts) if (text) send({ type: 'notice', entry, text });
}
