import { Activity, ListTree } from 'lucide';
import type { Studio } from '../api.ts';

export default function (studio: Studio): void {
  studio.addPanel({
    id: 'scope',
    place: 'drawer',
    title: 'Scope',
    icon: Activity,
    order: 11,
    load: async () => new (await import('./scope-panel.ts')).ScopePanel(studio),
  });
  studio.addPanel({
    id: 'channels',
    place: 'drawer',
    title: 'Channels',
    icon: ListTree,
    order: 12,
    load: async () => new (await import('./channel-list.ts')).ChannelList(studio),
  });
}
