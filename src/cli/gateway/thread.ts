/** The thread in which a check or a render talks to servers, while the engine's own thread waits. */

import { workerData, type MessagePort } from 'node:worker_threads';
import { Packet } from '../../database/packet.ts';
import type { AllowedHost } from './hosts.ts';
import { RunGateway } from './run-gateway.ts';

export interface ThreadData {
  allowed: readonly AllowedHost[];
  port: MessagePort;
  /** Counts the replies, for the other thread to wait on. */
  replies: Int32Array;
}

const { allowed, port, replies } = workerData as ThreadData;
const gateway = new RunGateway(allowed);

port.on('close', () => gateway.close());
port.on('message', ([request, limitMs]: [Uint8Array, number]) => {
  void gateway.ask(new Packet().load(request), limitMs).then((reply) => {
    port.postMessage(reply, [reply.buffer as ArrayBuffer]);
    Atomics.add(replies, 0, 1);
    Atomics.notify(replies, 0);
  });
});
