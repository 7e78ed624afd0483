// The snapshots of this process. They are saved when the specs have ended, so each file is written once.
import { counted, entryIn, fs, isOn, nodeFilters } from '../../base/index.js';
import { atExit, currentWorker, isHeard, send } from '../../protocol/index.js';
import { reportIncident } from '../record/incidents.js';
import { shownPath } from './files.js';
import { type ListedSpec, SpecList } from './names.js';
import type { Slot } from './slot.js';
import { SnapshotFile } from './snapshot-file.js';
import { SourceFile } from './source-file.js';

// Read now, since a spec may replace the environment.
export const isUpdating = isOn('SPECDOX_UPDATE');
export const isCI = isOn('CI');
const isChildOfRunner = process.env.NODE_TEST_CONTEXT !== undefined;

const lists = new Map<string, SpecList>();
const snapshotFiles = new Map<string, SnapshotFile>();
const sourceFiles = new Map<string, { file: SourceFile; entry: string }>();
let isListening = false;

function unlessItThrows<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function listOf(entry: string): SpecList {
  return entryIn(lists, entry, () => {
    // Read the source now, before another run edits it. On an error, a check that needs the text reports it later.
    if (isUpdating)
      unlessItThrows(() => {
        sourceFileAt(entry, entry).remember();
      });
    return new SpecList(entry);
  });
}

/** Call it for every spec that is defined, also for one that is disabled or filtered out. */
export const listSpec = (
  entry: string,
  titles: readonly string[],
  isDisabled: boolean,
): ListedSpec => listOf(entry).add(titles, isDisabled);

/** Records that the file may have unlisted specs, so that none of its snapshots is judged unused. */
export function noteUnlistedSpecs(entry: string): void {
  listOf(entry).isIncomplete = true;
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
  // A reporter in this same process has ended before snapshots are saved, so in that case write to stderr.
  if (currentWorker() ?? (isChildOfRunner && isHeard())) send({ type: 'notice', entry, text });
  else fs.writeSync(2, `${text}\n`);
}

/** Saves the new texts whose specs passed, and reports how many were written, updated or not saved. */
function saveProved(
  { entry, path, noun }: Record<'entry' | 'path' | 'noun', string>,
  slots: Iterable<Slot>,
  hasFilePassed: boolean,
  save: (proved: Set<Slot>) => void,
): void {
  const changed = [...slots].filter(({ change }) => change !== undefined);
  const proved = changed.filter((slot) => slot.isProved(hasFilePassed));
  save(new Set(proved));
  const added = proved.filter(({ stored }) => stored === undefined).length;
  const tell = (verb: string, count: number, reason = ''): void => {
    if (count > 0)
      announce(entry, `${verb} ${counted(count, noun)} in ${shownPath(path)}${reason}.`);
  };
  tell('Wrote', added);
  tell('Updated', proved.length - added);
  tell(
    'Did not save',
    changed.length - proved.length,
    ': only a spec that passes saves its snapshots',
  );
}

function saveFile(entry: string, passed: boolean): void {
  const list = lists.get(entry);
  const isWhole = passed && !nodeFilters && list?.isWhole === true;
  // If no check opened the snapshot file, it may be another tool's or a newer version: ignore a failure to parse it.
  const file =
    snapshotFiles.get(entry) ??
    (isWhole && isUpdating && unlessItThrows(() => new SnapshotFile(entry)));
  if (!file) return;
  const unused = isWhole ? file.unusedKeys.filter((key) => !list.mayStillUse(key)) : [];
  saveProved(
    { entry, path: file.path, noun: 'snapshot' },
    file.slots.values(),
    passed,
    (proved) => {
      file.save(proved, isUpdating ? unused : []);
    },
  );
  if (unused.length === 0) return;
  const [them, path] = [counted(unused.length, 'unused snapshot'), shownPath(file.path)];
  if (isUpdating) announce(entry, `Removed ${them} from ${path}.`);
  else announce(entry, `${path} has ${them}, which --update removes.`);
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
      saveProved(
        { entry, path, noun: 'inline snapshot' },
        file.bound,
        passed,
        file.save.bind(file),
      );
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
