// A service that quotes prices in other currencies. Run its specs from this folder:
//   npx specdox              everything, with the coverage gate
//   npx specdox --no-coverage --watch
//   CI=1 npx specdox         also retries, and writes reports/
import { defineConfig } from 'specdox/config';

const isCi = Boolean(process.env.CI);

export default defineConfig({
  globalSetup: './test/rates-server.ts',
  envFile: './test/test.env',
  timeout: 30_000,
  forbidEmpty: true,
  coverageInclude: 'src/**',
  coverageExclude: 'src/main.ts',
  coverageMin: 95,
  retry: isCi ? 1 : 0,
  format: isCi ? ['junit=reports/junit.xml', 'html=reports/index.html'] : [],
});
