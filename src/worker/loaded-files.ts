// Learns which of the project's files a spec file loads, for `--changed` and `--watch`. Node keeps
// its list of ES modules to itself.
import { isOwn, keepCoverage, url as nodeUrl } from '../base/index.js';
import { registerHooks } from './node-versions.js';

const { cache } = process.getBuiltinModule('node:module').createRequire(import.meta.url);

const urls = new Set<string>();

/** What a package has loaded. It may serve each later file in this process without loading again. */
export const loadedForAll = new Set<string>();

export function trackLoads(): void {
  registerHooks?.({
    resolve(specifier, context, next) {
      const resolved = next(specifier, context);
      urls.add(resolved.url);
      return resolved;
    },
  });
}

/** A debugger is told of every script as it connects, which takes some 30 ms. */
function askDebugger(): void {
  keepCoverage();
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => urls.add(params.url));
  session.post('Debugger.enable');
  session.disconnect();
}

/** The files that were loaded since the last call. Undefined if finding out is not worth its time. */
export function takeLoadedFiles(isKnown: boolean): string[] | undefined {
  if (!registerHooks && isKnown) return undefined;
  try {
    if (!registerHooks) askDebugger();
  } catch {
    // This Node has no inspector.
    return undefined;
  }
  const imported = [...urls, ...loadedForAll].flatMap((url) =>
    url.startsWith('file:') ? nodeUrl.fileURLToPath(url) : [],
  );
  urls.clear();
  return [...new Set([...imported, ...Object.keys(cache)])].filter(
    (file) => !/[\\/]node_modules[\\/]/.test(file) && !isOwn(file),
  );
}
