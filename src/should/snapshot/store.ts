// The snapshots of this process. They are saved when the specs have ended, so each file is written once.
import { counted, entryIn, fs, isOn, nodeFilters } from '../../base/index.js';
import { atExit, currentWorker, isHeard, send } from '../../protocol/index.js';
import { reportIncident } from '../record/incidents.js';
import { shownPath } from './files.js';
import type { Slot } from './slot.js';
import { SnapshotFile } from './snapshot-file.js';
import { SourceFile } from './source-file.js';
import { type ListedSpec, SpecList } from './spec-list.js';

// Read now, since a spec may replace the environment.
export const isUpdating = isOn('SPECDOX_UPDATE');
export const isCI = isOn('CI');
const isChildOfRunner = process.env.NODE_TEST_CONTEXT !== undefined;

const lists = new Map<string, SpecList>();
const snapshotFiles = new Map<string, SnapshotFile>();
const sourceFiles = new Map<string, { file: SourceFile; entry: string }>();
let isListening = false;

/** Call it for every spec that is defined, also for one that is disabled or filtered out. */
export function listSpec(
  entry: string,
  titles: readonly string[],
  isDisabled: boolean,
): ListedSpec {
  // The file may have lost its last snapshot.
  if (isUpdating) saveAtExit();
  return entryIn(lists, entry, () => new SpecList(entry)).add(titles, isDisabled);
}

/** From Node 22 on, a failed top-level hook leaves the exit code of the file's process at 0. */
export function noteFailedContext(entry: string): void {
  const list = lists.get(entry);
  if (list) list.hasFailedContext = true;
}

export function snapshotFileOf(entry: string): SnapshotFile {
  saveAtExit();
  return entryIn(snapshotFiles, entry, () => new SnapshotFile(entry));
}

export function sourceFileAt(path: string, entry: string): SourceFile {
  saveAtExit();
  return entryIn(sourceFiles, path, () => ({ file: new SourceFile(path), entry })).file;
}

function announce(entry: string, text: string): void {
  // A reporter in this very process has ended by the time that the snapshots are saved.
  if (currentWorker() ?? (isChildOfRunner && isHeard())) send({ type: 'notice', entry, text });
  else fs.writeSync(2, `${text}\n`);
}

function announceChanges(entry: string, slots: Iterable<Slot>, noun: string, path: string): void {
  const changed = [...slots].filter(({ change }) => change !== undefined);
  const added = changed.filter(({ stored }) => stored === undefined).length;
  for (const [verb, count] of [
    ['Wrote', added],
    ['Updated', changed.length - added],
  ] as const)
    if (count > 0) announce(entry, `${verb} ${counted(count, noun)} in ${shownPath(path)}.`);
}

function saveFile(entry: string, passed: boolean): void {
  const list = lists.get(entry);
  const isWhole = passed && !nodeFilters && list?.isWhole === true;
  const file = snapshotFiles.get(entry) ?? (isWhole && isUpdating && ownFileOf(entry));
  if (!file) return;
  const unused = isWhole ? file.unusedKeys((name) => list.mayHaveSkipped(name)) : [];
  file.save(isUpdating ? unused : []);
  announceChanges(entry, file.slots.values(), 'snapshot', file.path);
  if (unused.length === 0) return;
  const [them, path] = [counted(unused.length, 'unused snapshot'), shownPath(file.path)];
  if (isUpdating) announce(entry, `Removed ${them} from ${path}.`);
  else announce(entry, `${path} has ${them}, which --update removes.`);
}

/** A file that no check has asked for may be another tool's, or newer, and is left alone. */
function ownFileOf(entry: string): SnapshotFile | undefined {
  try {
    return new SnapshotFile(entry);
  } catch {
    return undefined;
  }
}

function reportingErrors(entry: string, save: () => void): void {
  try {
    save();
  } catch (error) {
    const message = `the snapshots were not saved: ${(error as Error).message}`;
    reportIncident({ entry, titles: [] }, new Error(message));
  }
}

/** `passed` says that the spec files since the last call have loaded, and that nothing in them failed. */
export function saveSnapshots(passed: boolean): void {
  for (const entry of new Set([...lists.keys(), ...snapshotFiles.keys()])) {
    reportingErrors(entry, () => {
      saveFile(entry, passed);
    });
  }
  for (const [path, { file, entry }] of sourceFiles) {
    reportingErrors(entry, () => {
      announceChanges(entry, file.save(), 'inline snapshot', path);
    });
  }
  for (const map of [lists, snapshotFiles, sourceFiles]) map.clear();
}

function saveAtExit(): void {
  if (isListening) return;
  isListening = true;
  atExit((code) => {
    saveSnapshots(code === 0 && !process.exitCode);
  });
}
