/** The buttons that save: presets into a `.snaps` file, and the name of a file for the orchestra to write. */

import { messageOf } from '../../format/diagnostic.ts';
import { unusedPath, type Project } from '../../format/files/files.ts';
import { basename, csoundPath, dirname, extension, filterPatterns, join } from '../../format/files/paths.ts';
import { isObject } from '../../format/json/json.ts';
import type { Widget } from '../../format/model.ts';
import type { InstrumentState } from '../../state/instrument-state.ts';
import { SnapsBank } from '../../state/presets/snaps-bank.ts';

/** What the preset buttons need of a session. */
interface SavingHost {
  readonly project: Project;
  readonly store: InstrumentState;
  notify(severity: 'error', message: string): void;
}

async function askName(title: string, label: string, value: string): Promise<string | undefined> {
  return (await import('../ui/index.ts')).prompt({ title, label, value, confirm: 'Save' });
}

/** The path for a file button whose mode is `save`. The file itself is the orchestra's to write. */
export async function askSavePath({ main, files }: Project, filters: string): Promise<string | undefined> {
  const ending = extension(filterPatterns(filters)[0] ?? '');
  const folder = dirname(main);
  const answer = await askName(
    'Save a file',
    'File name',
    basename(unusedPath(files, join(folder, `Untitled${ending}`))),
  );
  const name = basename(answer ?? '').replace(/^\.+/, '');
  return name === '' ? undefined : csoundPath(join(folder, extension(name) === '' ? name + ending : name));
}

async function changePresets({ project, store }: SavingHost, action: string, named: string): Promise<void> {
  const bank = new SnapsBank(project, store, named);
  const { menus } = bank;
  const taken = bank.names();
  let number = taken.length + 1;
  while (taken.includes(`Preset ${number}`)) number++;
  const chosen = action === 'remove' ? String(store.value(menus[0] ?? '')) : `Preset ${number}`;
  const name = action === 'saveAs' ? await askName('Save as a preset', 'Preset name', chosen) : chosen;
  if (name === undefined) return;
  if (action === 'remove') bank.remove(name);
  else bank.write(name, store.capture('preset'));
  for (const channel of menus) store.write(channel, action === 'remove' ? '' : name);
  if (action !== 'remove') store.namePreset(name, 'host');
}

/** Acts on a press of a button that has a `presets` action. */
export function pressPresetButton(session: SavingHost, { presets }: Widget): void {
  if (!isObject(presets) || typeof presets.action !== 'string') return;
  changePresets(session, presets.action, typeof presets.file === 'string' ? presets.file : '*.snaps').catch(
    (error: unknown) => session.notify('error', `The preset file was left as it is: ${messageOf(error)}`),
  );
}
