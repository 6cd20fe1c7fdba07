/** The buttons that save: presets into a `.snaps` file, and the name of a file for the orchestra to write. */

import { capturePreset, formatSnaps, readSnaps, snapsPath } from '../../format/cabbage2/snaps.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { unusedPath, type Project } from '../../format/files.ts';
import { isObject } from '../../format/json.ts';
import type { Widget } from '../../format/model.ts';
import { basename, csoundPath, dirname, extension, filterPatterns, join } from '../../format/paths.ts';
import { decodeFile, encodeText } from '../../format/text.ts';
import { isPresetList } from '../../format/widgets/lists.ts';
import type { Session } from '../session.ts';
import { askName } from './ask-name.ts';

/** The path for a file button whose mode is `save`. The file itself is the orchestra's to write. */
export async function askSavePath({ main, files }: Project, filters: string): Promise<string | undefined> {
  const ending = extension(filterPatterns(filters)[0] ?? '');
  const folder = dirname(main);
  const answer = await askName('File name', basename(unusedPath(files, join(folder, `Untitled${ending}`))));
  const name = basename(answer ?? '').replace(/^\.+/, '');
  return name === '' ? undefined : csoundPath(join(folder, extension(name) === '' ? name + ending : name));
}

async function changePresets({ project, store }: Session, action: string, named: string): Promise<void> {
  const widgets = store.widgets.nodes.map(({ props }) => props);
  const lists = widgets.filter(isPresetList);
  // A button that names no file serves whichever the menu shows.
  const file = named.includes('*') ? (lists[0]?.populate.fileType ?? named) : named;
  const path = snapsPath(project, file);
  const menus = lists.filter(({ populate }) => snapsPath(project, populate.fileType) === path);
  const channels = menus.flatMap(({ channels: [choice] }) => choice?.id ?? []);

  const taken = readSnaps(project, file);
  let number = taken.size + 1;
  while (taken.has(`Preset ${number}`)) number++;
  const chosen = action === 'remove' ? String(store.value(channels[0] ?? '')) : `Preset ${number}`;
  const name = action === 'saveAs' ? await askName('Preset name', chosen) : chosen;
  if (name === undefined) return;

  // The file may have changed while the question was open.
  const snaps = readSnaps(project, file);
  if (action !== 'remove')
    snaps.set(
      name,
      capturePreset(widgets, (channel) => store.value(channel)),
    );
  else if (!snaps.delete(name)) return;
  const before = project.files.read(path);
  project.files.write(path, encodeText(formatSnaps(snaps), before && decodeFile(before).format));
  for (const channel of channels) store.write(channel, action === 'remove' ? '' : name);
}

/** Acts on a press of a button that has a `presets` action. */
export function pressPresetButton(session: Session, { presets }: Widget): void {
  if (!isObject(presets) || typeof presets.action !== 'string') return;
  changePresets(session, presets.action, typeof presets.file === 'string' ? presets.file : '*.snaps').catch(
    (error: unknown) => session.notify('error', `The preset file was left as it is: ${messageOf(error)}`),
  );
}
