/** The local server. It listens on loopback only, and its services answer none but the page that holds its token. */

import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { TOKEN_HEADER, TOKEN_PARAMETER } from '../../project/storage/local-server.ts';
import type { Folder } from '../files/folder.ts';
import { explain } from '../terminal.ts';
import { HttpError, ISOLATION_HEADERS, type Call, type Route, type Running } from './service.ts';
import { serveSite } from './site.ts';

/** Browsers keep projects by address, so the port stays the same from one launch to the next. */
export const DEFAULT_PORT = 7280;
const LOOPBACK = '127.0.0.1';
/** Any port passes, so that a forwarded one works; it is the name that a rebinding attack cannot fake. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const API = '/api/';

const HEADERS = {
  ...ISOLATION_HEADERS,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

export interface Server {
  /** Where to open the studio. It carries the token when there is a service to use it on. */
  url: string;
  close(): Promise<void>;
}

function checkCaller({ headers }: IncomingMessage, token: string): void {
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) {
    throw new HttpError(403, 'Only the studio may call this server');
  }
  const [given, wanted] = [Buffer.from(String(headers[TOKEN_HEADER])), Buffer.from(token)];
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted)) {
    throw new HttpError(403, 'Open the address that savoy printed when it started: it holds the key to this server');
  }
}

function parseTarget(target = ''): { pathname: string; query: URLSearchParams } {
  try {
    const url = new URL(`http://localhost${target}`);
    return { pathname: decodeURIComponent(url.pathname), query: url.searchParams };
  } catch {
    throw new HttpError(400, 'The address is malformed');
  }
}

async function answer(route: Route, call: Call): Promise<void> {
  const result = await route(call);
  const { response } = call;
  if (response.headersSent) return;
  const isBytes = result instanceof Uint8Array;
  if (result === undefined) response.writeHead(204);
  else response.writeHead(200, { 'Content-Type': isBytes ? 'application/octet-stream' : 'application/json' });
  response.end(isBytes ? result : JSON.stringify(result));
}

function refuse(response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy();
  response.writeHead(error instanceof HttpError ? error.status : 500, { 'Content-Type': 'text/plain; charset=utf-8' });
  response.end(explain(error));
}

export async function startServer(site: Folder, port: number, services: ReadonlyMap<string, Running>): Promise<Server> {
  const token = randomBytes(18).toString('hex');
  const routes = new Map([...services.values()].flatMap((service) => Object.entries(service.routes)));

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (!LOCAL_HOST.test(request.headers.host ?? '')) throw new HttpError(403, 'This server answers only to localhost');
    const { pathname, query } = parseTarget(request.url);
    if (!pathname.startsWith(API)) return serveSite(site, [...services.keys()], pathname, request, response);
    checkCaller(request, token);
    const route = routes.get(`${request.method} ${pathname.slice(API.length)}`);
    if (!route) throw new HttpError(404, 'savoy was not started with that service');
    await answer(route, { request, response, query });
  }

  const server = createServer((request, response) => {
    handle(request, response).catch((error: unknown) => refuse(response, error));
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  const key = services.size > 0 ? `?${TOKEN_PARAMETER}=${token}` : '';
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${key}`,
    async close() {
      server.close().closeAllConnections();
      for (const service of services.values()) await service.close?.();
    },
  };
}
