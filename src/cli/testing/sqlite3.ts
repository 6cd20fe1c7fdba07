/** The real `sqlite3`, as the other program and as the judge of what a file holds. */

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

export const sqlite3 = (path: string, sql: string) => execFileSync('sqlite3', [path, sql], { encoding: 'utf8' }).trim();

/** Keeps a database open. `cleanUp` is given the function that ends the process. */
export function openSqlite3(path: string, cleanUp: (end: () => Promise<void>) => void) {
  const child = spawn('sqlite3', ['-bail', path], { stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const crash = async () => void (child.kill('SIGKILL'), await closed);
  cleanUp(crash);
  return {
    pid: child.pid,
    crash,
    close: async () => void (child.stdin.end(), await closed),
    async run(sql: string) {
      child.stdin.write(`${sql};\n.print finished\n`);
      for (let line; line?.value !== 'finished'; line = await lines.next()) if (line?.done) throw new Error(sql);
    },
  };
}
