import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.ts';

/** Tests of the package as npm installs it, from a tarball and from git. */
export default defineConfig({
  ...base,
  testMatch: '*.spec.ts',
  projects: undefined,
  globalSetup: undefined,
  outputDir: '../../.cache/playwright-package',
  workers: 1,
});
