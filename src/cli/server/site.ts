/** Serves the built studio. */

import type { IncomingMessage, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { extension } from '../../format/files/paths.ts';
import { SERVICES_META } from '../../project/storage/local-server.ts';
import type { Folder } from '../files/folder.ts';
import { HttpError } from './service.ts';

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
};

/** Pictures, sounds, fonts and the packed WebAssembly are compressed already. */
const TEXT = /\.(css|csd|html|js|json|svg|txt|udo|webmanifest)$/;
/** Higher qualities would keep the first page waiting. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } };
const ENCODERS = {
  br: (bytes: Uint8Array) => promisify(brotliCompress)(bytes, BROTLI),
  gzip: (bytes: Uint8Array) => promisify(gzip)(bytes),
};
type Encoding = keyof typeof ENCODERS;

/** By encoding and path. The site may be built again while it is served, so each is kept with what it was made from. */
const encoded = new Map<string, { from: Uint8Array; bytes: Promise<Uint8Array> }>();

function encodingFor({ headers }: IncomingMessage): Encoding | undefined {
  const offers = String(headers['accept-encoding']).toLowerCase().replaceAll(' ', '').split(',');
  const taken = offers.filter((offer) => !/;q=0(\.0*)?$/.test(offer)).map((offer) => offer.split(';')[0]);
  return (['br', 'gzip'] as const).find((encoding) => taken.includes(encoding));
}

function encode(encoding: Encoding, path: string, from: Uint8Array): Promise<Uint8Array> {
  const key = `${encoding} ${path}`;
  const kept = encoded.get(key);
  if (kept && Buffer.compare(kept.from, from) === 0) return kept.bytes;
  const bytes = ENCODERS[encoding](from);
  encoded.set(key, { from, bytes });
  return bytes;
}

export async function serveSite(
  site: Folder,
  services: readonly string[],
  pathname: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (request.method !== 'GET' && request.method !== 'HEAD') throw new HttpError(405, 'The studio can only be read');
  const path = pathname === '/' ? 'index.html' : pathname.slice(1);
  let bytes = site.read(path);
  if (!bytes) throw new HttpError(404, 'There is no such page');
  if (path === 'index.html' && services.length > 0) {
    const meta = `<meta name="${SERVICES_META}" content="${services.join(' ')}" />`;
    bytes = Buffer.from(Buffer.from(bytes).toString().replace('</head>', `${meta}</head>`));
  }
  const encoding = TEXT.test(path) ? encodingFor(request) : undefined;
  if (encoding) bytes = await encode(encoding, path, bytes);
  response.writeHead(200, {
    'Content-Type': TYPES[extension(path)] ?? 'application/octet-stream',
    'Content-Length': bytes.length,
    ...(TEXT.test(path) && { Vary: 'Accept-Encoding' }),
    ...(encoding && { 'Content-Encoding': encoding }),
    // The names in assets/ hold a hash of their contents.
    'Cache-Control': path.startsWith('assets/') ? 'max-age=31536000, immutable' : 'no-cache',
    // These files are public, and the sandbox for users' scripts has no origin to load them from.
    ...(path !== 'index.html' && {
      'Access-Control-Allow-Origin': '*',
      'Cross-Origin-Resource-Policy': 'cross-origin',
    }),
  });
  response.end(bytes);
}
