import { unusedPath } from '../../format/files/files.ts';
import { encodeText } from '../../format/files/text.ts';
import { fileStem } from '../../project/names.ts';
import type { Disk } from '../../project/storage/disk.ts';
import { ServedKeeper } from '../../project/storage/served-keeper.ts';
import { toast } from '../ui/toasts.ts';
import { DISK, type Source } from './workspace.ts';

/** The files that `savoy serve` opened. A folder without an instrument is given an empty one. */
export async function loadServed(disk: Disk): Promise<Source> {
  const keeper = new ServedKeeper(disk);
  const { name, main: found, files, skipped } = await disk.load();
  const main = found ?? unusedPath(files, `${fileStem(name)}.csd`);
  if (found === undefined) {
    const bytes = encodeText((await import('../../project/templates.ts')).templateText('empty', name));
    await disk.write(main, bytes);
    files.write(main, bytes);
  }
  if (skipped.length > 0) {
    const more = skipped.length > 3 ? ` and ${skipped.length - 3} more` : '';
    toast(`Left out, as too large or unreadable: ${skipped.slice(0, 3).join(', ')}${more}`, { severity: 'error' });
  }
  return { id: DISK, details: { name, main, folders: [] }, files, keeper, stored: true };
}
