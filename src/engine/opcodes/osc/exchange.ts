/** One run's OSC traffic: what it sends, the ports that it listens on, and who is to hear each message. */

import type { Call } from '../../opcode-api/call.ts';
import type { FamilyHooks, Run } from '../../opcode-api/family.ts';
import type { EngineCommand } from '../../protocol.ts';
import { BatchReader, MAX_PACKET_BYTES, MAX_WAITING_BYTES, PacketQueue, type Destination } from './batch.ts';
import { endpointText, hostName, isLoopback, isPort, LOOPBACK, type OscEndpoint } from './endpoints.ts';
import { MessageReader, PacketWriter } from './packet.ts';
import { isPattern, matchesPattern } from './pattern.ts';

/** Matching is slow, and no real address is this long. */
const MAX_PATTERN_LENGTH = 256;
const NO_ENDPOINTS: readonly OscEndpoint[] = [];
/** With some ports allowed, this many others are named. */
const MAX_REFUSALS = 8;
const FLOODED = `More than ${MAX_WAITING_BYTES / 2 ** 20} MB of OSC messages were waiting, so the oldest were dropped`;

/** One call of an opcode that receives. */
export interface Listener {
  port: number;
  /** Undefined for `OSCraw`, which takes every packet whole. */
  address: string | undefined;
  /** The tags that it expects. */
  tags: string;
  queue: PacketQueue;
  /** The last pattern that was tried on its address, and the verdict. */
  pattern?: string;
  matches?: boolean;
}

/** Numbers of one type stand in for those of another, and symbols for strings, as they do on the desktop. */
function accepts(tags: string, message: MessageReader): boolean {
  if (tags.length !== message.argumentCount) return false;
  for (let i = 0; i < tags.length; i++) {
    const wanted = tags[i]!;
    const given = message.typeAt(i);
    const isAlike = 'ifhd'.includes(wanted) ? 'ifhd'.includes(given) : wanted === 's' && given === 'S';
    if (given !== wanted && !isAlike) return false;
  }
  return true;
}

export class Exchange implements FamilyHooks {
  /** The ports that are listened on. A handle is an index into this. */
  readonly ports: number[] = [];
  readonly #run: Run;
  /** In the order in which they started. */
  readonly #listeners: Listener[] = [];
  /** For this run's own listeners, who hear it after the k-cycle so that an answer to a message cannot loop within one. */
  readonly #own = new PacketQueue();
  readonly #outgoing = new PacketQueue();
  readonly #batch = new BatchReader();
  readonly #message = new MessageReader();
  readonly #warned = new Set<string>();
  #refusals = 0;
  #announced = 0;
  #writer: PacketWriter | undefined;
  #scratch = 0;

  constructor(run: Run) {
    this.#run = run;
  }

