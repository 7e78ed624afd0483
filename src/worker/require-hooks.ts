// A preload such as @babel/register or ts-node/register compiles what `require` loads. The ES module
// loader would read the spec file itself, and refuse its extension or its imports.
import { fs, path } from '../base/index.js';

export const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
// eslint-disable-next-line @typescript-eslint/no-deprecated -- it is what those hooks use
const { extensions } = require;
let unhooked: typeof extensions | undefined;

/** Call it before the preloads are imported. */
export function noteRequireHooks(): void {
  unhooked ??= { ...extensions };
}

function isInModulePackage(folder: string): boolean {
  const manifest = path.join(folder, 'package.json');
  if (fs.existsSync(manifest))
    return /"type"\s*:\s*"module"/.test(fs.readFileSync(manifest, 'utf8'));
  return path.dirname(folder) !== folder && isInModulePackage(path.dirname(folder));
}

export function isForRequireHook(file: string): boolean {
  const ending = path.extname(file);
  const isHooked = unhooked !== undefined && extensions[ending] !== unhooked[ending];
  return isHooked && !ending.startsWith('.m') && !isInModulePackage(path.dirname(file));
}
