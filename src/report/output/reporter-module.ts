import { path as nodePath, url } from '../../base/index.js';

/** Whether a frame of `stack` is in the module that `--test-reporter=specifier` loaded in `folder`. */
export function isInModule(
  stack: string,
  specifier: string,
  folder: string,
  windows = process.platform === 'win32',
): boolean {
  const given = specifier.startsWith('file:')
    ? url.fileURLToPath(specifier, { windows })
    : specifier;
  const path = (windows ? nodePath.win32 : nodePath.posix).resolve(folder, given);
  const packageName = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? '';
  // A frame names a CommonJS module by its path, and an ES module by its URL.
  const signs = [
    `${path}:`,
    `${url.pathToFileURL(path, { windows }).href}:`,
    `/node_modules/${packageName}/`,
  ];
  const normal = (text: string): string =>
    windows ? text.replaceAll('\\', '/').toLowerCase() : text;
  return signs.some((sign) => normal(stack).includes(normal(sign)));
}
