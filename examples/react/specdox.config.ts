import { defineConfig } from 'specdox/config';

export default defineConfig({ environment: 'jsdom', isolate: 'modules' });
