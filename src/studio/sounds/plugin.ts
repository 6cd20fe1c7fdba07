import { Library } from 'lucide';
import { fileKind } from '../../project/file-kinds.ts';
import type { Studio } from '../api.ts';

export default function (studio: Studio): void {
  studio.addPanel({
    id: 'sounds',
    place: 'left',
    title: 'Sounds',
    icon: Library,
    order: 80,
    load: async () => new (await import('./panel.ts')).SoundsPanel(studio),
  });
  studio.addFileAction({
    title: 'Add to the sound library…',
    icon: Library,
    accepts: (path) => fileKind(path) === 'sound',
    run: async (path) => (await import('./actions.ts')).actionsOf(studio).addProjectFile(path),
  });
}
