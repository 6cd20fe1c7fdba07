import type { Connection, Databases } from '../../../database/connection.ts';
import { SERVER_NAMES, type ServerLogin } from '../../../database/gateway/gateway.ts';
import { messageOf } from '../../../format/diagnostic.ts';
import { STEPS } from '../../limits.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { locateFile } from '../locate.ts';

const PASSWORD = 4;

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
    this.#run.csound.hostSteps += STEPS.query;
    return connection;
  }

  /** Connects as a `dbconnect` call asks, and returns the handle. */
  connect(call: Call): number {
    const type = call.string(0);
    // Csound prints the arguments of a call that fails.
    if (call.inputCount > 2) this.#run.secrets.add(call.string(Math.min(call.inputCount - 1, PASSWORD)));
    const server = Object.hasOwn(SERVER_NAMES, type);
    if (call.inputCount !== (server ? 5 : 2) || (!server && type !== 'sqlite')) {
      const forms = '"sqlite" takes a path; "mysql" and "postgresql" take a host, a database, a user and a password';
      throw new Error(`database type not supported: ${forms}`);
    }
    try {
      return this.#open.push(server ? this.#toServer(call) : this.#toSqlite(call.string(1))) - 1;
    } catch (error) {
      throw new Error(`connection not established: ${messageOf(error)}`, { cause: error });
    }
  }

  get #databases(): Databases {
    const { databases } = this.#run;
    if (!databases) throw new Error('databases load only when the .csd or a file that it includes names dbconnect');
    return databases;
  }

  #toSqlite(name: string): Connection {
    const { files, spec } = this.#run;
    const databases = this.#databases;
    if (name === ':memory:' || name === '') return databases.connect();
    const path = locateFile(name, { main: spec.instrument.path, files });
    const bytes = files.read(path);
    if (!bytes && files.stat(path)) throw new Error(`"${path}" cannot be read`);
    return databases.connect({ path, bytes });
  }

  #toServer(call: Call): Connection {
    return this.#databases.connectToServer([0, 1, 2, 3, 4].map((input) => call.string(input)) as ServerLogin);
  }
}
