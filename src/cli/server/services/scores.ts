/** Runs score programs for the page. `src/studio/scores/runner.ts` is the other end. */

import { generateScore, type ScoreReply } from '../../../format/csd/score-program.ts';
import { MAX_BUNDLE_BYTES, readBundle } from '../../../format/files/bundle.ts';
import type { FileTree, Project } from '../../../format/files/files.ts';
import { readInstrument } from '../../../format/instrument.ts';
import { ALLOW_BIN, programRunner } from '../../jobs/score-programs.ts';
import { HttpError, readBody, type Call, type Service } from '../service.ts';

export default {
  name: 'scores',
  options: ALLOW_BIN,
  start({ args, opened }) {
    const allowed = args.all('allow-bin');
    if (allowed.length === 0) return undefined;

    /** A `.csd` in the opened folder is named. Any other project comes whole, as a bundle. */
    async function projectOf({ query, request }: Call): Promise<Project<FileTree>> {
      const main = query.get('path');
      if (main === null) return readBundle(await readBody(request, MAX_BUNDLE_BYTES));
      if (opened?.kind === 'folder' && opened.folder.stat(main)?.kind === 'file') return { main, files: opened.folder };
      throw new HttpError(404, `"${main}" is not in the opened folder`);
    }

    async function generate(call: Call): Promise<ScoreReply> {
      const project = await projectOf(call);
      const printed: string[] = [];
      const run = programRunner(project, { allowed, print: (lines) => printed.push(...lines) });
      return { ...(await generateScore(readInstrument(project).text, run)), printed };
    }

    return { routes: { 'GET programs': () => allowed, 'POST score': generate } };
  },
} satisfies Service;
