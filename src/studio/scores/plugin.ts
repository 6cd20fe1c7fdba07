import { findLocalServer } from '../../project/storage/local-server.ts';
import type { Studio } from '../api.ts';

export default function (studio: Studio): void {
  const server = findLocalServer();
  if (!server?.services.includes('scores')) return;
  studio.on('project', () => {
    const agreed = new Set<string>();
    studio.instrument.runProgram = async (program) =>
      (await import('./runner.ts')).runOnServer(studio, server, program, agreed);
  });
}
