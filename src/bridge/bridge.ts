import type { EngineEvent, EngineLink } from '../engine/protocol.ts';
import { messageOf } from '../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import { equal } from '../format/json/json.ts';
import type { Widget } from '../format/model.ts';
import type { Origin, StateEvent } from '../state/changes.ts';
import type { InstrumentState } from '../state/instrument-state.ts';
import { isFileChoice, withValues } from '../state/widget-set.ts';
import { createCabbage, type CabbageApi } from './api.ts';
import type { EngineSync } from './engine-sync.ts';
import type { FileDialogOptions, HostMessage, HostMessageCallback, TableData } from './messages.ts';
import { changedChannels, readRequest, type Request } from './requests.ts';
import type { SoundFiles } from './sound-files.ts';
import { overview, TablePictures, type TableSources } from './table-pictures.ts';
import { FORM_SIZE_LIMITS } from '../format/widgets/panels.ts';

/** What the bridge needs from the page around it. */
export interface HostServices extends Pick<TableSources, 'readSound' | 'previewSound'> {
  /** Resolves to a path that Csound can read, or undefined when nothing was chosen. */
  chooseFile(channel: string, options: Required<FileDialogOptions>): Promise<string | undefined>;
  open(url: string, file: string): void;
  warn(message: string): void;
  /** Without these, a genTable knows nothing of the file that it shows. */
  soundFiles?: SoundFiles;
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
  /** The channel whose change it is being told of. Its answer to that is the same change, and is not sent back. */
  hearing?: string;
}

function midiMessage(statusByte: number, dataByte1: number, dataByte2: number): HostMessage {
  return { command: 'midiFromHost', statusByte, dataByte1, dataByte2 };
}

/** The only door between interfaces and the instrument's state, and through it the engine. */
export class Bridge {
  readonly #store: InstrumentState;
  readonly #services: HostServices;
  readonly #sync: EngineSync;
  readonly #tables: TablePictures;
  readonly #midi = new Emitter<[message: HostMessage, at?: number]>();
  readonly #peers = new Set<Peer>();
  readonly #subscriptions: Unsubscribe[];
  #isDisposed = false;

