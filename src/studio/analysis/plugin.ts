import { AudioWaveform } from 'lucide';
import type { Studio } from '../api.ts';
import { isSound } from './sources.ts';

export default function (studio: Studio): void {
  const open = async (path?: string): Promise<void> => (await import('./dialog.ts')).saveFeatures(studio, path);
  const entry = { title: 'Save features…', icon: AudioWaveform };
  studio.addCommand({
    ...entry,
    id: 'analysis.save',
    title: 'Save a sound’s features…',
    menu: 'project',
    run: () => open(),
  });
  studio.addFileAction({ ...entry, accepts: isSound, run: open });
}
