import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Gateway } from '../../database/gateway/gateway.ts';
import type { Packet } from '../../database/packet.ts';
import { built } from '../installed.ts';
import type { AllowedHost } from './hosts.ts';
import type { ThreadData } from './thread.ts';

/** The other thread keeps each time limit itself, so this is for its starting, and for its having failed. */
const ANSWER_GRACE_MS = 8000;

/** A gateway that makes its caller wait, as a render needs. Its thread starts with the first connection. */
export class ThreadGateway implements Gateway<Uint8Array> {
  readonly #allowed: readonly AllowedHost[];
  readonly #script: string;
  #thread: { port: MessagePort; replies: Int32Array } | undefined;

  constructor(allowed: readonly AllowedHost[], script = built('cli', 'savoy.js')) {
    this.#allowed = allowed;
    this.#script = script;
  }

  ask(request: Packet, limitMs: number): Uint8Array {
    const { port, replies } = (this.#thread ??= this.#start());
    const before = Atomics.load(replies, 0);
    port.postMessage([request.whole.slice(), limitMs]);
    Atomics.wait(replies, 0, before, limitMs + ANSWER_GRACE_MS);
    if (Atomics.load(replies, 0) !== before) return receiveMessageOnPort(port)!.message as Uint8Array;
    this.close();
    throw new Error('the database driver has stopped answering');
  }

  close(): void {
    this.#thread?.port.close();
    this.#thread = undefined;
  }

  #start(): { port: MessagePort; replies: Int32Array } {
    const { port1, port2: port } = new MessageChannel();
    const replies = new Int32Array(new SharedArrayBuffer(4));
    const workerData: ThreadData = { allowed: this.#allowed, port, replies };
    // A failure of the thread shows as a missing answer.
    new Worker(this.#script, { argv: ['gateway-thread'], workerData, transferList: [port] })
      .on('error', () => undefined)
      .unref();
    return { port: port1, replies };
  }
}
