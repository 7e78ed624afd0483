// `--watch` reruns a spec file when anything it loaded changes. No list of the loaded ES modules
// exists, but a debugger is told of every script as it connects.
import type { Loaded } from '../protocol/index.js';

const { appendFileSync } = process.getBuiltinModule('node:fs');

function loadedFiles(): string[] {
  const { fileURLToPath } = process.getBuiltinModule('node:url');
  const { cache } = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const files = new Set(Object.keys(cache));
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params: { url } }) => {
    if (url.startsWith('file:')) files.add(fileURLToPath(url));
  });
  session.post('Debugger.enable');
  session.disconnect();
  return [...files].filter((file) => !file.includes('node_modules'));
}

export function logLoadsAtExit(log: string, entries: string[]): void {
  process.on('exit', (code) => {
    const loaded: Loaded = { entries, files: loadedFiles(), failed: code !== 0 };
    appendFileSync(log, `${JSON.stringify(loaded)}\n`);
  });
}
