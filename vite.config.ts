import { defineConfig } from 'vite';
import { csoundWasm } from './src/build/csound/plugin.ts';
import { thirdPartyNotices } from './src/build/notices.ts';
import { packedWasm } from './src/build/packing.ts';
import { manualNames, offlineSite, plainEngine, sharedWorkers } from './src/build/plugins.ts';
import { ISOLATION_HEADERS as headers } from './src/cli/server/service.ts';

/** Scripts with fixed names at the top of the site. The package's exports are also in package.json and src/build/tsconfig.types.json. */
const SCRIPTS = {
  savoy: 'src/player/index.ts',
  widgets: 'src/player/entries/widgets.ts',
  bridge: 'src/player/entries/bridge.ts',
  mixer: 'src/audio/mixer/index.ts',
  vamp: 'src/analysis/vamp/index.ts',
  page: 'src/project/export/page/main.ts',
  'page-loader': 'src/project/export/page/loader.ts',
  wam: 'src/wam/index.ts',
  'service-worker': 'src/studio/offline/service-worker.ts',
  // The same again, without the studio's list of files above it, for exported sites.
  'site-worker': 'src/studio/offline/service-worker.ts?site',
};

const notices = thirdPartyNotices();

export default defineConfig({
  base: './',
  cacheDir: '.cache/vite',
  plugins: [csoundWasm(), packedWasm(), manualNames(), sharedWorkers(), notices.plugin, offlineSite()],
  server: { headers },
  preview: { headers },
  worker: { format: 'es', plugins: () => [csoundWasm(), packedWasm(), notices.inWorkers(), plainEngine()] },
  build: {
    outDir: 'dist/web',
    target: 'es2023',
    reportCompressedSize: false,
    rolldownOptions: {
      input: { index: 'index.html', manual: 'manual.html', ...SCRIPTS },
      preserveEntrySignatures: 'exports-only',
      output: { entryFileNames: ({ name }) => (name in SCRIPTS ? '[name].js' : 'assets/[name]-[hash].js') },
    },
  },
});
