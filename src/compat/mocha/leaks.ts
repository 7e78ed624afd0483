// `--check-leaks`. As in mocha, each new global fails the run once, and its test keeps its result.
import { Caller, errorAt } from '../../dsl/index.js';
import type { Runnable } from './members.js';

let known: Set<string> | undefined;
let prefixes: string[] = [];

/** From now on, only the globals that exist and those that are `allowed` may be set. */
export function watchGlobals(allowed: string[]): void {
  known = new Set([...Object.keys(globalThis), ...allowed]);
  prefixes = allowed.filter((name) => name.includes('*')).map((name) => name.replace(/\*.*/, ''));
}

export function reportLeaks({ type, place }: Runnable): void {
  if (!known) return;
  const fresh = Object.keys(globalThis).filter((name) => !known?.has(name));
  for (const name of fresh) known.add(name);
  const leaks = fresh.filter(
    (name) => !/^(\d|mocha-)/.test(name) && !prefixes.some((prefix) => name.startsWith(prefix)),
  );
  if (leaks.length === 0) return;
  const what = `${leaks.length > 1 ? 'globals' : 'global'} ${leaks.join(', ')}`;
  const message = `this ${type} leaked the ${what}: declare a variable, or give --global ${leaks.join(',')}`;
  new Caller().failRun(errorAt(new Error(message), place));
}
