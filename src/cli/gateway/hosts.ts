/** Which database servers the user has allowed. Names are compared as written, and never looked up. */

import { UsageError, type Arguments, type Options } from '../arguments/command.ts';

export interface Host {
  name: string;
  port?: number;
}

export interface AllowedHost extends Host {
  /** It must encrypt the connection, and show a trusted certificate for its name. */
  verified: boolean;
}

export const ALLOW_DB = {
  'allow-db': { value: 'HOST[:PORT]', repeats: true, help: 'Let instruments reach PostgreSQL or MySQL on this host' },
  'allow-insecure-db': { value: 'HOST[:PORT]', repeats: true, help: 'The same, even without a trusted certificate' },
} satisfies Options;

// Node's networking takes a while to load, and most commands name no host.
const isIPv4 = (text: string): boolean => process.getBuiltinModule('node:net').isIPv4(text);
export const isIPv6 = (text: string): boolean => process.getBuiltinModule('node:net').isIPv6(text);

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

/** What is sent there never leaves this machine. */
function isLoopback({ name }: Host): boolean {
  return name === 'localhost' || name === '::1' || (isIPv4(name) && name.startsWith('127.'));
}

export function allowedHosts(args: Arguments): AllowedHost[] {
  return (['allow-insecure-db', 'allow-db'] as const).flatMap((option) =>
    args.all(option).map((text) => {
      const host = readHost(text);
      // What was typed is not repeated, as it may be an address with a password in it.
      if (!host) throw new UsageError(`--${option} takes a host and perhaps a port, such as localhost:5432`);
      return { ...host, verified: option === 'allow-db' && !isLoopback(host) };
    }),
  );
}

/** A host that was allowed without a port is allowed on any. */
export function findAllowed({ name, port }: Required<Host>, allowed: readonly AllowedHost[]): AllowedHost | undefined {
  return allowed.find((host) => host.name === name && (host.port ?? port) === port);
}
