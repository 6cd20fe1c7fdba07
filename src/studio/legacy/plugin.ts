import { WandSparkles } from 'lucide';
import { readsTransport } from '../../format/cabbage2/transport.ts';
import { ZOOM_EVENT } from '../../player/legacy/index.ts';
import type { Studio } from '../api.ts';
import { TransportBar } from './transport-bar.ts';

export default function (studio: Studio): void {
  studio.addCommand({
    id: 'legacy.convert',
    title: 'Convert to Cabbage 3',
    icon: WandSparkles,
    menu: 'project',
    when: () => studio.instrument.model.dialect === 'cabbage2',
    run: async () => (await import('./convert.ts')).convert(studio),
  });

  studio.player.addEventListener(ZOOM_EVENT, (event) => studio.stage.zoomTo((event as CustomEvent<number>).detail));

  const bar = new TransportBar(studio);
  let shown = false;
  studio.on('project', () => (shown = false));
  studio.on('instrument', (instrument) => {
    const wanted = readsTransport(instrument);
    if (wanted && !shown) bar.send();
    shown = wanted;
  });
  studio.addTopBarItem({ slot: 'transport', order: 80, render: () => (shown ? bar.render() : undefined) });
}
