import { fs } from '../../../base/index.js';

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
