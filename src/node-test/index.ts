// The only code that touches a private part of node:test or Node. See private-parts.ts.
export * from './defining/index.js';
export * from './running/index.js';
export { hasNodeTestStarted, STARTED_TOO_EARLY } from './process.js';
