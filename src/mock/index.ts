export * from './public.js';
export { holder, makeChange, refuse, swapper, toggling, withValue } from './changes.js';
export { makeSpy } from './spies.js';
export { importActual, importMock, importsSettled, registerMock, unmockModule } from './modules.js';
export { automock } from './modules-automock.js';
