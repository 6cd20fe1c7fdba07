/** Import this module dynamically: it brings in sql.js. */

import { messageOf } from '../../format/diagnostic.ts';
import type { FileTree, Project } from '../../format/files/files.ts';
import { DatabaseCopy } from '../scripts/copy.ts';
import { loadSqlite } from '../sqlite/sqlite.ts';
import { sqliteWasm } from '../sqlite/wasm.ts';
import { libraryPath, NO_LIBRARY, readLibrary, type Library } from './library.ts';

/** A project's sound library as its file has it now. */
export async function loadLibrary(project: Project<FileTree>): Promise<Library> {
  const path = libraryPath(project);
  const bytes = project.files.read(path);
  if (!bytes) return NO_LIBRARY;
  const copy = new DatabaseCopy(await loadSqlite(await sqliteWasm()), path, bytes);
  try {
    return readLibrary((sql) => {
      const { results, error } = copy.run({ statements: [{ sql }] });
      if (error !== undefined) throw new Error(error);
      return results[0]!.rows;
    });
  } catch (error) {
    throw new Error(`The sound library "${path}" cannot be read: ${messageOf(error)}`, { cause: error });
  } finally {
    copy.close();
  }
}
