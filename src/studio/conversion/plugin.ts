import { AudioLines } from 'lucide';
import { checkProjectSize } from '../../format/files/bundle.ts';
import { unusedPath } from '../../format/files/files.ts';
import { foreignSound } from '../../format/files/foreign-sounds.ts';
import { convertSound, wavName } from '../../player/sound-conversion.ts';
import { fileKind } from '../../project/file-kinds.ts';
import type { Studio } from '../api.ts';

/** For a sound that came with its project, or was put into its folder, and so was not converted on the way in. */
export default function (studio: Studio): void {
  const bytesOf = (path: string): Uint8Array => studio.project.files.read(path) ?? new Uint8Array();
  studio.addFileAction({
    title: 'Convert to WAV',
    icon: AudioLines,
    accepts: (path) => fileKind(path) === 'sound' && foreignSound(bytesOf(path)) !== undefined,
    async run(path) {
      const { files } = studio.project;
      const wav = await convertSound(bytesOf(path), path);
      if (!wav) return;
      checkProjectSize(
        [wav.length, ...files.paths().map((each) => files.stat(each)!.size)],
        'With the WAV the project',
      );
      const copy = unusedPath(files, wavName(path));
      files.write(copy, wav);
      studio.toast(`Added “${copy}”`, { severity: 'success' });
    },
  });
}
