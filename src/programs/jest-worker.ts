export { start } from '../compat/jest/worker/start.js';
