import type { Duplex } from 'node:stream';
import { pathOf } from '../base/index.js';
import { FORMATS } from '../report/index.js';
import { didYouMean, messageOf, Misuse } from './exit.js';
import { specifierFor } from './project-modules.js';

/** What node:test accepts as a reporter, once a class has been constructed. */
export type NodeReporter = ((events: AsyncIterable<unknown>, options: object) => unknown) | Duplex;

const NODES = ['spec', 'tap', 'dot'];

/** A format's name as `--test-reporter` would take it. */
export function specifierOf(name: string): string {
  const bare = name.replace(/^specdox\//, '');
  if (FORMATS.has(bare)) return bare === 'specdox' ? bare : `specdox/${bare}`;
  const specifier = NODES.includes(name) ? name : specifierFor(name);
  if (specifier !== undefined) return specifier;
  const names = [...FORMATS.keys(), ...NODES];
  const hint = didYouMean(name, names) || ` The formats are ${names.join(', ')}.`;
  throw new Misuse(`There is no format or module ${name}.${hint}`);
}

async function exportOf(specifier: string): Promise<unknown> {
  if (NODES.includes(specifier)) {
    return Reflect.get(process.getBuiltinModule('node:test/reporters'), specifier) as unknown;
  }
  const ours = FORMATS.get(specifier.replace(/^specdox\//, ''));
  if (ours) return (await ours()).default;
  const { importConfiguration, importFromProject } = await import('../loader/index.js');
  try {
    return ((await importFromProject(specifier)) as { default?: unknown }).default;
  } catch (error) {
    if (!/^file:.*\.[cm]?tsx?$/.test(specifier)) throw error;
    // This Node cannot strip types, or the file needs more than that.
    return (await importConfiguration(pathOf(specifier))).exports.default;
  }
}

export async function loadFormat(name: string): Promise<NodeReporter> {
  const specifier = specifierOf(name);
  let reporter: unknown;
  try {
    reporter = await exportOf(specifier);
    // The rule by which node:test tells a class from a generator.
    const { prototype } = Object(reporter) as { prototype?: object };
    if (prototype && Object.hasOwn(prototype, 'constructor')) {
      reporter = new (reporter as new () => unknown)();
    }
  } catch (error) {
    throw new Misuse(`The format ${name} did not load: ${messageOf(error)}`);
  }
  if (typeof reporter === 'function' || 'pipe' in Object(reporter)) return reporter as NodeReporter;
  throw new Misuse(`The format ${name} must have a reporter as its default export.`);
}

/** Gives the events to a reporter, and its text to `write`. */
export async function render(
  reporter: NodeReporter,
  events: AsyncIterable<unknown>,
  write: (text: string | Uint8Array) => void,
): Promise<void> {
  const texts: unknown =
    typeof reporter === 'function'
      ? await reporter(events, { signal: new AbortController().signal })
      : process.getBuiltinModule('node:stream').Readable.from(events).pipe(reporter);
  if (!(Symbol.asyncIterator in Object(texts))) return;
  for await (const text of texts as AsyncIterable<string | Uint8Array>) write(text);
}
