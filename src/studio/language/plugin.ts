import type { Extension } from '@codemirror/state';
import type { Studio } from '../api.ts';

export default function language(studio: Studio): void {
  let started: Promise<(path: string) => Extension> | undefined;
  studio.documents.addExtension(async (path) => (await import('./reading.ts')).forReading(path));
  studio.documents.addExtension(async (path) => {
    await studio.editing;
    started ??= import('./start.ts').then((module) => module.startLanguage(studio));
    return (await started)(path);
  });
  studio.describeKeys('Editor', [
    ['Ctrl-Space', 'Complete'],
    ['Mod-Shift-Space', "Show the opcode's arguments"],
  ]);
}
