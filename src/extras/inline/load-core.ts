// The core must be the copy that the program's own imports of specdox get. That is the one from
// `import()`, except where tsx has compiled this package to CommonJS, for a CommonJS project: then
// only `require` gives it. The bundler names the chunk, so its name is read from the `import()`.

export type Core = typeof import('./block.js');

const importCore = (): Promise<Core> => import('./block.js');

/** Not `require` at once, which would fail while another import of the core is under way. */
export async function loadCore(): Promise<Core> {
  const chunk = /\.\/block-\w+\.js/.exec(String(importCore))?.[0];
  if (typeof module !== 'object' || chunk === undefined) return importCore();
  // As with `import()`, the caller's module finishes first.
  await Promise.resolve();
  return module.require(chunk) as Core;
}
