import type { BigIntStats } from 'node:fs';
import { fs, path as nodePath, UsageError } from '../../../base/index.js';
import { restack } from '../../../failure/index.js';

const { closeSync, constants, fchmodSync, fstatSync, ftruncateSync, mkdirSync, openSync } = fs;
const { realpathSync, renameSync, rmSync, statSync } = fs;

export type ByteRange = readonly [start: number, end: number];

const BUFFER_BYTES = 1 << 16;
const TOUCHED = 'something else changed or removed the file while it was open';

const filesInUse = new Set<string>();
const identityOf = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

/** A write may take fewer bytes than it is given, as it does just before the disk is full. */
export function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    const written = fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
    if (written === 0) throw new Error('the disk takes no more bytes');
    done += written;
  }
}

/** Fills `bytes`, unless the file ends first. Returns how many were read. */
export function readAt(descriptor: number, bytes: Uint8Array, position: number): number {
  let done = 0;
  while (done < bytes.length) {
    const read = fs.readSync(descriptor, bytes, done, bytes.length - done, position + done);
    if (read === 0) break;
    done += read;
  }
  return done;
}

function openForWriting(path: string): number {
  // The file is not emptied yet, since another open log may be writing it.
  const open = (): number => openSync(path, constants.O_RDWR | constants.O_CREAT);
  try {
    return open();
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== 'ENOENT') throw thrown;
    mkdirSync(nodePath.dirname(path), { recursive: true });
    return open();
  }
}

/** Text that grows on disk, always followed by a trailer, which the next save overwrites. */
export class LogFile {
  /** In bytes, with the text that is not saved yet and without the trailer. */
  size = 0;
  #saved = 0;
  #unsaved = '';
  #trailer = '';
  #isClosed = false;
  #failure: Error | undefined;
  readonly #descriptor: number;
  /** Undefined for a device, such as /dev/null. */
  readonly #identity: string | undefined;

  constructor(private readonly path: string) {
    this.#descriptor = this.attempt(() => openForWriting(path));
    const stats = fstatSync(this.#descriptor, { bigint: true });
    if (!stats.isFile()) return;
    this.#identity = identityOf(stats);
    try {
      if (filesInUse.has(this.#identity)) {
        throw restack(
          new UsageError(`the log ${path} is open already: give each log its own path`),
        );
      }
      this.attempt(() => {
        ftruncateSync(this.#descriptor);
      });
    } catch (thrown) {
      closeSync(this.#descriptor);
      throw thrown;
    }
    filesInUse.add(this.#identity);
  }

  /** Runs `work` on the disk. After one failure every later call fails, so that no entry is lost in silence. */
  attempt<T>(work: () => T): T {
    if (this.#failure) throw this.#failure;
    try {
      return work();
    } catch (cause) {
      const { message, code } = cause as NodeJS.ErrnoException;
      const error = new Error(`cannot write the log ${this.path}: ${message}`, { cause });
      throw (this.#failure = restack(Object.assign(error, code && { code })));
    }
  }

  get isWorthSaving(): boolean {
    return this.size - this.#saved >= BUFFER_BYTES;
  }

  append(text: string): void {
    this.#unsaved += text;
    this.size += Buffer.byteLength(text);
  }

  save(trailer: string): void {
    try {
      this.overwrite(this.#saved, this.#unsaved + trailer);
    } catch (thrown) {
      this.#undoSave();
      throw thrown;
    }
    [this.#saved, this.#unsaved, this.#trailer] = [this.size, '', trailer];
  }

  overwrite(position: number, text: string): void {
    writeAt(this.#descriptor, Buffer.from(text), position);
  }

  /** Puts `ending` in the trailer's place. */
  finish(ending: string): void {
    this.append(ending);
    this.save('');
    if (this.#identity !== undefined) ftruncateSync(this.#descriptor, this.size);
  }

  /** Writes the ranges in order to a temporary file, which replaces the log only once it is complete. */
  finishRearranged(beginning: string, ranges: Iterable<ByteRange>, ending: string): void {
    if (this.#identity === undefined) return;
    const target = realpathSync(this.path);
    const name = `.specdox-${process.getBuiltinModule('node:crypto').randomUUID()}.tmp`;
    const copyPath = `${nodePath.dirname(target)}/${name}`;
    const copy = openSync(copyPath, 'wx', 0o600);
    try {
      try {
        fchmodSync(copy, fstatSync(this.#descriptor).mode);
        let position = 0;
        for (const bytes of [[Buffer.from(beginning)], this.#read(ranges), [Buffer.from(ending)]]) {
          for (const chunk of bytes) {
            writeAt(copy, chunk, position);
            position += chunk.length;
          }
        }
      } finally {
        closeSync(copy);
      }
      // Windows does not replace a file that is open.
      this.close();
      renameSync(copyPath, target);
    } finally {
      rmSync(copyPath, { force: true });
    }
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    if (this.#identity !== undefined) filesInUse.delete(this.#identity);
    closeSync(this.#descriptor);
  }

  *#read(ranges: Iterable<ByteRange>): Generator<Uint8Array> {
    const buffer = new Uint8Array(BUFFER_BYTES);
    let filled = 0;
    for (const [start, end] of ranges) {
      for (let position = start; position < end;) {
        const room = buffer.subarray(filled, Math.min(BUFFER_BYTES, filled + end - position));
        if (readAt(this.#descriptor, room, position) < room.length) throw new Error(TOUCHED);
        position += room.length;
        filled = (filled + room.length) % BUFFER_BYTES;
        if (filled === 0) yield buffer;
      }
    }
    yield buffer.subarray(0, filled);
  }

  get #sizeOnDisk(): number {
    return this.#saved + Buffer.byteLength(this.#trailer);
  }

  checkUntouched(): void {
    if (this.#identity === undefined) return;
    const stats = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    const isOurs = stats && identityOf(stats) === this.#identity;
    if (!isOurs || Number(stats.size) !== this.#sizeOnDisk) throw new Error(TOUCHED);
  }

  /** Restores the last saved state. Needs no more space than the file had, so it works on a full disk. */
  #undoSave(): void {
    try {
      ftruncateSync(this.#descriptor, this.#sizeOnDisk);
      this.overwrite(this.#saved, this.#trailer);
    } catch {
      // Ignore this error: the caller rethrows the error of the failed save.
    }
  }
}
