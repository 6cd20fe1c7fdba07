/** Throwaway PostgreSQL and MariaDB servers from Debian's packages, on free loopback ports. */

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

const DATABASE = 'music';
const USER = 'player';
export const PASSWORD = 'pa55-$ (wörd)';

/** PostgreSQL refuses to run as root. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
const DEBIAN_POSTGRESQL = '/usr/lib/postgresql';

function find(program: string) {
  const versions = existsSync(DEBIAN_POSTGRESQL) ? readdirSync(DEBIAN_POSTGRESQL).sort().reverse() : [];
  const folders = [...versions.map((version) => join(DEBIAN_POSTGRESQL, version, 'bin')), '/usr/sbin'];
  return [...folders, ...process.env.PATH.split(delimiter)].map((folder) => join(folder, program)).find(existsSync);
}

const INNODB = ['--innodb-log-file-size=4M', '--innodb-buffer-pool-size=16M', '--innodb-flush-log-at-trx-commit=0'];

const KINDS = {
  postgresql: {
    programs: ['initdb', 'postgres'],
    setUp: PASSWORD,
    install: ['-D', 'data', '-U', USER, '--pwfile=set-up', '-A', 'scram-sha-256', '-E', 'UTF8', '--no-locale', '-N'],
    serve: (port) => ['-D', 'data', '-h', '127.0.0.1', '-p', port, '-k', '', '-F', '-B', '16MB'],
    database: 'postgres',
    ready: 'ready to accept connections',
    // Its other processes would outlive a SIGKILL; this one ends them all at once.
    crash: 'SIGQUIT',
  },
  mysql: {
    programs: ['mariadb-install-db', 'mariadbd'],
    setUp: `CREATE DATABASE IF NOT EXISTS ${DATABASE} CHARACTER SET utf8mb4 COLLATE utf8mb4_bin;
      GRANT ALL ON ${DATABASE}.* TO '${USER}'@'127.0.0.1' IDENTIFIED BY '${PASSWORD}';\n`,
    install: ['--no-defaults', '--datadir=./data', '--skip-test-db', '--skip-name-resolve', ...INNODB],
    serve: (port, folder) => [
      ...['--no-defaults', `--datadir=${folder}/data`, `--socket=${folder}/socket`, `--init-file=${folder}/set-up`],
      ...['--bind-address=127.0.0.1', `--port=${port}`, '--skip-name-resolve', '--character-set-server=utf8mb4'],
      ...[`--tmpdir=${folder}`, ...INNODB, '--innodb-flush-log-at-trx-commit=2'],
    ],
    database: DATABASE,
    ready: 'ready for connections',
    crash: 'SIGKILL',
  },
};

export type ServerKind = keyof typeof KINDS;

/** Whether a server's tests are to be skipped, which is said aloud. With CI set they never are. */
export function isSkipped(kind: ServerKind): boolean {
  if (process.env.CI || KINDS[kind].programs.every(find)) return false;
  process.stderr.write(`Skipped the ${kind} tests: install Debian's postgresql and mariadb-server to run them.\n`);
  return true;
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

export class TestServer {
  port = 0;
  #folder: string;
  #process;

  constructor(readonly kind: ServerKind) {}

  get host() {
    return `127.0.0.1:${this.port}`;
  }

  login(password = PASSWORD) {
    return [this.kind, this.host, KINDS[this.kind].database, USER, password];
  }

  /** The arguments of `dbconnect`. */
  arguments(password = PASSWORD) {
    return this.login(password)
      .map((text) => `"${text}"`)
      .join(', ');
  }

  /** The first call makes its files; later ones bring it back on the same port. */
  async start() {
    const { programs, setUp, install, serve, ready } = KINDS[this.kind];
    const [installer, server] = programs.map(find);
    if (!installer || !server) throw new Error(`${programs.join(' and ')} are needed: see .ci/packages.txt`);
    if (!this.#folder) {
      this.#folder = mkdtempSync(join(tmpdir(), `savoy-${this.kind}-`));
      if (NOBODY) chownSync(this.#folder, NOBODY.uid, NOBODY.gid);
      writeFileSync(join(this.#folder, 'set-up'), setUp, { mode: 0o644 });
      await promisify(execFile)(installer, install, this.#options);
      this.port = await freePort();
    }
    const child = (this.#process = spawn(server, serve(String(this.port), this.#folder), this.#options));
    process.once('exit', this.#kill);
    await new Promise((resolve, reject) => {
      let log = '';
      child.stderr.on(
        'data',
        (text) => (log += text).includes(ready) && resolve(child.stderr.removeAllListeners('data')),
      );
      child.on('error', reject).on('close', () => reject(new Error(`${server} did not start:\n${log}`)));
    });
    return this;
  }

  /** Ends it without warning. */
  async crash() {
    const child = this.#process;
    process.off('exit', this.#kill);
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    this.#kill();
    await once(child, 'close');
  }

  async remove() {
    await this.crash();
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }

  get #options() {
    const env = { PATH: process.env.PATH, HOME: this.#folder, TMPDIR: this.#folder, LC_ALL: 'C' };
    return { cwd: this.#folder, env, ...NOBODY };
  }

  readonly #kill = () => void this.#process.kill(KINDS[this.kind].crash);
}
