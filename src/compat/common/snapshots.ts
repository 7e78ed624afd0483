// Snapshots in another runner's format. That runner's own library compares and writes them.
import { counted, isOn, path } from '../../base/index.js';
import { send } from '../../protocol/index.js';

/** What may be written, in the words of jest and vitest. Read now, as a test may change the environment. */
export const snapshotMode = isOn('SPECDOX_UPDATE') ? 'all' : isOn('CI') ? 'none' : 'new';

interface SnapshotState {
  getUncheckedKeys(): string[];
  markSnapshotsAsCheckedForTest(name: string): void;
}

/**
 * Keeps the snapshots of the tests with these full names, which did not run to their end, from
 * counting as unused. A key is such a name, perhaps `separator` and a hint, and a number.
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
  const them = counted(unused, 'unused snapshot');
  const texts = [
    added > 0 && `Wrote ${counted(added, 'snapshot')} for ${file}.`,
    updated > 0 && `Updated ${counted(updated, 'snapshot')} for ${file}.`,
    unused > 0 &&
      (snapshotMode === 'all'
        ? `Removed ${them} of ${file}.`
        : `${file} has ${them}, which --update removes.`),
  ];
  for (const text of texts) if (text) send({ type: 'notice', entry, text });
}
