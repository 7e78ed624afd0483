// The native libraries, each loaded on first need.
import { requireLibrary } from '../base/index.js';

interface Libraries {
  'oxc-resolver': typeof import('oxc-resolver');
  'oxc-transform': typeof import('oxc-transform');
}

const libraries: Partial<Libraries> = {};
let depth = 0;

/** Whether the loader's own libraries are loading or compiling. Hooks must not attribute that to the specs. */
export const isLoaderWorking = (): boolean => depth > 0;

export function asLoaderWork<Result>(work: () => Result): Result {
  depth++;
  try {
    return work();
  } finally {
    depth--;
  }
}

export function oxc<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  try {
    return (libraries[name] ??= asLoaderWork(() => requireLibrary(name) as Libraries[Name]));
  } catch (cause) {
    const error = new Error(
      `The native binary of ${name} did not load on ${process.platform}-${process.arch}. ` +
        'Install specdox with its optional dependencies, or install tsx and use --loader tsx.',
      { cause },
    );
    throw Object.assign(error, { code: 'ERR_SPECDOX_NO_BINARY' });
  }
}
