import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.ts';

/** The browser tests that read other people's instruments, from the folder that CORPUS names. */
export default defineConfig({
  ...base,
  testMatch: '*.spec.ts',
  projects: undefined,
  globalSetup: '../support/serve.ts',
  outputDir: '../../.cache/playwright-corpus',
});
