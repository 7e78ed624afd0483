import type { Environment } from './environment.js';
import type { WindowUse } from './window.js';

export { type Environment, environmentOf } from './environment.js';

/**
 * Installs the globals of a new window, and returns a function that closes it. Call it in the scope
 * of the spec file, before the file loads.
 */
export async function openWindow(
  environment: Environment,
  use: WindowUse,
): Promise<() => Promise<void>> {
  return (await import('./window.js')).openWindow(environment, use);
}
