import type { Packet } from '../packet.ts';
import type { Gateway } from './gateway.ts';

/** Where a page finds the gateway. It can be posted to a Worker. */
export interface GatewayAddress {
  url: string;
  headers: Record<string, string>;
}

const NOT_RUNNING = 'the savoy command that served this page is not running';
/** The gateway keeps each time limit itself, so this is for one that has stopped answering. */
const ANSWER_GRACE_MS = 1900;

/**
 * The gateway of `savoy serve`. A run's connections last as long as one request that is held open, so they also end,
 * and let go of their locks, when the tab is killed.
 */
export class HttpGateway implements Gateway<Promise<Uint8Array>> {
  readonly #address: GatewayAddress;
  readonly #run = crypto.randomUUID();
  readonly #closing = new AbortController();
  #opening: Promise<unknown> | undefined;

  constructor(address: GatewayAddress) {
    this.#address = address;
  }

  async ask(request: Packet, limitMs: number): Promise<Uint8Array> {
    await this.#open();
    const signal = AbortSignal.timeout(limitMs + ANSWER_GRACE_MS);
    const response = await this.#fetch(this.#url(limitMs), { method: 'POST', body: request.whole, signal });
    return new Uint8Array(await response.arrayBuffer());
  }

  /** For a Worker that renders, and so cannot go back to its event loop for an answer. */
  async blocking(): Promise<Gateway<Uint8Array>> {
    // An instrument that uses only SQLite does not care.
    const failure = await this.#open().then(
      () => undefined,
      (error: Error) => error,
    );
    const ask = (request: Packet, limitMs: number): Uint8Array => {
      if (failure) throw failure;
      const call = new XMLHttpRequest();
      call.open('POST', this.#url(limitMs), false);
      Object.assign(call, { responseType: 'arraybuffer', timeout: limitMs + ANSWER_GRACE_MS });
      for (const [name, value] of Object.entries(this.#address.headers)) call.setRequestHeader(name, value);
      try {
        call.send(request.whole);
      } catch (cause) {
        throw new Error(NOT_RUNNING, { cause });
      }
      const bytes = new Uint8Array(call.response as ArrayBuffer);
      if (call.status !== 200) throw new Error(new TextDecoder().decode(bytes));
      return bytes;
    };
    return { ask, close: () => this.close() };
  }

  close(): void {
    this.#closing.abort();
  }

  #url(limitMs = 0): string {
    return `${this.#address.url}?run=${this.#run}&limit=${limitMs}`;
  }

  /** The response is kept, since a browser may hang up on one that nothing refers to. */
  #open(): Promise<unknown> {
    return (this.#opening ??= this.#fetch(this.#url(), { signal: this.#closing.signal }).catch((error: unknown) => {
      this.#opening = undefined;
      throw error;
    }));
  }

  async #fetch(url: string, init: RequestInit): Promise<Response> {
    const response = await fetch(url, { ...init, headers: this.#address.headers }).catch((cause: unknown) => {
      throw new Error(NOT_RUNNING, { cause });
    });
    if (!response.ok) throw new Error(await response.text());
    return response;
  }
}
