import { SERVER_NAMES, type Gateway, type ServerLogin } from '../../database/gateway/gateway.ts';
import { MAX_SERVER_CONNECTIONS } from '../../database/limits.ts';
import { Ask, Outcome, Packet, Word } from '../../database/packet.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { findAllowed, hostText, readHost, type AllowedHost } from './hosts.ts';
import { ServerConnection } from './server-connection.ts';

const DEFAULT_PORTS = { postgresql: 5432, mysql: 3306 };

/** One run's connections to servers. Every way to a server leads through here, so this is where hosts are checked. */
export class RunGateway implements Gateway<Promise<Uint8Array>> {
  readonly #allowed: readonly AllowedHost[];
  readonly #connections = new Map<number, ServerConnection>();

  constructor(allowed: readonly AllowedHost[]) {
    this.#allowed = allowed;
  }

  async ask(request: Packet, limitMs: number): Promise<Uint8Array> {
    const id = request.words[Word.connection]!;
    const reply = new Packet();
    try {
      if (request.words[Word.kind] === Ask.connect) await this.#connect(id, request.texts() as ServerLogin, limitMs);
      else if (this.#connections.has(id)) return (await this.#connections.get(id)!.query(request, limitMs)).whole;
      else throw new Error('the connection is closed');
      reply.reset(Outcome.done);
    } catch (error) {
      reply.fail(messageOf(error));
    }
    return reply.whole;
  }

  close(): void {
    for (const connection of this.#connections.values()) connection.close();
    this.#connections.clear();
  }

  async #connect(id: number, [type, written, database, user, password]: ServerLogin, limitMs: number): Promise<void> {
    if (!Object.hasOwn(SERVER_NAMES, type)) throw new Error('database type not supported');
    const named = readHost(written);
    if (!named) throw new Error('the host must be a name or an address, with or without ":port"');
    const host = { name: named.name, port: named.port ?? DEFAULT_PORTS[type] };
    const allowed = findAllowed(host, this.#allowed);
    if (!allowed) {
      throw new Error(`${hostText(host)} is not allowed; start savoy with "--allow-db ${hostText(named)}"`);
    }
    // The drivers would otherwise log in as whoever runs savoy.
    if (user === '') throw new Error('the user is empty');
    if (this.#connections.size >= MAX_SERVER_CONNECTIONS) {
      throw new Error(`a run can have ${MAX_SERVER_CONNECTIONS} connections to servers; connect once, in global code`);
    }
    const login = { host: host.name, port: host.port, database, user, password };
    const connection = new ServerConnection(type, login, allowed.verified);
    this.#connections.get(id)?.close();
    this.#connections.set(id, connection);
    await connection.open(limitMs).catch((error: unknown) => {
      if (this.#connections.get(id) === connection) this.#connections.delete(id);
      throw error;
    });
  }
}
