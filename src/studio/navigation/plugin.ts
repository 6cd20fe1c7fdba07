import { CornerDownRight, TextCursorInput, TextSearch } from 'lucide';
import { extension } from '../../format/files/paths.ts';
import type { Command, Studio } from '../api.ts';
import type { CodeNavigator } from './navigator.ts';

const COMMANDS = [
  { id: 'code.definition', title: 'Go to definition', icon: CornerDownRight, keys: 'F12', action: 'goToDefinition' },
  { id: 'code.uses', title: 'Find uses', icon: TextSearch, keys: 'Shift-F12', action: 'findUses' },
  { id: 'code.rename', title: 'Rename everywhere…', icon: TextCursorInput, keys: 'F2', action: 'rename' },
] as const satisfies (Omit<Command, 'run'> & { action: keyof CodeNavigator })[];

/** Any other file may be included, or hold the interface. */
const NEVER_CSOUND = ['.js', '.mjs', '.css', '.html', '.svg', '.xml', '.sql', '.md', '.csv', '.snaps'];

export default function navigation(studio: Studio): void {
  let loaded: CodeNavigator | undefined;
  const load = async (): Promise<CodeNavigator> => {
    if (loaded) return loaded;
    const { CodeNavigator } = await import('./navigator.ts');
    return (loaded ??= new CodeNavigator(studio));
  };
  const mayBeCsound = (path: string): boolean => !NEVER_CSOUND.includes(extension(path));
  studio.documents.addExtension(async (path) =>
    mayBeCsound(path) ? (await studio.editing.then(load)).extension(path) : [],
  );
  for (const { action, ...command } of COMMANDS) {
    studio.addCommand({
      ...command,
      inCode: true,
      group: 'Editor',
      menu: 'code',
      when: () => mayBeCsound(studio.documents.active),
      run: async () => (await load())[action](),
    });
  }
  studio.describeKeys('Editor', [['Mod-Click', 'Go to the definition of a name']]);
  studio.addPanel({
    id: 'uses',
    place: 'drawer',
    title: 'Uses',
    icon: TextSearch,
    order: 90,
    room: 32,
    when: () => loaded?.uses.isOpen === true,
    load: async () => (await load()).uses.element,
  });
  studio.addPaletteSource({
    id: 'symbols',
    title: 'In the code',
    order: 20,
    items: async () => (await load()).symbolItems(),
  });
}
