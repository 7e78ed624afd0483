// Taken now, since a spec may mock it.
const { readFileSync } = process.getBuiltinModule('node:fs');

/** The text of a file, or nothing if it cannot be read. */
export function sourceOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
