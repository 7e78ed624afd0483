// What specdox/inline loads in production, so it must load nothing else of the core.
import { AsyncLocalStorage } from 'node:async_hooks';

/** The path of the current spec file, when several files share a process. */
export const hostedEntry = new AsyncLocalStorage<string>();

/** The absolute path of the file that was given to the runner, and is now being loaded or run. */
export function currentEntry(): string {
  return hostedEntry.getStore() ?? process.argv[1] ?? '';
}
