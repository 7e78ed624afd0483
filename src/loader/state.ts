// What all parts of the loader share in a process.
import type { Loading } from '../protocol/index.js';

export const settings: Loading = { loader: 'auto', alias: [], define: {} };

/** The `exports` conditions that Node uses for `import`. The resolve hook replaces these defaults. */
export const nodeConditions = { import: ['node', 'import', 'module-sync', 'node-addons'] };

const listeners: ((file: string) => void)[] = [];

/** Calls `listener` with each file that the loader uses, since Node's hooks may not see those files. */
export function onFileUsed(listener: (file: string) => void): void {
  listeners.push(listener);
}

export function noteUsed(file: string): void {
  for (const listener of listeners) listener(file);
}
