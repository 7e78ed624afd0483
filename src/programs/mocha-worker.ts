export { start } from '../extras/mocha/run.js';
