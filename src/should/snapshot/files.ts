import { fs, path as nodePath, UsageError } from '../../base/index.js';

const { chmodSync, mkdirSync, readFileSync, realpathSync } = fs;
const { renameSync, rmSync, statSync, writeFileSync } = fs;
const workingFolder = process.cwd();
const uptime = process.uptime.bind(process);
const startTime = Date.now() - uptime() * 1000;

const MAX_BYTES = 256 * 2 ** 20;

export const shownPath = (path: string): string =>
  nodePath.relative(workingFolder, path).replaceAll(nodePath.sep, '/');

/** The text of a file with its BOM, if there is such a file. */
export function readText(path: string): string | undefined {
  const unreadable = (why: string): UsageError =>
    new UsageError(`${shownPath(path)} cannot be read: ${why}`);
  let bytes;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    bytes = stats.isFile() && stats.size <= MAX_BYTES && readFileSync(path);
  } catch (error) {
    throw unreadable((error as Error).message);
  }
  if (!bytes) throw unreadable('it is not a file of up to 256 MB');
  // Writing other bytes back as text would change them.
  if (!process.getBuiltinModule('node:buffer').isUtf8(bytes)) throw unreadable('it is not UTF-8');
  return bytes.toString();
}

/** The times of the files that this process wrote. A reused worker loads those afresh. */
const ownWrites = new Map<string, number>();

/** Whether another process wrote the file after this process began, so perhaps after it was loaded. */
export function hasChangedInRun(path: string): boolean {
  const { mtimeMs } = statSync(path);
  if (ownWrites.get(path) === mtimeMs) return false;
  // A time in the future comes from another machine's clock.
  return mtimeMs > startTime && mtimeMs <= startTime + uptime() * 1000;
}

/** A reader, or a crash, meets the old content or the new, and never a part. */
export function replaceFile(path: string, content: string): void {
  const mode = statSync(path, { throwIfNoEntry: false })?.mode;
  const target = mode === undefined ? path : realpathSync(path);
  const draft = `${target}.${process.pid}.tmp`;
  mkdirSync(nodePath.dirname(target), { recursive: true });
  try {
    writeFileSync(draft, content);
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, target);
    ownWrites.set(path, statSync(path).mtimeMs);
  } finally {
    rmSync(draft, { force: true });
  }
}

export const removeFile = rmSync;

export const lineEndingOf = (text: string): string => /\r?\n/.exec(text)?.[0] ?? '\n';
