export { startFolder as workingFolder } from '../base/index.js';
