import type { Connection } from '../../../database/connection.ts';
import { messageOf } from '../../../format/diagnostic.ts';
import type { Call } from '../../call.ts';
import type { Run } from '../../family.ts';
import { locateFile } from '../locate.ts';

const SERVERS = new Map([
  ['mysql', 'MySQL'],
  ['postgresql', 'PostgreSQL'],
]);

/** A run's connections, by the handles that `dbconnect` gave out. */
export class Connections {
  readonly #run: Run;
  readonly #open: Connection[] = [];

  constructor(run: Run) {
    this.#run = run;
  }

  /** The connection whose handle is a call's first input. */
  of(call: Call): Connection {
    const connection = this.#open[call.number(0)];
    if (!connection) throw new Error(`cannot obtain connection from handle ${call.number(0)}`);
    return connection;
  }

  /** Connects as a `dbconnect` call asks, and returns the handle. */
  connect(call: Call): number {
    const type = call.string(0);
    const server = SERVERS.get(type);
    if (call.inputCount !== (server ? 5 : 2) || (!server && type !== 'sqlite')) {
      const forms = '"sqlite" takes a path; "mysql" and "postgresql" take a host, a database, a user and a password';
      throw new Error(`database type not supported: ${forms}`);
    }
    try {
      return this.#open.push(server ? this.#toServer(server, call) : this.#toSqlite(call.string(1))) - 1;
    } catch (error) {
      throw new Error(`connection not established: ${messageOf(error)}`, { cause: error });
    }
  }

  #toSqlite(name: string): Connection {
    const { databases, files, spec } = this.#run;
    if (!databases) throw new Error('SQLite is loaded only when the .csd or a file that it includes names dbconnect');
    if (name === ':memory:' || name === '') return databases.connect();
    const path = locateFile(name, { main: spec.instrument.path, files });
    const bytes = files.read(path);
    if (!bytes && files.stat(path)) throw new Error(`"${path}" cannot be read`);
    return databases.connect({ path, bytes });
  }

  #toServer(server: string, call: Call): Connection {
    const command = `savoy serve --allow-db ${call.string(1)}`;
    throw new Error(`${server} is reached through a local savoy process; start one with "${command}"`);
  }
}
