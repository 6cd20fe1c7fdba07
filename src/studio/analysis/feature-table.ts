import { valuesOf, type Features } from '../../analysis/vamp/extraction.ts';
import { loadSqlite } from '../../database/sqlite.ts';
import { sqliteWasm } from '../../database/wasm.ts';

const CREATE = `CREATE TABLE IF NOT EXISTS features(
  sound TEXT, plugin TEXT, output TEXT, seconds REAL, frame INTEGER, bin INTEGER, value REAL, label TEXT)`;

/** A database with these features in its `features` table, in place of earlier ones of the same sound and output. */
export async function withFeatures(
  bytes: Uint8Array | undefined,
  sound: string,
  features: Features,
  sampleRate: number,
): Promise<Uint8Array> {
  const { c } = await loadSqlite(await sqliteWasm());
  const database = new c.Database(bytes?.slice());
  const key = [sound, features.plugin.split(':')[1]!, features.output.identifier];
  try {
    database.run(`BEGIN; ${CREATE}`);
    database.run('DELETE FROM features WHERE sound = ? AND plugin = ? AND output = ?', key);
    const insert = database.prepare(
      'INSERT INTO features(sound, plugin, output, seconds, frame, bin, value, label) VALUES(?, ?, ?, ?, ?, ?, ?, ?)',
    );
    features.times.forEach((time, index) => {
      const values = valuesOf(features, index);
      for (const [bin, value] of values.length > 0 ? values.entries() : [[null, null]]) {
        insert.run([...key, time, Math.round(time * sampleRate), bin, value, features.labels.get(index) ?? null]);
      }
    });
    database.run('COMMIT');
    return database.export();
  } finally {
    database.close();
  }
}
