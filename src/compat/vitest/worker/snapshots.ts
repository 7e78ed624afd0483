// vitest's own library compares snapshots and formats their files. This file does its reading and writing.
import { fs, path } from '../../../base/index.js';
import {
  keepSnapshotsOf,
  noticeSnapshots,
  snapshotMode,
  usualSnapshotFile,
} from '../../common/index.js';
import type { VitestSettings } from '../settings.js';
import type { TestRunner } from './library.js';
import { type FileTask, testsIn } from './tasks.js';

type SaveResult = { filepath: string } & Record<'added' | 'updated' | 'unchecked', number>;

/** By path, the text to write when the test file has ended, or undefined to remove that path. */
const changes = new Map<string, string | undefined>();

export function snapshotOptions({ config, files }: VitestSettings): object {
  const snapshotEnvironment = {
    getVersion: () => '1',
    getHeader: () => '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html',
    resolvePath: (file: string) => files[file]?.snapshot ?? usualSnapshotFile(file),
    resolveRawPath: (file: string, given: string) => path.resolve(path.dirname(file), given),
    readSnapshotFile: (file: string) =>
      fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : null,
    prepareDirectory: () => undefined,
    saveSnapshotFile: (file: string, text: string) => changes.set(file, text),
    removeSnapshotFile: (file: string) => changes.set(file, undefined),
  };
  return {
    updateSnapshot: snapshotMode,
    snapshotFormat: config.snapshotFormat,
    snapshotEnvironment,
  };
}

/** The library also reformats a file that has no new snapshot. That is written only under `--update`. */
export function snapshotSaved({ filepath, added, updated, unchecked }: SaveResult): void {
  for (const [file, text] of snapshotMode === 'all' || added > 0 ? changes : []) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (text === undefined) fs.rmSync(file, { force: true });
    else fs.writeFileSync(file, text);
  }
  changes.clear();
  noticeSnapshots(filepath, { added, updated, unused: unchecked });
}

export async function saveSnapshots(runner: TestRunner, file: FileTask): Promise<void> {
  const tests = testsIn(file);
  if (tests.every(({ result }) => result === undefined)) return;
  const unproved = tests.filter(({ result }) => result?.state !== 'pass');
  for (const test of unproved) test.mode = 'skip';
  const client = runner.snapshotClient;
  const state = client.snapshotState ?? client.getSnapshotState(file.filepath);
  keepSnapshotsOf(state, new Set(unproved.map(({ fullTestName }) => fullTestName)), ' > ');
  const result: FileTask['result'] = (file.result = { state: 'pass' });
  await runner.onAfterRunSuite(file);
  // From 4.1 on, vitest fails a file with unused snapshots under CI.
  for (const error of result.errors ?? []) throw new Error((error as Error).message.trim());
}
