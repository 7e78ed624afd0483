// The core loads asynchronously. So that no runner can finish before the specs exist, their suite
// or test is declared at once, and waits for the core inside. A block thus runs after the code
// around it, which is why one in `static { }` finds its class complete.
import { callAt } from '../../base/light.js';
import type { NodeTest } from '../../node-test/index.js';
import type { Declaration } from './block.js';
import { callSiteOf, type Called } from './call-site.js';
import { isNamed } from './named.js';

type Core = typeof import('./block.js');

const importCore = (): Promise<Core> => import('./block.js');

/**
 * The core must be the copy that the program's own imports of specdox get. That is the one from
 * `import()`, except where tsx has compiled this package to CommonJS: then only `require` gives it.
 */
async function loadCore(): Promise<Core> {
  // The bundler names the chunk, so its name is read from the `import()`.
  const chunk = /\.\/block-\w+\.js/.exec(String(importCore))?.[0];
  if (typeof module !== 'object' || chunk === undefined) return importCore();
  // Yield first: an immediate `require` would fail while another import of the core is under way.
  await Promise.resolve();
  return module.require(chunk) as Core;
}

let core: Core | undefined;

/** A file may be loaded under several URLs. Only the first that declares anything defines specs. */
const scriptOfFile = new Map<string, string>();
const declaredLines = new Set<string>();

function nameOf(subject: unknown): string {
  if (typeof subject === 'string') return subject;
  const type: unknown = typeof subject === 'function' ? subject : subject?.constructor;
  const name: unknown = typeof type === 'function' && type !== Object ? type.name : undefined;
  return typeof name === 'string' && name !== '' ? name : '<anonymous>';
}

/** Describes a call of `tested` or `untested`. Undefined if the call should define no specs. */
function read(called: Called, given: unknown, subject: unknown): Declaration | undefined {
  const { script, file, place } = callSiteOf(called);
  if (!isNamed(file) || (scriptOfFile.get(file) ?? script) !== script) return undefined;
  scriptOfFile.set(file, script);
  const line = JSON.stringify(place);
  // Ignore a repeated call from inside a test, as when a spec calls the function that makes its tested class.
  if (declaredLines.has(line) && core?.isInTest()) return undefined;
  core?.currentScope(called.name);
  declaredLines.add(line);
  const title = typeof given === 'string' && given !== '' ? given : nameOf(subject);
  return { title, place, givenTitle: given, subject };
}

export function declareTested(
  called: Called,
  title: unknown,
  subject: unknown,
  specs: unknown,
): void {
  const declared = read(called, title, subject);
  if (!declared) return;
  const { describe } = process.getBuiltinModule('node:test') as NodeTest;
  callAt(declared.place, describe, declared.title, {}, async () => {
    core = await loadCore();
    await core.runBlock(declared, specs);
  });
}

export function declareUntested(called: Called, title: unknown, subject: unknown): void {
  const declared = read(called, title, subject);
  if (!declared) return;
  const { it } = process.getBuiltinModule('node:test') as NodeTest;
  callAt(declared.place, it, declared.title, { todo: true }, async () => {
    core = await loadCore();
    core.noteUntested(declared);
  });
}
