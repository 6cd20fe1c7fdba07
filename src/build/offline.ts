/** Makes the built site an app that installs and works offline. */

import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Plugin } from 'vite';
import { filesUnder } from './up-to-date.ts';

const SERVICE_WORKER = 'service-worker.js';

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
