/** MIDI learn: which knob, wheel or pad moves which parameter. The map is a file of the project. */

import { lineFinder, messageOf } from '../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import type { Project } from '../format/files/files.ts';
import { dirname, join } from '../format/files/paths.ts';
import { decodeFile, encodeText } from '../format/files/text.ts';
import { parseJson } from '../format/json/json-text.ts';
import { getPath, isObject, type Json } from '../format/json/json.ts';
import { radioGroupOf } from '../format/widgets/buttons.ts';
import { isList } from '../format/widgets/lists.ts';
import type { InstrumentState } from './instrument-state.ts';
import { travelOf, valueAt } from './range.ts';
import type { BoundChannel } from './widget-set.ts';

export const MIDI_MAP_FILE = 'midi-map.json';
const MIDI_MAP_VERSION = 1;

const KINDS = ['controller', 'note', 'pitchBend'] as const;
/** Controllers from here up are channel-mode messages, such as "all notes off". */
const FIRST_MODE_MESSAGE = 120;
const BEND_CENTRE = 8192;

/** `midiChannel` counts from 1. `number` is the controller or the key, and 0 for the wheel. */
export type MidiSource = { kind: (typeof KINDS)[number]; midiChannel: number; number: number };
export type MidiMapping = MidiSource & { channel: string };

/** Such as "CC 74", with the MIDI channel when it is not the first. */
export function describeSource({ kind, midiChannel, number }: MidiSource): string {
  const name = { controller: `CC ${number}`, note: `Note ${number}`, pitchBend: 'Pitch bend' }[kind];
  return midiChannel === 1 ? name : `${name}, ch ${midiChannel}`;
}

function decode(status: number, data1: number, data2: number): [MidiSource, position: number] | undefined {
  const [type, midiChannel] = [status & 0xf0, (status & 15) + 1];
  if (type === 0xb0 && data1 < FIRST_MODE_MESSAGE)
    return [{ kind: 'controller', midiChannel, number: data1 }, data2 / 127];
  if (type === 0x80 || type === 0x90)
    return [{ kind: 'note', midiChannel, number: data1 }, Number(type === 0x90 && data2 > 0)];
  if (type !== 0xe0) return undefined;
  // The wheel at rest is exactly the middle, though it has one step fewer above than below.
  const bend = ((data2 << 7) | data1) - BEND_CENTRE;
  return [{ kind: 'pitchBend', midiChannel, number: 0 }, 0.5 + bend / (2 * (BEND_CENTRE - Number(bend > 0)))];
}

function isMapping(entry: Json): entry is MidiMapping {
  if (!isObject(entry) || typeof entry.channel !== 'string' || !KINDS.some((kind) => kind === entry.kind)) return false;
  return Number.isInteger(entry.midiChannel) && Number.isInteger(entry.number);
}

function parseMap(text: string): MidiMapping[] {
  const parsed = parseJson(text);
  if (parsed.fault) throw new Error(`on line ${lineFinder(text)(parsed.fault.offset)}, ${parsed.fault.message}`);
  if (Number(getPath(parsed.value, ['savoyMidiMapVersion'])) > MIDI_MAP_VERSION) {
    throw new Error('it was saved by a newer Savoy');
  }
  const list = getPath(parsed.value, ['mappings']);
  if (!Array.isArray(list)) throw new Error('it has no "mappings" list');
  const wrong = list.findIndex((entry) => !isMapping(entry));
  if (wrong >= 0) throw new Error(`mapping ${wrong + 1} needs "channel", "kind", "midiChannel" and "number"`);
  return list.filter(isMapping);
}

function isButton({ widget }: BoundChannel): boolean {
  return widget.type === 'button' || widget.type === 'checkBox';
}

export class MidiMap {
  /** The mappings, the channel being learned or the problem have changed. */
  readonly changes = new Emitter<void>();
  /** Why the file cannot be used. It is then left as it is, and nothing is learned. */
  problem: string | undefined;
  readonly #project: Project;
  readonly #store: InstrumentState;
  readonly #unsubscribe: Unsubscribe;
  #mappings: MidiMapping[] = [];
  #learning: string | undefined;

