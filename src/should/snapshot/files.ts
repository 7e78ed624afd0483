import { fs, path as nodePath, startFolder, timers, UsageError } from '../../base/index.js';

const startTime = Date.now() - timers.now();
const realNow = (): number => startTime + timers.now();

const MAX_BYTES = 256 * 2 ** 20;
/** A draft that is older than this many milliseconds was left by a process that died. */
const STALE_DRAFT = 10_000;

export const shownPath = (path: string): string =>
  nodePath.relative(startFolder, path).replaceAll(nodePath.sep, '/');

/** The text of a file with its BOM, if there is such a file. */
export function readText(path: string): string | undefined {
  const unreadable = (why: string): UsageError =>
    new UsageError(`${shownPath(path)} cannot be read: ${why}`);
  let bytes;
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    bytes = stats.isFile() && stats.size <= MAX_BYTES && fs.readFileSync(path);
  } catch (error) {
    throw unreadable((error as Error).message);
  }
  if (!bytes) throw unreadable('it is not a file of up to 256 MB');
  // Refuse other encodings, since writing the text back would corrupt the file.
  if (!process.getBuiltinModule('node:buffer').isUtf8(bytes)) throw unreadable('it is not UTF-8');
  return bytes.toString();
}

/** The modification times of the files that this process wrote. A reused worker loads those files again. */
const ownWrites = new Map<string, number>();

/** Whether another process wrote the file after this process began, so perhaps after it was loaded. */
export function hasChangedInRun(path: string): boolean {
  const { mtimeMs } = fs.statSync(path);
  if (ownWrites.get(path) === mtimeMs) return false;
  // A time in the future comes from another machine's clock.
  return mtimeMs > startTime && mtimeMs <= realNow();
}

/** Takes the lock by creating the draft file, waiting while another process holds it. */
function claim(draft: string): void {
  for (;;) {
    try {
      fs.writeFileSync(draft, '', { flag: 'wx' });
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    const made = fs.lstatSync(draft, { throwIfNoEntry: false })?.mtimeMs;
    if (made && Math.abs(realNow() - made) > STALE_DRAFT) fs.rmSync(draft, { force: true });
    // Wait synchronously: snapshots are saved as the process exits, when no timer can fire.
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  }
}

/**
 * Replaces a file's text with the result of `edit`; undefined means no file. The temporary draft file is
 * also the lock, so two runs take turns, and a reader sees the old text or the new, never a partial write.
 */
export function editFile(
  path: string,
  edit: (text: string | undefined) => string | undefined,
): void {
  const mode = fs.statSync(path, { throwIfNoEntry: false })?.mode;
  const target = mode === undefined ? path : fs.realpathSync(path);
  const draft = `${target}.specdox.tmp`;
  fs.mkdirSync(nodePath.dirname(target), { recursive: true });
  claim(draft);
  let text;
  try {
    text = edit(readText(path));
    fs.writeFileSync(draft, text ?? '');
    if (mode !== undefined) fs.chmodSync(draft, mode);
    ownWrites.set(path, fs.statSync(draft).mtimeMs);
    if (text === undefined) fs.rmSync(path, { force: true });
    else fs.renameSync(draft, target);
  } catch (error) {
    text = undefined;
    throw error;
  } finally {
    // Remove the draft only if it was not renamed. After a rename, a draft of this name belongs to another run.
    if (text === undefined) fs.rmSync(draft, { force: true });
  }
}

export const lineEndingOf = (text = ''): string => /\r?\n/.exec(text)?.[0] ?? '\n';
