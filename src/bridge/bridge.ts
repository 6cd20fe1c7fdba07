import type { EngineEvent, EngineLink } from '../engine/protocol.ts';
import { messageOf } from '../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import type { Widget } from '../format/model.ts';
import type { Origin, InstrumentState, StoreEvent } from '../state/instrument-state.ts';
import { withValues } from '../state/widget-set.ts';
import { createCabbage, type CabbageApi } from './api.ts';
import { EngineSync } from './engine-sync.ts';
import type { FileDialogOptions, HostMessage, HostMessageCallback, TableData } from './messages.ts';
import { readRequest, type Request } from './requests.ts';
import { overview, Tables, type TableSources } from './tables.ts';

export const FORM_SIZE_LIMITS = { min: 16, max: 8192 };

/** What the bridge needs from the page around it. */
export interface HostServices extends Pick<TableSources, 'readSound'> {
  /** Resolves to a path that Csound can read, or undefined when nothing was chosen. */
  chooseFile(channel: string, options: Required<FileDialogOptions>): Promise<string | undefined>;
  open(url: string, file: string): void;
  warn(message: string): void;
}

/** One interface's end of the bridge. */
export interface Connection {
  readonly cabbage: CabbageApi;
  /** Takes a message as Cabbage's own script builds it. */
  post(message: unknown): void;
  close(): void;
}

interface Peer {
  /** Built-in widgets never answer a message, so they are shown their own changes, as the store fitted them. */
  builtIn: boolean;
  messages: Emitter<HostMessage>;
}

/** The only door between interfaces and the parameter store, and through it the engine. */
export class Bridge {
  readonly #store: InstrumentState;
  readonly #services: HostServices;
  readonly #sync: EngineSync;
  readonly #tables: Tables;
  readonly #peers = new Set<Peer>();
  readonly #subscriptions: Unsubscribe[];
  /** Channels whose change is being announced. Answering an announcement would start a loop. */
  readonly #announcing = new Set<string>();
  #running = false;

  constructor(store: InstrumentState, engine: EngineLink, services: HostServices) {
    this.#store = store;
    this.#services = services;
    this.#sync = new EngineSync(store, engine);
    this.#tables = new Tables(
      {
        readTable: (table) => this.#running && this.#sync.send({ type: 'readTable', table }),
        writeTable: (table, offset, samples) => this.#sync.send({ type: 'writeTable', table, offset, samples }),
        readSound: (name) => services.readSound(name),
      },
      (id) => this.#announceTable(id),
    );
    this.#subscriptions = [
      store.events.subscribe((event) => this.#fromStore(event)),
      engine.subscribe((event) => this.#fromEngine(event)),
    ];
    this.#tables.declare(this.#widgets(), false, true);
  }

  connect(callback: HostMessageCallback, { builtIn = false } = {}): Connection {
    const peer: Peer = { builtIn, messages: new Emitter() };
    const listen = (listener: HostMessageCallback): Unsubscribe =>
      peer.messages.subscribe((message) => this.#guarded('A message listener failed', () => listener(message)));
    const post = (message: unknown): void =>
      this.#guarded('A message from the interface was ignored', () => {
        const request = this.#peers.has(peer) ? readRequest(message) : undefined;
        if (request) this.#handle(request, peer);
      });
    const cabbage = createCabbage(post, listen);
    listen((message) => {
      if (message.command !== 'midiFromHost') return;
      cabbage.MidiMessageFromHost(message.statusByte, message.dataByte1, message.dataByte2);
    });
    listen(callback);
    this.#peers.add(peer);
    return { cabbage, post, close: () => this.#peers.delete(peer) };
  }

  /** Tells the bridge that a run has begun or ended. Tables are read as one begins. */
  setRunning(running: boolean): void {
    // A run's notes end with it. Those played before a first start are still to sound.
    if (this.#running || !running) this.#announceNotesOff();
    this.#running = running;
    if (running) this.#tables.declare(this.#widgets(), true, true);
  }

  /** Tells the bridge that a project file changed, so that a picture of it is drawn again. */
  fileChanged(path: string): void {
    this.#tables.fileChanged(path);
  }

  /** What a genTable is showing. */
  tablesOf(id: string): readonly (TableData | undefined)[] {
    return this.#tables.picture(id)?.tables ?? [];
  }

  /** Plays a MIDI message and shows it to the interfaces. */
  sendMidi(status: number, data1: number, data2: number, origin?: Origin): void {
    this.#sync.send({ type: 'midi', status, data1, data2 });
    const message: HostMessage = { command: 'midiFromHost', statusByte: status, dataByte1: data1, dataByte2: data2 };
    this.#send(message, (peer) => peer.builtIn || peer !== origin);
  }

  /** Ends every note that MIDI started. Interfaces hear "all notes off". */
  panic(): void {
    this.#sync.send({ type: 'panic' });
    this.#announceNotesOff();
  }

  dispose(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe();
    this.#sync.dispose();
    this.#peers.clear();
  }

  #announceNotesOff(): void {
    this.#send({ command: 'midiFromHost', statusByte: 0xb0, dataByte1: 123, dataByte2: 0 });
  }

