/** Has the local `savoy` process run a score's program. */

import { notAllowed, type ScoreProgram, type ScoreReply } from '../../format/csd/score-program.ts';
import { writeBundle } from '../../format/files/bundle-writer.ts';
import type { LocalServer } from '../../project/storage/local-server.ts';
import type { Studio } from '../api.ts';

/** `agreed` holds the commands that the user has let this project run. */
export async function runOnServer(
  studio: Studio,
  server: LocalServer,
  { command, words: [name] }: ScoreProgram,
  agreed: Set<string>,
): Promise<string> {
  const { project } = studio;
  const allowed = (await (await server.call('programs')).json()) as string[];
  if (!allowed.includes(name)) throw new Error(notAllowed(name));
  const isOnDisk = await studio.saveToDisk();
  // Whoever allowed an interpreter was thinking of their own files, not of whatever a link may bring.
  if (!isOnDisk && !agreed.has(command)) {
    const message = `“${project.name}” makes its score with “${command}”. That runs on this computer, and can read and change your files.`;
    if (!(await studio.confirm({ title: 'Run this program?', message, confirm: 'Run program' }))) {
      throw new Error(`"${command}" was not run, so there is no score`);
    }
    agreed.add(command);
  }
  const response = isOnDisk
    ? await server.call('score', { path: project.main }, { method: 'POST' })
    : await server.call('score', {}, { method: 'POST', body: writeBundle(project) as Uint8Array<ArrayBuffer> });
  const { score, diagnostics, printed } = (await response.json()) as ScoreReply;
  for (const line of printed) studio.log(line);
  if (score === undefined) throw new Error(diagnostics[0]?.message ?? 'The score changed while it was being made');
  return score;
}
