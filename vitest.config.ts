import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '.cache/vite',
  test: {
    include: ['{src,widgets}/**/*.test.ts'],
    setupFiles: ['e2e/support/seed.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
