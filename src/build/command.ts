/** Builds `savoy` into `dist/cli`, in the form that starts soonest: see `src/cli/launcher.ts`. */

import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import type { EnvironmentOptions } from 'vite';

export const COMMAND = 'dist/cli/savoy.js';
const FOLDER = 'dist/cli';

export const COMMAND_BUILD: EnvironmentOptions = {
  consumer: 'server',
  resolve: { noExternal: true },
  build: {
    outDir: FOLDER,
    target: 'node20',
    reportCompressedSize: false,
    copyPublicDir: false,
    emitAssets: true,
    rolldownOptions: {
      input: {
        savoy: 'src/cli/launcher.ts',
        main: 'src/cli/main.ts',
        'engine-worker': 'src/cli/jobs/engine-worker.ts',
        'gateway-thread': 'src/cli/gateway/thread.ts',
      },
      output: {
        format: 'cjs',
        strict: true,
        dynamicImportInCjs: false,
        comments: { jsdoc: false, annotation: false },
        entryFileNames: '[name].js',
        chunkFileNames: '[name]-[hash].js',
      },
    },
  },
};

/** V8 usually compiles a function when it is first called, and leaves the others out of a cache. */
function compiledWhole(source: string, filename: string): Buffer {
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  // A cache is accepted only under the flags that were set when it was taken.
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** Makes each script but the launcher one function, and puts its bytecode beside it. */
export function finishCommand(): void {
  for (const name of readdirSync(FOLDER).filter((each) => each.endsWith('.js') && each !== basename(COMMAND))) {
    const path = join(FOLDER, name);
    const source = `(function (module, exports, require, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
    writeFileSync(path, source);
    writeFileSync(`${path}.bytecode`, compiledWhole(source, name));
  }
  writeFileSync(join(FOLDER, 'package.json'), '{ "type": "commonjs" }\n');
  // Only a script that Node has loaded itself may import a user's module.
  writeFileSync(join(FOLDER, 'import.cjs'), 'module.exports = (url) => import(url);\n');
  chmodSync(COMMAND, 0o755);
}
