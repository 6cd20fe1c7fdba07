import { Spline } from 'lucide';
import type { Studio } from '../api.ts';

export default function links(studio: Studio): void {
  studio.addPanel({
    id: 'links',
    place: 'right',
    title: 'Links',
    icon: Spline,
    order: 20,
    when: () => studio.designing,
    load: async () => new (await import('./link-editor.ts')).LinkEditor(studio),
  });
}
