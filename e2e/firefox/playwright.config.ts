import { defineConfig } from '@playwright/test';

/** A short tour in the system's Firefox, which the test starts itself. */
export default defineConfig({
  outputDir: '../../.cache/playwright-firefox',
  reporter: 'list',
  timeout: 180_000,
  expect: { timeout: 20_000 },
});
