export { start } from '../compat/mocha/run.js';
