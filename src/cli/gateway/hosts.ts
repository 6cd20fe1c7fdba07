/** Which database servers the user has allowed. Names are compared as written, and never looked up. */

import { isIPv6 } from 'node:net';
import { UsageError, type Arguments, type Options } from '../command.ts';

export interface Host {
  name: string;
  port?: number;
}

export const ALLOW_DB = {
  'allow-db': { value: 'HOST[:PORT]', repeats: true, help: 'Let instruments reach PostgreSQL or MySQL on this host' },
} satisfies Options;

const HOST = /^(?:\[(?<address>[^\]]+)\]|(?<name>\w[\w.-]*))(?::(?<port>\d{1,5}))?$/;

/** Reads `name`, `name:port`, `::1` or `[::1]:port`. The path of a socket is not a host. */
export function readHost(written: string): Host | undefined {
  const text = written.trim().toLowerCase();
  if (isIPv6(text)) return { name: text };
  const { address, name = address, port } = HOST.exec(text)?.groups ?? {};
  if (name === undefined || (address !== undefined && !isIPv6(address))) return undefined;
  if (port === undefined) return { name };
  return Number(port) > 0 && Number(port) < 65536 ? { name, port: Number(port) } : undefined;
}

export function hostText({ name, port }: Host): string {
  return port === undefined ? name : `${isIPv6(name) ? `[${name}]` : name}:${port}`;
}

export function allowedHosts(args: Arguments): Host[] {
  return args.all('allow-db').map((text) => {
    const host = readHost(text);
    // What was typed is not repeated, as it may be an address with a password in it.
    if (!host) throw new UsageError('--allow-db takes a host and perhaps a port, such as localhost:5432');
    return host;
  });
}

/** A host that was allowed without a port is allowed on any. */
export function isAllowed({ name, port }: Required<Host>, allowed: readonly Host[]): boolean {
  return allowed.some((host) => host.name === name && (host.port ?? port) === port);
}
