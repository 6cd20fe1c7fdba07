import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.ts';

/** The fault run, which spends most of its time waiting. FAULT_ROUNDS and FAULT_SEED change it. */
export default defineConfig({
  ...base,
  testMatch: '*.spec.ts',
  projects: undefined,
  fullyParallel: true,
  globalSetup: '../support/serve.ts',
  outputDir: '../../.cache/playwright-faults',
});
