export { globalSetup, globalTeardown } from '../compat/vitest/global-setup.js';
