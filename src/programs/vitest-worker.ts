export { start } from '../compat/vitest/worker/index.js';
