/** Renders every example of the opcode reference, on each Csound. That takes too long for `npm test`. */

import { defineConfig } from 'vitest/config';
import { csoundWasm } from '../../src/build/csound/plugin.ts';
import { manualNames } from '../../src/build/plugins.ts';

export default defineConfig({
  cacheDir: '.cache/vite',
  plugins: [csoundWasm(), manualNames()],
  test: {
    projects: ['6', '7'].map((version) => ({
      extends: true,
      test: { name: `csound${version}`, include: ['e2e/reference/*.check.ts'], env: { SAVOY_TEST_CSOUND: version } },
    })),
    maxWorkers: '100%',
    execArgv: ['--no-concurrent-marking', '--no-incremental-marking-task'],
    testTimeout: 60_000,
  },
});
