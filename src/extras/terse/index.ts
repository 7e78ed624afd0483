export { C, E, Eq, F, Ft, Id, Ko, Mt, N, T } from './checks.js';
export { D } from './define.js';
export { L, currentTest, stop } from './in-test.js';
export { S } from './share.js';
export type { State } from './types.js';