  #handle(request: Request, peer: Peer): void {
    const store = this.#store;
    switch (request.type) {
      case 'control':
        if (this.#announcing.has(request.channel)) return;
        return store.setControl(request.channel, request.value, { gesture: request.gesture, origin: peer });
      case 'channel':
        if (this.#announcing.has(request.channel)) return;
        return store.write(request.channel, request.value, { origin: peer });
      case 'midi':
        return this.sendMidi(request.status, request.data1, request.data2, peer);
      case 'ready':
        for (const widget of this.#widgets()) this.#load(widget, peer);
        return;
      case 'file':
        void this.#services.chooseFile(request.channel, request.options).then(
          (path) => path !== undefined && store.setControl(request.channel, path, { retrigger: true }),
          (error: unknown) => this.#services.warn(messageOf(error)),
        );
        return;
      case 'open':
        return this.#services.open(request.url, request.file);
      case 'resize':
        return this.#resize(request.width, request.height, peer);
      case 'table':
        return this.#tables.write(request.table, request.offset, request.samples);
      case 'patch':
        return store.patch(request.name, request.patch, peer);
    }
  }

  #resize(width: number, height: number, peer: Peer): void {
    const form = this.#widgets().find(({ type }) => type === 'form');
    const fits = [width, height].every((side) => side >= FORM_SIZE_LIMITS.min && side <= FORM_SIZE_LIMITS.max);
    if (form && fits) this.#store.patch(form.id, { size: { width: Math.round(width), height: Math.round(height) } });
    const size = (form?.size ?? { width: 0, height: 0 }) as { width: number; height: number };
    peer.messages.emit({ command: 'resizeResponse', accepted: form !== undefined && fits, ...size });
  }

  #fromStore(event: StoreEvent): void {
    const others = (peer: Peer): boolean => peer !== event.origin;
    if (event.type === 'value') this.#announceValue(event);
    else if (event.type === 'patch') {
      const { widget, patch } = event;
      this.#send({ command: 'propsUpdate', id: widget.id, props: widget, patch }, (peer) => peer.builtIn);
      this.#sendWidget(widget, others);
      this.#tables.patched(widget, patch);
    } else if (event.type === 'widgets') {
      for (const widget of this.#widgets()) this.#sendWidget(widget, others);
      this.#tables.declare(this.#widgets(), this.#running, false);
    } else if ([...this.#peers].some((peer) => !peer.builtIn)) {
      const widgets = this.#widgets().map((widget) => ({ id: widget.id, widgetJson: this.#json(widget) }));
      this.#send({ command: 'batchWidgetUpdate', widgets }, (peer) => !peer.builtIn);
    }
  }

  #announceValue({ channel, value, gesture, changed, origin }: Extract<StoreEvent, { type: 'value' }>): void {
    // A script hears only of news, so even one that answers later from its sandbox cannot keep a loop going.
    const news = changed || gesture === 'begin' || gesture === 'end';
    const hears = (peer: Peer): boolean => peer.builtIn || (news && peer !== origin);
    this.#announcing.add(channel);
    if (origin === 'engine') {
      this.#send({ command: 'widgetUpdate', id: channel, value }, (peer) => peer.builtIn || changed);
      this.#send({ command: 'updateWidget', id: channel, value }, (peer) => changed && !peer.builtIn);
    } else if (this.#store.widgets.boundTo(channel).length === 0) {
      this.#send({ command: 'channelDataUpdate', channel, value }, hears);
    } else {
      const paramIdx = this.#store.parameterIndex(channel);
      this.#send({ command: 'parameterChange', channel, value, gesture, paramIdx }, hears);
    }
    this.#announcing.delete(channel);
  }

  #fromEngine(event: EngineEvent): void {
    if (event.type === 'console') for (const text of event.lines) this.#send({ command: 'csoundOutputUpdate', text });
    else if (event.type === 'tableSlice') this.#tables.receive(event.slice);
    else if (event.type === 'signal') this.#send({ command: 'signalUpdate', frame: event.frame }, (p) => p.builtIn);
    // An instrument's own messages have whatever shape it gave them, so only its own scripts get them.
    else if (event.type === 'message') this.#send(event.message as unknown as HostMessage, (peer) => !peer.builtIn);
  }

  #announceTable(id: string): void {
    const widget = this.#store.widgets.node(id)?.props;
    const { tables = [], problem } = this.#tables.picture(id) ?? {};
    this.#send({ command: 'tableUpdate', id, tables, problem }, (peer) => peer.builtIn);
    if (widget && tables[0]?.loaded === tables[0]?.samples.length) this.#sendWidget(widget, () => true);
  }

  #load(widget: Widget, to: Peer): void {
    const picture = this.#tables.picture(widget.id);
    if (!to.builtIn) this.#sendWidget(widget, (peer) => peer === to);
    else if (picture) {
      to.messages.emit({ command: 'tableUpdate', id: widget.id, tables: picture.tables, problem: picture.problem });
    }
  }

  /** The JSON is made only if a script reads it. */
  #sendWidget(widget: Widget, hears: (peer: Peer) => boolean): void {
    let made: string | undefined;
    const json = (): string => (made ??= this.#json(widget));
    for (const command of ['widgetUpdate', 'updateWidget'] as const) {
      const message = {
        command,
        id: widget.id,
        get widgetJson(): string {
          return json();
        },
      };
      this.#send(message, (peer) => !peer.builtIn && hears(peer));
    }
  }

  #json(widget: Widget): string {
    const table = this.tablesOf(widget.id)[0];
    const drawn = table && { samples: overview(table, widget.bounds.width), totalSamples: table.samples.length };
    return JSON.stringify({ ...withValues(widget, (channel) => this.#store.value(channel)), ...drawn });
  }

  #widgets(): Widget[] {
    return this.#store.widgets.nodes.map(({ props }) => props);
  }

  #send(message: HostMessage, hears: (peer: Peer) => boolean = () => true): void {
    for (const peer of this.#peers) if (hears(peer)) peer.messages.emit(message);
  }

  /** One script's mistake must not cut off the other interfaces. */
  #guarded(what: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#services.warn(`${what}: ${messageOf(error)}`);
    }
  }
}
