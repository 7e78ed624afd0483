// node:test runs a file's `after` hooks as soon as it has no test queued, even if the file is
// still at a top-level await, with more specs below. This lets `afterAll` wait for those.
import { isUserCode, stackBy } from '../failure/index.js';

/** The name of the user's module whose top-level code has led to this call, if any has. */
export function evaluatingModule(): string | undefined {
  const stack = stackBy((_, sites) => sites);
  const sites = Array.isArray(stack) ? (stack as NodeJS.CallSite[]) : [];
  const isModule = (site: NodeJS.CallSite): boolean =>
    site.getEnclosingLineNumber() === 1 &&
    site.getEnclosingColumnNumber() === 1 &&
    !site.getFunctionName() &&
    isUserCode(site.getFileName() ?? undefined);
  return sites.findLast(isModule)?.getFileName() ?? undefined;
}

const unfinished: unknown[] = [];
const modules = new Set<string>();

/** Notes a definition at the top level. `finished` is what node:test returned for it. */
export function noteTopLevel(finished?: unknown): void {
  unfinished.push(finished);
  const name = evaluatingModule();
  if (name?.startsWith('file:')) modules.add(name);
}

/** Settles when the modules that made those definitions have loaded, and their specs have run. */
export async function topLevelFinished(): Promise<void> {
  for (const url of modules) {
    // A second import only waits for the module. Skip it if a loader changes the URL, which would run it again.
    const waitFor = async (): Promise<unknown> => import.meta.resolve(url) === url && import(url);
    // Ignore the error: Node itself reports a module that fails to load.
    await waitFor().catch(() => undefined);
  }
  while (unfinished.length > 0) await Promise.all(unfinished.splice(0));
}
