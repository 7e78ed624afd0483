import { fs, path } from '../base/index.js';
import { makeTemporaryFolder } from '../protocol/index.js';

let folder: string | undefined;

/** A path in a temporary folder that lasts as long as this process. */
export function scratchFile(name: string): string {
  if (folder === undefined) {
    const made = (folder = makeTemporaryFolder());
    process.on('exit', () => {
      fs.rmSync(made, { recursive: true, force: true });
    });
  }
  return path.join(folder, name);
}