  get #allowed(): readonly OscEndpoint[] {
    return this.#run.spec.osc ?? NO_ENDPOINTS;
  }

  /** The messages that `OSClisten` has yet to read. */
  get waiting(): number {
    const listeners = this.#listeners;
    let count = 0;
    for (let i = 0; i < listeners.length; i++)
      if (listeners[i]!.address !== undefined) count += listeners[i]!.queue.count;
    return count;
  }

  /** An empty packet, to be filled and then sent with {@link send}. */
  newPacket(): PacketWriter {
    const writer = (this.#writer ??= new PacketWriter());
    writer.size = 0;
    return writer;
  }

  /** Works out who will hear what is sent to a host, and warns if the network will not. */
  destinationOf(written: string, port: number, call: Call): Destination {
    const host = hostName(written);
    if (!isPort(port)) {
      this.warn('OSC is not sent to a port that is not from 1 to 65535', call);
      return { port: 0, local: false, endpoint: 0 };
    }
    const endpoint = 1 + this.#allowed.findIndex((each) => hostName(each.host) === host && each.port === port);
    const local = isLoopback(host);
    const fate = local ? 'reaches only the instruments in Savoy' : 'is not sent';
    if (endpoint === 0) this.#refuse(`OSC to ${host}:${port} ${fate}`, { host, port }, call);
    return { port, local, endpoint };
  }

  send({ bytes, size }: PacketWriter, destination: Destination): void {
    if (destination.local && this.ports.includes(destination.port)) this.#queue(this.#own, bytes, 0, size, destination);
    if (destination.local || destination.endpoint > 0) this.#queue(this.#outgoing, bytes, 0, size, destination);
  }

  /** Listens on a port until the run ends, and returns its handle. */
  open(port: number, call: Call): number {
    if (!isPort(port)) throw new Error(`the port must be from 1 to 65535, not ${port}`);
    if (this.ports.includes(port)) return this.ports.indexOf(port);
    if (!this.#allowed.some((each) => each.port === port))
      this.#refuse(`OSC port ${port} hears only the instruments in Savoy`, { host: LOOPBACK, port }, call);
    return this.ports.push(port) - 1;
  }

  addListener(port: number, address: string | undefined, tags = ''): Listener {
    const listener = { port, address, tags, queue: new PacketQueue(), pattern: undefined, matches: false };
    this.#listeners.push(listener);
    return listener;
  }

  removeListener(listener: Listener): void {
    this.#listeners.splice(this.#listeners.indexOf(listener), 1);
  }

  /** A part of a packet as text. It passes through Csound's memory, where a text that was seen before costs nothing. */
  text(bytes: Uint8Array, from: number, to: number): string {
    const { csound } = this.#run;
    const scratch = (this.#scratch ||= csound.allocate(MAX_PACKET_BYTES + 64));
    const { u8 } = csound.heap;
    for (let at = from; at < to; at++) u8[scratch + at - from] = bytes[at]!;
    u8[scratch + to - from] = 0;
    return csound.heap.text(scratch);
  }

  /** Once a run, wherever it happens. */
  warn(message: string, call?: Call): void {
    if (this.#warned.has(message)) return;
    this.#warned.add(message);
    this.#run.report('warning', message, call);
  }

  command(command: EngineCommand): void {
    if (command.type !== 'osc') return;
    for (const batch = this.#batch.open(command.batch); batch.next();) if (batch.local) this.#deliver(batch);
  }

  afterCycle(): void {
    while (this.#own.shift(this.#batch)) this.#deliver(this.#batch);
  }

  flush(): void {
    if (this.#announced < this.ports.length) this.#run.emit({ type: 'oscPorts', ports: [...this.ports] });
    this.#announced = this.ports.length;
    if (this.#outgoing.count > 0) this.#run.emit({ type: 'osc', batch: this.#outgoing.take() });
  }

  close(): void {
    if (this.#announced > 0) this.#run.emit({ type: 'oscPorts', ports: [] });
  }

  #refuse(fate: string, endpoint: OscEndpoint, call: Call): void {
    const message = `${fate}. To use the network, start savoy with --allow-osc ${endpointText(endpoint)}`;
    if (this.#warned.has(message) || this.#refusals === (this.#allowed.length === 0 ? 1 : MAX_REFUSALS)) return;
    this.#refusals++;
    this.warn(message, call);
  }

  #queue(queue: PacketQueue, bytes: Uint8Array, from: number, to: number, destination: Destination): void {
    if (!queue.push(bytes, from, to, destination)) this.warn(FLOODED);
  }

  #deliver(packet: BatchReader): void {
    const { bytes, from, to, port } = packet;
    if (!this.ports.includes(port)) return;
    const listeners = this.#listeners;
    for (let i = 0; i < listeners.length; i++) {
      const listener = listeners[i]!;
      if (listener.port === port && listener.address === undefined)
        this.#queue(listener.queue, bytes, from, to, packet);
    }
    this.#message.each(bytes, from, to, this.#dispatch);
  }

  /** As on the desktop, one listener at an address gets a message: the newest of those that ask for the same types. */
  readonly #dispatch = (message: MessageReader): void => {
    const { bytes, from, to } = message;
    const listeners = this.#listeners;
    const address = this.text(bytes, from, message.addressEnd);
    const isWild = address.length <= MAX_PATTERN_LENGTH && isPattern(address);
    for (let i = 0; i < listeners.length; i++) {
      const listener = listeners[i]!;
      if (listener.port !== this.#batch.port || listener.address === undefined) continue;
      if (isWild && listener.pattern !== address) {
        listener.pattern = address;
        listener.matches = matchesPattern(address, listener.address);
      }
      const isMeant = listener.address === address || (isWild && listener.matches);
      if (!isMeant || !accepts(listener.tags, message)) continue;
      const newest = this.#newestLike(listener);
      if (!isWild) return this.#queue(newest.queue, bytes, from, to, this.#batch);
      if (newest === listener) this.#queue(newest.queue, bytes, from, to, this.#batch);
    }
  };

  #newestLike({ port, address, tags }: Listener): Listener {
    for (let i = this.#listeners.length - 1; ; i--) {
      const other = this.#listeners[i]!;
      if (other.port === port && other.address === address && other.tags === tags) return other;
    }
  }
}
