import { History, Trash2 } from 'lucide';
import type { Studio } from '../api.ts';

export default function (studio: Studio): void {
  const show = (tab: 'versions' | 'bin') => async () => (await import('./dialog.ts')).showHistory(studio, tab);
  const [menu, group] = ['project', 'Project'];
  studio.addCommand({
    id: 'history.show',
    title: 'History…',
    icon: History,
    keys: 'Mod-Alt-h',
    menu,
    group,
    run: show('versions'),
  });
  studio.addCommand({ id: 'history.bin', title: 'Bin…', icon: Trash2, menu, group, run: show('bin') });
}
