const { existsSync, mkdtempSync } = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');

/** A new folder, in the first place that takes one. The caller removes it. */
export function makeTemporaryFolder(): string {
  try {
    return mkdtempSync(path.resolve(process.getBuiltinModule('node:os').tmpdir(), 'specdox-'));
  } catch {
    return mkdtempSync(
      path.resolve(existsSync('node_modules') ? 'node_modules' : '.', '.specdox-'),
    );
  }
}
