/** The build's own Vite plug-ins. */

import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { filesUnder } from './up-to-date.ts';

const SERVICE_WORKER = 'service-worker.js';

/** Makes the built site an app that installs and works offline. */
export function offlineSite(): Plugin {
  return {
    name: 'offline-site',
    applyToEnvironment: ({ name }) => name === 'client',
    transformIndexHtml: () => [
      { tag: 'link', attrs: { rel: 'manifest', href: './manifest.webmanifest' }, injectTo: 'head' },
      { tag: 'link', attrs: { rel: 'apple-touch-icon', href: './icons/maskable-512.png' }, injectTo: 'head' },
    ],
    writeBundle({ dir = '' }) {
      const worker = join(dir, SERVICE_WORKER);
      const paths = [...filesUnder(dir)].filter((path) => path !== worker);
      const hash = createHash('sha1');
      for (const path of paths) hash.update(readFileSync(path));
      const files = paths.map((path) => relative(dir, path).replaceAll(sep, '/'));
      const site = JSON.stringify({ version: hash.digest('hex'), files });
      writeFileSync(worker, `const SITE = ${site};\n{${readFileSync(worker, 'utf8')}\n}`);
    },
  };
}

const SHARING = '?shared-worker';
const WORKLET_GLOBALS = 'src/audio/threads/worklet-globals.ts';

/**
 * Makes `script.ts?shared-worker` give the address of a module for a Worker or a worklet that imports the page's own
 * chunks. Vite's `?worker&url` copies all that a script needs into it, which only a script that must stand alone wants.
 */
export function sharedWorkers(): Plugin {
  return {
    name: 'shared-workers',
    enforce: 'pre',
    load(id) {
      if (!id.endsWith(SHARING)) return undefined;
      const script = id.slice(0, -SHARING.length);
      if (this.environment.mode !== 'build')
        return `export { default } from ${JSON.stringify(`${script}?worker&url`)};`;
      // As a chunk of its own it runs before the other imports of a script, and not after them.
      this.emitFile({ type: 'chunk', id: join(import.meta.dirname, '../..', WORKLET_GLOBALS) });
      return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'chunk', id: script })};`;
    },
  };
}

const NAMES = 'virtual:manual-names';
const MANUAL = '../../node_modules/@hlolli/codemirror-lang-csound/src/builtin-opcodes.json';

/** Makes `virtual:manual-names` list the opcodes of Csound's manual, at a tenth of the size of their descriptions. */
export function manualNames(): Plugin {
  return {
    name: 'manual-names',
    resolveId: (id) => (id === NAMES ? `\0${NAMES}` : undefined),
    load(id) {
      if (id !== `\0${NAMES}`) return undefined;
      const manual = JSON.parse(readFileSync(join(import.meta.dirname, MANUAL), 'utf8')) as object;
      return `export default ${JSON.stringify(Object.keys(manual))};`;
    },
  };
}

const PLAIN_ENTRY = /\/export\/page\/plain-engine\.ts$/;
const ANALYSIS_FAMILY = /\/engine\/opcodes\/(analysis|xtract)\/index\.ts$/;

/** Leaves the analysis opcodes out of the engine that an exported page carries when its instrument uses none. */
export function plainEngine(): Plugin {
  let isPlain = false;
  return {
    name: 'plain-engine',
    enforce: 'pre',
    buildStart({ input }) {
      isPlain = Object.values(input).some((path) => PLAIN_ENTRY.test(normalizePath(path)));
    },
    load: (id) => (isPlain && ANALYSIS_FAMILY.test(id) ? 'export default () => undefined;' : undefined),
  };
}
