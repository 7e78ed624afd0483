export * from './public.js';
export { holder, makeChange, refuse, swapper, toggling, withValue } from './changes.js';
export { makeSpy } from './spies.js';
