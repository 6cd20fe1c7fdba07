import { defineConfig } from 'vitest/config';
import { csoundWasm } from './csound.config.ts';

export default defineConfig({
  cacheDir: '.cache/vite',
  plugins: [csoundWasm()],
  test: {
    include: ['{src,widgets,e2e}/**/*.test.ts'],
    setupFiles: ['e2e/support/unit-setup.ts'],
    // Files share a process, so that Csound is compiled once for each core rather than once for each file.
    isolate: false,
    maxWorkers: '100%',
    restoreMocks: true,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