  constructor(store: InstrumentState, sync: EngineSync, engine: Pick<EngineLink, 'subscribe'>, services: HostServices) {
    this.#store = store;
    this.#services = services;
    this.#sync = sync;
    this.#tables = new TablePictures(
      store,
      {
        readTable: (table) => sync.send({ type: 'readTable', table }),
        readSound: (name) => services.readSound(name),
        previewSound: services.previewSound,
        findSound: (name) => services.soundFiles?.find(name),
      },
      (id) => this.#announceTable(id),
    );
    this.#subscriptions = [
      store.events.subscribe((event) => this.#fromStore(event)),
      engine.subscribe((event) => this.#fromEngine(event)),
    ];
    this.#tables.declare(true);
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

  /** Tells the bridge that a run has begun, so that its tables are read and the last run's voices are no longer shown. */
  started(): void {
    this.#tables.declare(true);
    for (const { id, type } of this.#widgets())
      if (type === 'genTable') this.#send({ command: 'playheadUpdate', id, frames: [] }, (peer) => peer.builtIn);
  }

  /** Tells the bridge that nothing plays now, so that no picture waits for the engine. */
  stopped(): void {
    this.announceNotesOff();
    if (!this.#isDisposed) this.#tables.stopped();
  }

  /** Whether a change came from a script, which need not mean that anyone did anything. */
  isScript(origin: Origin): boolean {
    return this.#peers.has(origin as Peer) && !(origin as Peer).builtIn;
  }

  /** Tells the bridge that a project file changed, so that a picture of it is drawn again. */
  fileChanged(path: string): void {
    this.#tables.fileChanged(path);
  }

  /** What a genTable is showing. */
  tablesOf(id: string): readonly (TableData | undefined)[] {
    return this.#tables.picture(id)?.tables ?? [];
  }

  /** Plays a MIDI message, at once or at a time on the audio context's clock, and shows it to the interfaces. */
  sendMidi(status: number, data1: number, data2: number, origin: Origin = 'host', at?: number): void {
    this.#sync.perform({ type: 'midi', status, data1, data2, ...(at !== undefined && { at }) }, origin);
    this.showMidi(status, data1, data2, origin);
    this.#midi.emit([midiMessage(status, data1, data2), at]);
  }

  /** Shows the interfaces a MIDI message that has reached the engine by another way. */
  showMidi(status: number, data1: number, data2: number, origin: Origin = 'host'): void {
    this.#send(midiMessage(status, data1, data2), (peer) => peer.builtIn || peer !== origin);
  }

  /** Hears each MIDI message that is played through the bridge, with its time if it has one. */
  watchMidi(listener: (message: HostMessage, at?: number) => void): Unsubscribe {
    return this.#midi.subscribe((heard) => this.#guarded('A message listener failed', () => listener(...heard)));
  }

  /** Ends every note that MIDI started. Interfaces hear "all notes off". */
  panic(): void {
    this.#sync.perform({ type: 'panic' }, 'host');
    this.announceNotesOff();
  }

  /** The notes end with the sound. */
  announceNotesOff(): void {
    const message = midiMessage(0xb0, 123, 0);
    this.#send(message);
    this.#midi.emit([message]);
  }

  dispose(): void {
    this.#isDisposed = true;
    for (const unsubscribe of this.#subscriptions) unsubscribe();
    this.#peers.clear();
  }

  #handle(request: Request, peer: Peer): void {
    const store = this.#store;
    switch (request.type) {
      case 'control':
        if (peer.hearing === request.channel) return;
        return store.setControl(request.channel, request.value, { gesture: request.gesture, origin: peer });
      case 'channel':
        if (peer.hearing === request.channel) return;
        return store.write(request.channel, request.value, { origin: peer });
      case 'midi':
        return this.sendMidi(request.status, request.data1, request.data2, peer);
      case 'ready':
        for (const widget of this.#widgets()) this.#load(widget, peer);
        return;
      case 'file':
        void this.#services.chooseFile(request.channel, request.options).then(
          (path) => path !== undefined && store.setControl(request.channel, path, { retrigger: true, origin: this }),
          (error: unknown) => this.#services.warn(messageOf(error)),
        );
        return;
      case 'open':
        return this.#services.open(request.url, request.file);
      case 'resize':
        return this.#resize(request.width, request.height, peer);
      case 'table':
        return this.#draw(request, peer);
      case 'showTable':
        return this.#sync.perform({ type: 'readTable', table: request.table }, peer);
      case 'patch':
        return this.#patch(request, peer);
      case 'markers':
        // A script changes no project file.
        if (peer.builtIn) this.#services.soundFiles?.mark(request.path, request.regions);
    }
  }

  #patch({ name, patch, channels }: Extract<Request, { type: 'patch' }>, peer: Peer): void {
    const before = this.#store.widgets.find(name)?.channels ?? [];
    const after = changedChannels(before, channels);
    this.#store.patch(name, equal(after, before) ? patch : { ...patch, channels: after }, peer);
  }

  /** The state keeps the tables that a genTable can draw on. Any other is only written. */
  #draw({ table, offset, samples }: Extract<Request, { type: 'table' }>, peer: Peer): void {
    if (this.#store.tables.draw(table, offset, samples, peer)) return;
    this.#sync.perform({ type: 'writeTable', table, offset, samples: Float64Array.from(samples) }, peer);
    if (this.#widgets().some(({ id }) => this.tablesOf(id).some((each) => each?.table === table))) {
      this.#sync.send({ type: 'readTable', table });
    }
  }

  #resize(width: number, height: number, peer: Peer): void {
    const form = this.#widgets().find(({ type }) => type === 'form');
    const fits = [width, height].every((side) => side >= FORM_SIZE_LIMITS.min && side <= FORM_SIZE_LIMITS.max);
    if (form && fits) this.#store.patch(form.id, { size: { width: Math.round(width), height: Math.round(height) } });
    const size = (form?.size ?? { width: 0, height: 0 }) as { width: number; height: number };
    peer.messages.emit({ command: 'resizeResponse', accepted: form !== undefined && fits, ...size });
  }

  #fromStore(event: StateEvent): void {
    const others = (peer: Peer): boolean => peer !== event.origin;
    if (event.type === 'value') this.#announceValue(event);
    else if (event.type === 'patch') {
      const { widget, patch } = event;
      this.#send({ command: 'propsUpdate', id: widget.id, props: widget, patch }, (peer) => peer.builtIn);
      this.#sendWidget(widget, others);
      this.#tables.patched(widget, patch);
    } else if (event.type === 'widgets') {
      for (const widget of this.#widgets()) this.#sendWidget(widget, others);
      this.#tables.declare(false);
    } else if (event.type === 'table') {
      // A reading is shown as its slice arrives.
      if (event.origin !== 'engine' || !event.now || event.drawn) this.#tables.drawn(event.table);
    } else if (event.type === 'restored' && [...this.#peers].some((peer) => !peer.builtIn)) {
      const widgets = this.#widgets().map((widget) => ({ id: widget.id, widgetJson: this.#json(widget) }));
      this.#send({ command: 'batchWidgetUpdate', widgets }, (peer) => !peer.builtIn);
    }
  }

  #announceValue({ channel, value, before, gesture, origin }: Extract<StateEvent, { type: 'value' }>): void {
    const [bound] = this.#store.widgets.boundTo(channel);
    const changed = value !== before;
    // A script hears only of news, so even one that answers later from its sandbox cannot keep a loop going.
    const isNews = changed || (origin !== 'engine' && (gesture === 'begin' || gesture === 'end'));
    const message: HostMessage =
      origin === 'engine'
        ? { command: 'widgetUpdate', id: channel, value }
        : bound
          ? {
              command: 'parameterChange',
              channel,
              value,
              gesture,
              paramIdx: this.#store.widgets.parameterIndex(channel),
            }
          : { command: 'channelDataUpdate', channel, value };
    for (const peer of this.#peers) {
      // A genTable shows a cleared region again when Csound repeats it.
      if (peer.builtIn && (changed || origin !== 'engine' || bound?.widget.type === 'genTable'))
        peer.messages.emit(message);
      if (peer.builtIn || !isNews || peer === origin) continue;
      const { hearing } = peer;
      peer.hearing = channel;
      peer.messages.emit(message);
      if (origin === 'engine') peer.messages.emit({ command: 'updateWidget', id: channel, value });
      peer.hearing = hearing;
    }
    if (!isFileChoice(bound)) return;
    // With no orchestra to refuse a damaged sound, the last good one stays the choice.
    this.#tables.chose(channel, (problem) => {
      if (typeof origin !== 'object' || before === undefined || !changed || this.#store.value(channel) !== value)
        return;
      this.#store.restore({ values: [[channel, before]], pending: [] }, 'text');
      this.#services.warn(problem);
    });
  }

