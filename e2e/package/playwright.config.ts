import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.ts';

/** Tests of the package as npm packs and installs it. */
export default defineConfig({
  ...base,
  testMatch: '*.spec.ts',
  projects: undefined,
  globalSetup: undefined,
  outputDir: '../../.cache/playwright-package',
  workers: 1,
});
