import { fs, path } from './builtins.js';

const { rmSync } = fs;
let folder: string | undefined;

/** A path in a temporary folder that lasts as long as this process. */
export function scratchFile(name: string): string {
  if (folder === undefined) {
    const temporary = process.getBuiltinModule('node:os').tmpdir();
    const made = (folder = fs.mkdtempSync(path.join(temporary, 'specdox-')));
    process.on('exit', () => {
      rmSync(made, { recursive: true, force: true });
    });
  }
  return path.join(folder, name);
}
