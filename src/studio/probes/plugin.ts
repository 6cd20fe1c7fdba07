import { Eye, Gauge, Pin, PinOff } from 'lucide';
import type { Studio } from '../api.ts';
import type { ProbeEditor } from './editor.ts';

export default function probes(studio: Studio): void {
  let editor: ProbeEditor | undefined;
  studio.documents.addExtension(async (path) => {
    await studio.editing;
    const module = await import('./editor.ts');
    return (editor ??= new module.ProbeEditor(studio)).extension(path);
  });
  for (const [id, title, icon, isPinned] of [
    ['probes.pin', 'Pin a probe on this variable', Pin, false],
    ['probes.unpin', 'Unpin this probe', PinOff, true],
  ] as const) {
    const when = (): boolean => editor?.atCursor?.isPinned === isPinned;
    studio.addCommand({
      id,
      title,
      icon,
      keys: 'F9',
      group: 'Editor',
      menu: 'code',
      when,
      run: () => editor!.toggleAtCursor(),
    });
  }
  studio.addCommand({
    id: 'probes.show',
    title: 'Show the value of this variable',
    icon: Eye,
    keys: 'Shift-F9',
    inCode: true,
    group: 'Editor',
    when: () => editor?.atCursor !== undefined,
    run: () => editor!.showAtCursor(),
  });
  studio.addCommand({
    id: 'probes.unpin-all',
    title: 'Unpin all probes in this file',
    icon: PinOff,
    menu: 'code',
    when: () => editor?.hasPins ?? false,
    run: () => editor!.unpinAll(),
  });
  for (const shows of [true, false]) {
    studio.addCommand({
      id: `probes.${shows ? 'show' : 'hide'}-voices`,
      title: `${shows ? 'Show' : 'Hide'} each instrument’s voices and load`,
      icon: Gauge,
      when: () => editor?.showsVoices === !shows,
      run: () => (editor!.showsVoices = shows),
    });
  }
}
