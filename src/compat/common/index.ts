// What the runners share in a worker.
export { watchExpect } from './expect.js';
export * from './snapshots.js';
