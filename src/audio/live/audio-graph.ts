import { DatabaseHost } from '../databases/database-host.ts';
import { PROCESSOR_NAME, Remote, type Port } from '../threads/remote.ts';
import { CsoundSupply, FileMirror, type EngineUrls } from '../threads/thread-link.ts';
import { newAudioContext } from '../devices/audio-session.ts';
import { addWorklet, createProcessor, type ProcessorNode } from '../threads/worklets.ts';
import type { LiveApi, LiveNotice } from './live-api.ts';

/** Web Audio's own limit. */
const MAX_DEVICE_CHANNELS = 32;

/** The event that a context gets when its thread has stalled, and the engine has left it for another. */
export const ABANDONED = 'savoy-abandoned';
/** Collecting a context would close it. */
const abandoned = new Set<AudioContext>();

export interface WorkletLink {
  remote: Remote<LiveApi, LiveNotice>;
  mirror: FileMirror;
  supply: CsoundSupply;
}

/** A plug-in's own processor. Its host does the connecting, and alone decides when it is heard. */
export interface PlugInThread {
  /** Where the processor's `LiveHost` answers. */
  port: Port;
  /** Once this is aborted, nothing waits for the processor. */
  closed: AbortSignal;
  /** Adds SQLite to that thread. */
  loadDatabases: () => Promise<void>;
}

export interface GraphOptions {
  urls: EngineUrls;
  /** Someone else's context, as in a mixer. They connect `output`, and close the context. */
  context?: AudioContext;
  /** For a context of its own; by default the device's. */
  sampleRate?: number;
  /** Takes the place of the engine's own node, in `context`. */
  plugIn?: PlugInThread;
}

/** The nodes of one engine. One worklet node serves every run, so that running again leaks none. */
export class AudioGraph {
  readonly context: AudioContext;
  readonly input: GainNode;
  readonly output: GainNode;
  readonly speakers: GainNode;
  readonly databases: DatabaseHost;
  readonly ownsContext: boolean;
  /** Set once the worklet is there. */
  link: WorkletLink | undefined;
  readonly #urls: EngineUrls;
  /** It goes round `speakers`, so that no recording or mixer gets it. */
  readonly #click: GainNode;
  readonly #plugIn: PlugInThread | undefined;
  #node: ProcessorNode | undefined;
  #remote: WorkletLink['remote'] | undefined;
  #loading: Promise<WorkletLink> | undefined;
  #diverted = false;
  #closed = false;

  constructor({ urls, context, sampleRate, plugIn }: GraphOptions) {
    this.#plugIn = plugIn;
    plugIn?.closed.addEventListener('abort', () => this.#takeApart(plugIn.closed.reason as Error));
    this.#urls = urls;
    this.ownsContext = !context;
    this.context = context ?? newAudioContext({ latencyHint: 'interactive', sampleRate });
    this.input = new GainNode(this.context);
    const discrete = { channelCountMode: 'explicit', channelInterpretation: 'discrete' } as const;
    this.output = new GainNode(this.context, discrete);
    this.speakers = new GainNode(this.context, discrete);
    this.output.connect(this.speakers);
    this.databases = new DatabaseHost(this.context, plugIn?.loadDatabases);
    this.#click = new GainNode(this.context);
    for (const node of this.ownsContext ? [this.speakers, this.#click] : []) node.connect(this.context.destination);
  }

  /** The gaps that the browser itself has counted, where it does. */
  get underruns(): number {
    return (this.context as { playbackStats?: { underrunEvents: number } }).playbackStats?.underrunEvents ?? 0;
  }

  /** After a failure the next call tries again. */
  load(onNotice: (notice: LiveNotice) => void, onCrash: () => void): Promise<WorkletLink> {
    return (this.#loading ??= this.#load(onNotice, onCrash).catch((error: unknown) => {
      this.#loading = undefined;
      throw error;
    }));
  }

  /** Opens as many of the device's channels as an instrument has, and two at least. */
  useChannels(outputs: number): void {
    const count = Math.max(2, Math.min(outputs, this.#deviceChannels));
    const { destination } = this.context;
    this.output.channelCount = this.speakers.channelCount = count;
    if (this.ownsContext && destination.channelCount !== count && count <= destination.maxChannelCount) {
      destination.channelCount = count;
    }
  }

  /** Whether no other sound depends on its audio thread. */
  get isAlone(): boolean {
    return this.ownsContext && !this.#diverted;
  }

  /** Whether `output` is kept from `speakers`. */
  get diverted(): boolean {
    return this.#diverted;
  }

  set diverted(diverted: boolean) {
    if (diverted === this.#diverted) return;
    this.#diverted = diverted;
    if (diverted) this.output.disconnect(this.speakers);
    else this.output.connect(this.speakers);
  }

  /** Lets go of the worklet node. The next load makes another. */
  dropNode(reason: Error): void {
    this.#remote?.tell('dispose', []);
    this.#remote?.close(reason);
    if (this.#node) this.input.disconnect(this.#node);
    this.#node?.disconnect();
    this.link = this.#remote = this.#node = this.#loading = undefined;
  }

  close(reason: Error): void {
    this.#takeApart(reason);
    this.#closeContext();
  }

  /**
   * For a thread that has stalled. Chromium's `close` and `suspend` hold the page until the audio thread has finished
   * its block, so the context stays open, with nothing connected, unless the thread answers again.
   */
  abandon(reason: Error): void {
    const { context } = this;
    const port = this.#node?.port;
    this.#takeApart(reason);
    this.speakers.disconnect();
    abandoned.add(context);
    const answer = port && new Remote<LiveApi>(port).call('dispose', []);
    void answer?.then(() => abandoned.delete(context) && this.#closeContext());
    context.dispatchEvent(new Event(ABANDONED));
  }

  #takeApart(reason: Error): void {
    this.#closed = true;
    this.dropNode(reason);
    this.output.disconnect();
    this.#click.disconnect();
    void this.databases.dispose();
  }

  #closeContext(): void {
    if (this.ownsContext && this.context.state !== 'closed') void this.context.close();
  }

  get #deviceChannels(): number {
    const { maxChannelCount } = this.context.destination;
    return this.ownsContext ? Math.max(2, Math.min(maxChannelCount, MAX_DEVICE_CHANNELS)) : 2;
  }

  async #load(onNotice: (notice: LiveNotice) => void, onCrash: () => void): Promise<WorkletLink> {
    if (!this.#remote && this.#plugIn) {
      this.#plugIn.closed.throwIfAborted();
      this.#remote = new Remote(this.#plugIn.port);
      this.#remote.notices.subscribe(onNotice);
    } else if (!this.#remote) {
      await addWorklet(this.context, this.#urls.worklet);
      if (this.#closed) throw new Error('the player was closed');
      const outputs = { numberOfOutputs: 2, outputChannelCount: [this.#deviceChannels, 2] };
      const node = createProcessor(this.context, PROCESSOR_NAME, outputs);
      node.onprocessorerror = onCrash;
      this.input.connect(node).connect(this.output);
      if (node.numberOfOutputs > 1) node.connect(this.#click, 1);
      this.#node = node;
      this.#remote = new Remote(node.port);
      this.#remote.notices.subscribe(onNotice);
    }
    const remote = this.#remote;
    return (this.link = { remote, mirror: new FileMirror(remote), supply: new CsoundSupply(remote, this.#urls.wasm) });
  }
}
