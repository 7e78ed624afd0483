export type { Mock, Mocked, MockedClass, MockedFunction, MockInstance } from '@vitest/spy';
export { type Clock, type ClockOptions, fakeClock } from './clock.js';
export { hoisted, mockModule, type ModuleFactory, resetModules } from './modules.js';
export { fn, mocked, spyOn } from './spies.js';
export { stubEnv, stubGlobal } from './stubs.js';
