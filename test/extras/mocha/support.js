export * from '../../compat/mocha/support.js';
