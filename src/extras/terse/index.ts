export { C, E, Eq, F, Ft, Id, Ko, Mt, N, T } from './checks.js';
export { D } from './define.js';
export { S } from './share.js';
export { currentTest, L, stop } from './test.js';
export type { State } from './types.js';
