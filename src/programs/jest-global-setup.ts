export { globalSetup, globalTeardown } from '../compat/jest/global-setup.js';
