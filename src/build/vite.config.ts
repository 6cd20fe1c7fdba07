/** Builds the whole package into `dist`. The top-level configuration builds the site alone. */

import { defineConfig, mergeConfig } from 'vite';
import site from '../../vite.config.ts';
import { COMMAND, COMMAND_BUILD, finishCommand } from './command.ts';
import { galleryPictures, wantsPictures } from './gallery/plugin.ts';
import { buildUnlessCurrent } from './up-to-date.ts';

const { build: siteBuild, plugins, ...shared } = site;
const withPictures = wantsPictures();

export default defineConfig({
  ...shared,
  plugins: [plugins, withPictures && galleryPictures()],
  experimental: {
    // Node finds a file by its whole address, which only the script that names it can work out.
    renderBuiltUrl: (file, { ssr }) =>
      ssr ? { runtime: `new URL(${JSON.stringify(file)}, import.meta.url).href` } : undefined,
  },
  environments: {
    // Taking pictures is slow by nature, and needs no warning.
    client: {
      build: mergeConfig(siteBuild!, {
        chunkSizeWarningLimit: 1000,
        rolldownOptions: { checks: { pluginTimings: false } },
      }),
    },
    cli: COMMAND_BUILD,
  },
  builder: {
    async buildApp(builder) {
      await buildUnlessCurrent([COMMAND], withPictures ? 'pictures' : '', async () => {
        await builder.build(builder.environments.client!);
        await builder.build(builder.environments.cli!);
        finishCommand();
      });
      // When none is marked as built, Vite builds them all itself, emptying the folder of a studio that is being served.
      for (const environment of Object.values(builder.environments)) environment.isBuilt = true;
    },
  },
});
