import { measureSound } from '../../../analysis/measure-sound.ts';
import { wav } from '../../../analysis/testing/wav.ts';
import { MemoryFiles } from '../../../format/files/files.ts';
import { DatabaseCopy } from '../../scripts/copy.ts';
import { loadSqlite } from '../../sqlite/sqlite.ts';
import { sqliteWasm } from '../../sqlite/wasm.ts';
import { addSounds } from '../changes.ts';
import { loadLibrary } from '../load.ts';

const RATE = 16000;

/** A fifth of a second of one note, or of noise. */
export function tone(note: number | undefined, amplitude = 0.5, channels = 1) {
  const hertz = 440 * 2 ** ((note - 69) / 12);
  const samples = Float32Array.from({ length: (RATE / 5) * channels }, (_, i) => {
    const frame = Math.floor(i / channels);
    return amplitude * Math.sin(note === undefined ? frame ** 3 : (2 * Math.PI * hertz * frame) / RATE);
  });
  return { samples, channels, sampleRate: RATE };
}

export const libraryIn = (bytes?: Uint8Array) =>
  loadLibrary({ main: 'main.csd', files: new MemoryFiles(bytes ? [['sounds.db', bytes]] : []) });

/** A database file after some statements. */
export async function changed(bytes: Uint8Array | undefined, statements) {
  const copy = new DatabaseCopy(await loadSqlite(await sqliteWasm()), 'sounds.db', bytes);
  const outcome = copy.run({ statements, atomic: true });
  copy.close();
  if (outcome.error) throw new Error(outcome.error);
  return outcome.bytes ?? bytes;
}

/** The files of a project whose library has these sounds, by collection and then by path. */
export async function libraryFiles(collections: Record<string, Record<string, ReturnType<typeof tone>>>) {
  const files: Record<string, Uint8Array> = {};
  for (const [name, sounds] of Object.entries(collections)) {
    const rows = Object.entries(sounds).map(([path, sound]) => {
      files[path] = wav(sound.samples, sound);
      return { path, ...measureSound(sound, path) };
    });
    const before = files['sounds.db'];
    files['sounds.db'] = await changed(before, addSounds(await libraryIn(before), name, rows));
  }
  return files;
}
