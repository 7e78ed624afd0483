import { abandon, isThenable, nearest } from '../base/index.js';
import { callerPlace } from '../failure/index.js';
import { sharesModules } from '../protocol/index.js';
import { show } from '../values/index.js';
import { checkBody, refuse } from './refuse.js';
import { currentScope, processScope, type Scope } from './scope.js';

declare const PARAMETERS: unique symbol;

/** Specs and hooks that run only where `behaves_like` includes them. */
export interface SharedContext<Args extends unknown[] = []> {
  readonly name: string;
  readonly [PARAMETERS]?: (...args: Args) => void;
}

type Handle = SharedContext<never>;

const bodies = new WeakMap<Handle, (...args: unknown[]) => unknown>();
const byScope = new WeakMap<Scope, Map<string, Handle>>();
const beingIncluded: Handle[] = [];

/** Defines specs and hooks to be included elsewhere, by the handle it returns or by name. */
export function describe_shared<Args extends unknown[]>(
  name: string,
  body: (...args: Args) => unknown,
): SharedContext<Args> {
  const scope = currentScope('describe_shared');
  if (typeof name !== 'string') refuse(`a shared context needs a name, but got ${show(name)}`);
  checkBody(`'${name}'`, body);
  // When files share modules, only the first file loads a helper, so its shared contexts must be visible to all.
  const isInHelper = scope.lineage.length === 0 && callerPlace().file !== scope.record.owner.entry;
  const home = isInHelper && sharesModules() ? processScope : scope;
  const handles = byScope.get(home) ?? new Map<string, Handle>();
  if (handles.has(name))
    refuse(`the shared context '${name}' is already defined here: give this one another name`);
  const handle = Object.freeze({ name });
  byScope.set(home, handles.set(name, handle));
  bodies.set(handle, body);
  return handle;
}

function findByName(name: string, scope: Scope): Handle {
  const visible = new Map(scope.path.flatMap((outer) => [...(byScope.get(outer) ?? [])]));
  const handle = visible.get(name);
  if (handle) return handle;
  const near = nearest(name, visible.keys());
  const advice =
    near === undefined
      ? ': define it with describe_shared, above this line'
      : `. Did you mean '${near}'?`;
  refuse(`there is no shared context '${name}'${advice}`);
}

/** Includes a shared context's specs and hooks here, as if they were written here. */
export function behaves_like<Args extends unknown[]>(
  shared: SharedContext<Args>,
  ...args: NoInfer<Args>
): void;
export function behaves_like(name: string, ...args: unknown[]): void;
export function behaves_like(shared: Handle | string, ...args: unknown[]): void {
  const scope = currentScope('behaves_like');
  const handle = typeof shared === 'string' ? findByName(shared, scope) : shared;
  const body = bodies.get(handle);
  if (body === undefined)
    refuse(`behaves_like needs a shared context or its name, but got ${show(shared)}`);
  if (beingIncluded.includes(handle)) {
    const circle = [...beingIncluded.slice(beingIncluded.indexOf(handle)), handle];
    refuse(
      `the shared context '${handle.name}' includes itself: ${circle.map(({ name }) => name).join(' > ')}`,
    );
  }
  beingIncluded.push(handle);
  try {
    const returned = body(...args);
    if (!isThenable(returned)) return;
    abandon(returned);
    refuse(
      `the shared context '${handle.name}' is async, so specs could be lost: await in a beforeAll instead`,
    );
  } finally {
    beingIncluded.pop();
  }
}
