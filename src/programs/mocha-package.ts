export * from '../compat/mocha/package.js';
export { default } from '../compat/mocha/package.js';