  #fromEngine(event: EngineEvent): void {
    if (event.type === 'console') for (const text of event.lines) this.#send({ command: 'csoundOutputUpdate', text });
    else if (event.type === 'tableSlice') this.#tables.receive(event.slice);
    else if (event.type === 'soundRead') this.#tables.reading(event.read);
    else if (event.type === 'playheads' && this.#store.running)
      this.#send({ command: 'playheadUpdate', id: event.id, frames: event.frames }, (peer) => peer.builtIn);
    else if (event.type === 'signal') this.#send({ command: 'signalUpdate', frame: event.frame }, (p) => p.builtIn);
    // An instrument's own messages have whatever shape it gave them, so only its own scripts get them.
    else if (event.type === 'message') this.#send(event.message as unknown as HostMessage, (peer) => !peer.builtIn);
  }

  #announceTable(id: string): void {
    const widget = this.#store.widgets.node(id)?.props;
    const { tables = [], problem } = this.#tables.picture(id) ?? {};
    this.#send({ command: 'tableUpdate', id, tables, problem }, (peer) => peer.builtIn);
    if (widget && tables[0]?.loaded === tables[0]?.length) this.#sendWidget(widget, () => true);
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
    const drawn = table && { samples: overview(table, widget.bounds.width), totalSamples: table.length };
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
