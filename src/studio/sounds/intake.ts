/** Measures sounds and finds each a place in the project. */

import { measureSound } from '../../analysis/measure-sound.ts';
import type { NewSound } from '../../database/sound-library/changes.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { matchPath, sameBytes, unusedPath } from '../../format/files/files.ts';
import { basename, dirname, isWithin, join } from '../../format/files/paths.ts';
import { convertSound, wavName } from '../../player/sound-conversion.ts';
import { fileStem } from '../../project/names.ts';
import type { OpenInstrument } from '../open-instrument.ts';

/** Beside the `.csd`, with a folder in it for each collection. */
const SOUNDS_FOLDER = 'sounds';

export interface SoundFile {
  path: string;
  bytes: Uint8Array;
}

/** The project path of a sound, which is copied in unless the `.csd`'s folder has it already. */
function place({ project: { main, files } }: OpenInstrument, collection: string, { path, bytes }: SoundFile): string {
  if (files.read(path) === bytes && isWithin(path, dirname(main))) return path;
  const named = join(dirname(main), SOUNDS_FOLDER, fileStem(collection));
  const folder = matchPath(files, named) ?? named;
  const wanted = join(folder, fileStem(basename(path)));
  const namesake = matchPath(files, wanted);
  if (namesake !== undefined && sameBytes(files.read(namesake), bytes)) return namesake;
  const free = unusedPath(files, wanted);
  files.write(free, bytes);
  return free;
}

/** A file that cannot be read is left out, with its reason among the problems. */
export async function takeIn(
  instrument: OpenInstrument,
  collection: string,
  soundFiles: readonly SoundFile[],
  onEach: () => void,
): Promise<{ sounds: NewSound[]; converted: string[]; problems: string[] }> {
  const home = dirname(instrument.project.main);
  const sounds: NewSound[] = [];
  const converted: string[] = [];
  const problems: string[] = [];
  for (const given of soundFiles) {
    try {
      const wav = await convertSound(given.bytes, given.path);
      const file = wav ? { path: wavName(given.path), bytes: wav } : given;
      const name = basename(file.path);
      const measures = measureSound(await instrument.csound.decodeSound(file.bytes, name), name);
      sounds.push({ ...measures, path: place(instrument, collection, file).slice(home.length).replace(/^\//, '') });
      if (wav) converted.push(given.path);
    } catch (error) {
      problems.push(messageOf(error));
    }
    onEach();
  }
  return { sounds, converted, problems };
}
