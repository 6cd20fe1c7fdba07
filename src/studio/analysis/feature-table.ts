import { valuesOf, type Features } from '../../analysis/vamp/extraction.ts';
import type { SqlValue, Statement } from '../../database/scripts/script-types.ts';

const CREATE = `CREATE TABLE IF NOT EXISTS features(
  sound TEXT, plugin TEXT, output TEXT, seconds REAL, frame INTEGER, bin INTEGER, value REAL, label TEXT)`;
const INSERT =
  'INSERT INTO features(sound, plugin, output, seconds, frame, bin, value, label) VALUES(?, ?, ?, ?, ?, ?, ?, ?)';

/** Puts these features in the `features` table, in place of earlier ones of the same sound and output. */
export function featureStatements(sound: string, features: Features, sampleRate: number): Statement[] {
  const key = [sound, features.plugin.split(':')[1]!, features.output.identifier];
  const each: SqlValue[][] = [];
  features.times.forEach((time, index) => {
    const values = valuesOf(features, index);
    for (const [bin, value] of values.length > 0 ? values.entries() : [[null, null]]) {
      each.push([...key, time, Math.round(time * sampleRate), bin, value, features.labels.get(index) ?? null]);
    }
  });
  return [
    { sql: CREATE },
    { sql: 'DELETE FROM features WHERE sound = ? AND plugin = ? AND output = ?', values: key },
    { sql: INSERT, each },
  ];
}
