import { defineConfig } from 'vitest/config';
import { csoundWasm } from './src/build/csound/plugin.ts';
import { manualNames } from './src/build/plugins.ts';

/** These run on Csound 7 with the rest, and then again on Csound 6. */
const ON_BOTH = [
  'src/engine/{builds,console,csound,evaluation,files,opcode-api,opcodes,silence,transport}/**/*.test.ts',
  'src/engine/performance.test.ts',
];
/** These have threads, servers or false clocks that last for a file. The rest share their modules, and so compile each Csound once. */
const APART = [
  'src/{audio/mixer,audio/threads,cli/gateway,database,project/storage}/**/*.test.ts',
  'src/audio/live/auto-suspend.test.ts',
];

export default defineConfig({
  cacheDir: '.cache/vite',
  plugins: [csoundWasm(), manualNames()],
  test: {
    projects: [
      { extends: true, test: { name: 'apart', include: APART } },
      {
        extends: true,
        test: { name: 'shared', include: ['{src,widgets,e2e}/**/*.test.ts'], exclude: APART, isolate: false },
      },
      { extends: true, test: { name: 'csound6', include: ON_BOTH, env: { SAVOY_TEST_CSOUND: '6' }, isolate: false } },
    ],
    setupFiles: ['e2e/support/seed.ts'],
    restoreMocks: true,
    maxWorkers: '100%',
    // V8 counts each Csound's memory, and would collect garbage after every one. With these it takes several at a time.
    execArgv: ['--no-concurrent-marking', '--no-incremental-marking-task'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