  constructor(project: Project, store: InstrumentState) {
    this.#project = project;
    this.#store = store;
    this.#unsubscribe = project.files.changes.subscribe(({ path }) => path === this.path && this.#read());
    this.#read();
  }

  /** Those of the parameters that exist now. */
  get mappings(): MidiMapping[] {
    return this.#mappings.filter(({ channel }) => this.canLearn(channel));
  }

  /** The channel that the next knob to move will be given. */
  get learning(): string | undefined {
    return this.#learning;
  }

  sourceOf(channel: string): MidiSource | undefined {
    return this.#mappings.find((mapping) => mapping.channel === channel);
  }

  /** True for any widget's number, and for a list's choice. */
  canLearn(channel: string): boolean {
    const [bound] = this.#store.widgets.boundTo(channel);
    if (!bound || bound.widget.type === 'meter' || bound.widget.type === 'keyboard') return false;
    return bound.channel.type === 'number' || isList(bound.widget);
  }

  /** Waits for a knob or the wheel, or for a button also a key. With no channel it stops waiting. */
  learn(channel: string | undefined): void {
    if (channel !== undefined && this.problem) throw new Error(this.problem);
    if (channel !== undefined && !this.canLearn(channel)) throw new Error(`MIDI cannot move “${channel}”.`);
    this.#learning = channel;
    this.changes.emit();
  }

  forget(channel: string): void {
    if (this.sourceOf(channel)) this.#write(this.#mappings.filter((mapping) => mapping.channel !== channel));
  }

  /** Takes a message from a device. Returns true for a key that presses a button, which should then play no note. */
  hear(status: number, data1: number, data2: number): boolean {
    const [source, position = 0] = decode(status, data1, data2) ?? [];
    if (!source) return false;
    const channel = this.#learning;
    const [learner] = channel === undefined ? [] : this.#store.widgets.boundTo(channel);
    if (learner && (source.kind !== 'note' || (position === 1 && isButton(learner)))) {
      this.#learning = undefined;
      const others = this.#mappings.filter((mapping) => mapping.channel !== channel);
      this.#write([...others, { channel: learner.channel.id, ...source }]);
    }
    let taken = false;
    for (const { channel, kind, midiChannel, number } of this.#mappings) {
      if (kind !== source.kind || midiChannel !== source.midiChannel || number !== source.number) continue;
      if (!this.canLearn(channel)) continue;
      this.#move(this.#store.widgets.boundTo(channel)[0]!, kind, position);
      taken = kind === 'note';
    }
    return taken;
  }

  dispose(): void {
    this.#unsubscribe();
  }

  get path(): string {
    return join(dirname(this.#project.main), MIDI_MAP_FILE);
  }

  #move(bound: BoundChannel, kind: MidiSource['kind'], position: number): void {
    const { widget, channel } = bound;
    const { min, max } = channel.range;
    const set = (value: number): void => this.#store.setControl(channel.id, value, { origin: this });
    if (!isButton(bound)) return set(valueAt(position, travelOf(widget, channel)));
    const [down, isOn] = [position >= 0.5, this.#store.value(channel.id) === max];
    if (radioGroupOf(widget) !== undefined) return down ? set(max) : undefined;
    if (kind !== 'note' || widget.latched === false) set(down ? max : min);
    else if (down) set(isOn ? min : max);
  }

  #read(): void {
    const bytes = this.#project.files.read(this.path);
    try {
      [this.#mappings, this.problem] = [bytes ? parseMap(decodeFile(bytes).text) : [], undefined];
    } catch (error) {
      [this.#mappings, this.#learning] = [[], undefined];
      this.problem = `“${this.path}” cannot be read: ${messageOf(error)}`;
    }
    this.changes.emit();
  }

  #write(mappings: MidiMapping[]): void {
    const { files } = this.#project;
    if (mappings.length === 0) return files.remove(this.path);
    const before = files.read(this.path);
    const text = `${JSON.stringify({ savoyMidiMapVersion: MIDI_MAP_VERSION, mappings }, null, 2)}\n`;
    files.write(this.path, encodeText(text, before && decodeFile(before).format));
  }
}
