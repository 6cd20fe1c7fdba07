/** The way to PostgreSQL and MySQL, which only the local `savoy` process can reach. Packets cross it as they are. */

import { Ask, type Packet, Word } from '../packet.ts';

export const SERVER_NAMES = { postgresql: 'PostgreSQL', mysql: 'MySQL' } as const;
export type ServerType = keyof typeof SERVER_NAMES;

/** What the five arguments of `dbconnect` say. */
export type ServerLogin = [type: ServerType, host: string, database: string, user: string, password: string];

/** One run's connections to servers. `ask` gives a reply's bytes, and fails only when the gateway cannot be reached. */
export interface Gateway<Answer> {
  ask(request: Packet, limitMs: number): Answer;
  close(): void;
}

export function noGateway(request: Packet): Error {
  const [type, host] = request.texts() as ServerLogin;
  const command = `savoy serve --allow-db ${host}`;
  return new Error(`${SERVER_NAMES[type]} is reached through a local savoy process; start one with "${command}"`);
}

/** Tells the requests for a gateway from those for SQLite. It must see every request, in order. */
export class ServerConnections {
  readonly #ids = new Set<number>();

  claims(request: Packet): boolean {
    const id = request.words[Word.connection]!;
    // The number of a connection that failed is given out again.
    if (request.words[Word.kind] === Ask.open) this.#ids.delete(id);
    if (request.words[Word.kind] === Ask.connect) this.#ids.add(id);
    return this.#ids.has(id);
  }
}
