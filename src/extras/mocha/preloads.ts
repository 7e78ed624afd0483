// Node keeps the exports of a preloaded module to itself, so each is asked for again, from the cache.
import { nodeArguments } from '../../base/index.js';
import { currentWorker } from '../../protocol/index.js';

const { createRequire } = process.getBuiltinModule('node:module');
const { pathToFileURL } = process.getBuiltinModule('node:url');
const { parseArgs } = process.getBuiltinModule('node:util');

/** A bare name given to `--import` cannot be resolved from the working folder. */
const PATH_OR_URL = /^([./]|file:)/;

/** For each module that was preloaded beside this one, a function that gives its exports. */
export function preloads(): (() => unknown)[] {
  const { values } = parseArgs({
    args: nodeArguments(),
    options: {
      require: { type: 'string', short: 'r', multiple: true },
      import: { type: 'string', multiple: true },
    },
    strict: false,
  });
  const base = pathToFileURL(`${process.cwd()}/`);
  const required = new Set(values.require?.map(String));
  const specifiers = [
    ...(values.import?.map(String) ?? []),
    ...(currentWorker()?.plan.requires ?? []),
  ];
  const paths = specifiers.filter((specifier) => PATH_OR_URL.test(specifier));
  const imported = new Set(paths.map((path) => new URL(path, base).href));
  required.delete('specdox/mocha');
  imported.delete(import.meta.url);
  return [
    ...[...required].map((specifier) => (): unknown => createRequire(base)(specifier)),
    ...[...imported].map((url) => (): unknown => import(url)),
  ];
}
