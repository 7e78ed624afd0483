import { fs, path } from '../base/index.js';

/** A new folder, in the first place that takes one. The caller removes it. */
export function makeTemporaryFolder(): string {
  try {
    return fs.mkdtempSync(path.resolve(process.getBuiltinModule('node:os').tmpdir(), 'specdox-'));
  } catch {
    return fs.mkdtempSync(
      path.resolve(fs.existsSync('node_modules') ? 'node_modules' : '.', '.specdox-'),
    );
  }
}
