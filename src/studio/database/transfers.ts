/** Databases and tables on their way into and out of the project. */

import { MAX_DATABASE_BYTES } from '../../database/limits.ts';
import type { Rows } from '../../database/scripts/script-types.ts';
import { isDatabase } from '../../format/files/sqlite-file.ts';
import { matchPath, unusedPath } from '../../format/files/files.ts';
import { dirname, extension, join, projectPath, stem } from '../../format/files/paths.ts';
import { fileKind } from '../../project/file-kinds.ts';
import { download, formatSize, pickFiles, prompt, toast } from '../ui/index.ts';
import { changeDatabase, databaseBytes, nameOf, readCopy } from './access.ts';
import { writeCsv } from './csv/exported.ts';
import type { Explorer } from './explorer.ts';
import { showImportDialog } from './import-dialog.ts';
import { LIST_TABLES, selectAll, typeOf } from './tables.ts';

const MAX_CSV_BYTES = 32 * 2 ** 20;

/** A name beside the `.csd` that no file has. */
function freePath({ studio: { project } }: Explorer, name: string): string {
  return unusedPath(project.files, join(dirname(project.main), name));
}

export async function createDatabase(explorer: Explorer): Promise<void> {
  const { studio } = explorer;
  const pathOf = (name: string): string | undefined => projectPath(extension(name) === '' ? `${name}.db` : name);
  const name = await prompt({
    title: 'New database',
    label: 'File name',
    value: freePath(explorer, 'data.db'),
    confirm: 'Create',
    validate(typed) {
      const path = pathOf(typed);
      if (!path) return 'It must be inside the project.';
      return matchPath(studio.project.files, path) === undefined ? undefined : 'There is already a file of that name.';
    },
  });
  if (name === undefined) return;
  // SQLite writes its header with the first change.
  await changeDatabase(studio, pathOf(name)!, [{ sql: 'PRAGMA user_version = 0' }]);
  explorer.choose(pathOf(name));
}

/** A database joins the project under a name of its own. A CSV file goes into the chosen database, or a new one. */
export async function importFile(explorer: Explorer, file: File): Promise<void> {
  const isSqlite =
    fileKind(file.name) === 'database' || isDatabase(new Uint8Array(await file.slice(0, 16).arrayBuffer()));
  const limit = isSqlite ? MAX_DATABASE_BYTES : MAX_CSV_BYTES;
  if (file.size > limit) throw new Error(`“${file.name}” is larger than ${formatSize(limit)}, the limit`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!isSqlite) {
    return showImportDialog(explorer, explorer.database ?? freePath(explorer, 'data.db'), file.name, bytes);
  }
  await readCopy(file.name, bytes, [LIST_TABLES]);
  const path = freePath(explorer, file.name);
  explorer.studio.project.files.write(path, bytes);
  explorer.choose(path);
  toast(`Added ${path} to the project`, { severity: 'success' });
}

export async function pickAndImport(explorer: Explorer): Promise<void> {
  const [file] = await pickFiles({ accept: '.csv,.tsv,.tab,.txt,.sqlite,.sqlite3,.db,.db3' });
  if (file) await importFile(explorer, file);
}

export function exportRows(name: string, { columns, rows }: Rows, reals?: boolean[]): void {
  download(`${name}.csv`, writeCsv(columns, rows, reals));
}

/** Every row that the filter lets through, in the order on show. */
export async function exportTable({ studio, database, table, view }: Explorer): Promise<void> {
  const [rows] = await readCopy(nameOf(database!), await databaseBytes(studio, database!), [selectAll(table!, view)]);
  const reals = table!.columns.map((column) => typeOf(column) === 'REAL');
  exportRows(table!.name, rows!, reals);
}

export async function exportDatabase({ studio, database }: Explorer): Promise<void> {
  const name = typeof database === 'number' ? `memory-${database}` : stem(database!);
  const bytes = await databaseBytes(studio, database!);
  await readCopy(nameOf(database!), bytes, [LIST_TABLES]);
  download(`${name}.sqlite`, bytes ?? new Uint8Array());
}
