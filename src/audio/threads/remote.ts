/** Calls to an object in another thread, which answers them one at a time and in order. */

import { messageOf } from '../../format/diagnostic.ts';
import { Emitter } from '../../format/emitter.ts';

export interface Port {
  postMessage(message: unknown, transfer: Transferable[]): void;
  onmessage: ((event: MessageEvent) => unknown) | null;
}

/** An `id` of 0 asks for no reply. */
type Request = { id: number; method: string; args: unknown[] };
type Reply<Notice> = { id: number; value?: unknown; error?: string } | { notice: Notice };
type Methods<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };

export class Remote<Api extends Methods<Api>, Notice = never> {
  /** What the other thread says without being asked. */
  readonly notices = new Emitter<Notice>();
  readonly #port: Port;
  readonly #waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  #lastId = 0;
  #closed: Error | undefined;

  constructor(port: Port) {
    this.#port = port;
    port.onmessage = ({ data }: MessageEvent<Reply<Notice>>) => {
      if ('notice' in data) return this.notices.emit(data.notice);
      const call = this.#waiting.get(data.id);
      this.#waiting.delete(data.id);
      if (data.error === undefined) call?.resolve(data.value);
      else call?.reject(new Error(data.error));
    };
  }

  get busy(): boolean {
    return this.#waiting.size > 0;
  }

  call<Name extends keyof Api & string>(
    method: Name,
    args: Parameters<Api[Name]>,
    transfer: Transferable[] = [],
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw this.#closed;
      this.#port.postMessage({ id: ++this.#lastId, method, args } satisfies Request, transfer);
      this.#waiting.set(this.#lastId, { resolve, reject });
    });
  }

  tell<Name extends keyof Api & string>(
    method: Name,
    args: Parameters<Api[Name]>,
    transfer: Transferable[] = [],
  ): void {
    if (!this.#closed) this.#port.postMessage({ id: 0, method, args } satisfies Request, transfer);
  }

  /** Rejects every call, now and later, with this reason. */
  close(reason: Error): void {
    this.#closed ??= reason;
    this.#port.onmessage = null;
    for (const call of this.#waiting.values()) call.reject(reason);
    this.#waiting.clear();
  }
}

export function notify<Notice>(port: Port, notice: Notice, transfer: Transferable[] = []): void {
  port.postMessage({ notice } satisfies Reply<Notice>, transfer);
}

/** Answers a {@link Remote}. `transferOf` names the buffers in a reply that are given away rather than copied. */
export function serve<Api extends Methods<Api>>(
  port: Port,
  api: Api,
  transferOf: (value: unknown) => Transferable[] = () => [],
): void {
  const queue: Request[] = [];
  let busy = false;
  async function drain(): Promise<void> {
    busy = true;
    for (let request = queue.shift(); request; request = queue.shift()) {
      const { id, method, args } = request;
      try {
        const answer = api[method as keyof Api](...(args as never[]));
        const value: unknown = answer instanceof Promise ? await answer : answer;
        if (id !== 0) port.postMessage({ id, value } satisfies Reply<never>, transferOf(value));
      } catch (error) {
        port.postMessage({ id, error: messageOf(error) } satisfies Reply<never>, []);
      }
    }
    busy = false;
  }
  // A message that could not be read comes with no data in some browsers, and not at all in others.
  port.onmessage = ({ data }: MessageEvent<Request | null>) => {
    if (data) queue.push(data);
    if (!busy) void drain();
  };
}

/** The page and the audio thread both know the live engine's processor by this name. */
export const PROCESSOR_NAME = 'savoy-engine';
