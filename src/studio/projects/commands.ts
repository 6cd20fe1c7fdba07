import { Copy, FilePlus, FileUp, FolderOpen, FolderUp, HardDrive, LayoutGrid, Pencil, Trash2 } from 'lucide';
import type { MenuItem } from '../../player/ui/menu.ts';
import type { Command } from '../api.ts';
import type { App } from '../app.ts';
import { toast } from '../ui/toasts.ts';
import { askToRename, deleteWithUndo, type Page } from './actions.ts';
import { DISK } from './workspace.ts';

export function addProjectCommands(app: App): void {
  const { workspace, opener } = app;
  const browse = (page: Page) => async () => (await import('./browser.ts')).showBrowser(app, page);
  const inBrowser = (): boolean => workspace.id !== DISK;
  const save = async (): Promise<void> => {
    workspace.autosave.touch();
    await workspace.autosave.flush({ again: true });
    if (workspace.autosave.status.state === 'saved')
      toast(inBrowser() ? 'Saved in this browser' : 'Saved to disk', { severity: 'success' });
  };
  const duplicate = async (): Promise<void> => {
    await workspace.openStored(await workspace.duplicate(workspace.id));
    toast(`You are now working in “${app.project.name}”`, { severity: 'success' });
  };
  const menus: Record<string, Command[]> = {
    'project.start': [
      { id: 'project.new', title: 'New project…', icon: FilePlus, run: browse('new') },
      { id: 'project.list', title: 'Your projects…', icon: FolderOpen, keys: 'Mod-p', run: browse('projects') },
      { id: 'project.examples', title: 'Examples…', icon: LayoutGrid, run: browse('examples') },
    ],
    'project.open': [
      { id: 'project.open', title: 'Open a .csd or zip…', icon: FileUp, keys: 'Mod-o', run: () => opener.pick(false) },
      { id: 'project.openFolder', title: 'Open a folder…', icon: FolderUp, run: () => opener.pick(true) },
      {
        id: 'project.disk',
        title: 'Back to the files on disk',
        icon: HardDrive,
        when: () => workspace.served && inBrowser(),
        run: () => workspace.openStored(DISK),
      },
    ],
    'project.this': [
      {
        id: 'project.rename',
        title: 'Rename…',
        icon: Pencil,
        when: inBrowser,
        run: () => askToRename(workspace, workspace.id, app.project.name),
      },
      { id: 'project.duplicate', title: 'Duplicate', icon: Copy, run: duplicate },
      {
        id: 'project.delete',
        title: 'Delete',
        icon: Trash2,
        when: () => inBrowser() && workspace.autosave.status.state !== 'untouched',
        run: () => deleteWithUndo(workspace, workspace.id, app.project.name),
      },
    ],
  };
  for (const [menu, commands] of Object.entries(menus)) {
    for (const command of commands) app.addCommand({ ...command, menu, group: 'Project' });
  }
  app.addCommand({ id: 'project.save', title: 'Save now', keys: 'Mod-s', group: 'Project', run: save });
}

export function projectMenu(app: App): MenuItem[] {
  return ['project.start', 'project.open', 'project', 'project.this']
    .map((menu) => app.menuItems(menu))
    .filter((items) => items.length > 0)
    .flatMap((items, index) => (index > 0 ? ['separator' as const, ...items] : items));
}
