import { shortPath } from '../spec-files.js';

/** Sorts by a hash of the seed and the path, so that any part of a suite keeps the same order. */
export function shuffled(files: string[], seed: number): string[] {
  const { createHash } = process.getBuiltinModule('node:crypto');
  const rankOf = (file: string): number =>
    createHash('sha256')
      .update(`${seed} ${shortPath(file)}`)
      .digest()
      .readUIntBE(0, 6);
  return files
    .map((file) => ({ file, rank: rankOf(file) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ file }) => file);
}
