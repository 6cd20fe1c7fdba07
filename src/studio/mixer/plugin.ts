import { SlidersVertical } from 'lucide';
import { fileKind } from '../../project/file-kinds.ts';
import type { Studio } from '../api.ts';
import type { MixerPanel } from './panel.ts';

export default function (studio: Studio): void {
  let panel: Promise<MixerPanel> | undefined;
  const load = (): Promise<MixerPanel> =>
    (panel ??= import('./panel.ts').then(({ MixerPanel }) => new MixerPanel(studio)));
  const show = (): void => studio.showPanel('mixer');

  studio.addPanel({
    id: 'mixer',
    place: 'drawer',
    title: 'Mixer',
    icon: SlidersVertical,
    order: 80,
    load: async () => (await load()).element,
  });
  studio.addCommand({ id: 'view.mixer', title: 'Show the mixer', keys: 'Alt-m', group: 'View', run: show });
  studio.addFileAction({
    title: 'Add to the mixer',
    icon: SlidersVertical,
    accepts: (path) => ['sound', 'instrument'].includes(fileKind(path)),
    async run(path) {
      show();
      await (await load()).addFile(path);
    },
  });
}
