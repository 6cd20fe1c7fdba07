/** What the local server offers beyond the studio's own files. Each file in `services/` exports one as its default. */

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Arguments, Options } from '../arguments/command.ts';
import type { Opened } from '../files/open-project.ts';

export interface Call {
  request: IncomingMessage;
  response: ServerResponse;
  query: URLSearchParams;
}

/** Bytes are sent as they are, undefined as "no content", and anything else as JSON. */
export type Route = (call: Call) => unknown;

export interface Running {
  /** By method and name: `GET files` answers `/api/files`. Only calls with the right host, origin and token get here. */
  routes: Record<string, Route>;
  close?(): void | Promise<void>;
}

export interface Service {
  /** The page finds this in `LocalServer.services` while the service runs. */
  name: string;
  /** Added to those of `savoy serve`. */
  options?: Options;
  /** Gives undefined when the command line does not ask for the service. */
  start(context: { args: Arguments; opened: Opened | undefined }): Running | undefined;
}

/** Cross-origin isolation gives the page SharedArrayBuffer, which the database mailbox needs. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** A refusal, whose message the page shows. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export async function readBody(request: IncomingMessage, limit: number): Promise<Uint8Array> {
  const tooLarge = new HttpError(413, `That is larger than ${Math.round(limit / 2 ** 20)} MB, the limit`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > limit) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
