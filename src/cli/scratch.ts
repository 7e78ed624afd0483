import { makeTemporaryFolder } from '../protocol/index.js';
import { fs, path } from './builtins.js';

const { rmSync } = fs;
let folder: string | undefined;

/** A path in a temporary folder that lasts as long as this process. */
export function scratchFile(name: string): string {
  if (folder === undefined) {
    const made = (folder = makeTemporaryFolder());
    process.on('exit', () => {
      rmSync(made, { recursive: true, force: true });
    });
  }
  return path.join(folder, name);
}
