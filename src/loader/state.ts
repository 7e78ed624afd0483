// What all parts of the loader share in a process.
import type { Loading } from '../protocol/index.js';

export const settings: Loading = { loader: 'auto', alias: [], define: {} };

/** The conditions by which Node reads a package's `exports` for `import`, once it has told them. */
export const nodeConditions = { import: ['node', 'import', 'module-sync', 'node-addons'] };

const listeners: ((file: string) => void)[] = [];

/** Tells of each file that the loader uses, and that Node's hooks may not see. */
export function onFileUsed(listener: (file: string) => void): void {
  listeners.push(listener);
}

export function noteUsed(file: string): void {
  for (const listener of listeners) listener(file);
}
