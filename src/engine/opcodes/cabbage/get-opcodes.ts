/** `cabbageGet` of a widget's property, and `cabbageHasKey`. */

import { toNumber } from '../../../format/interface/fields.ts';
import { isObject, type Json } from '../../../format/json/json.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { CabbageRun } from './context.ts';
import { asText, typeName } from './json-arguments.ts';
import { ByName, defineTriggered, Watch } from './triggers.ts';

/** Cabbage 2 code may index the bounds or the colour of a widget that it creates further down. */
const NOT_YET_MADE = [0, 0, 0, 0];

/** Reads the property that a call's first two inputs name, as the type that its output has. */
class PropertyReader {
  readonly #cabbage: CabbageRun;

  constructor(cabbage: CabbageRun) {
    this.#cabbage = cabbage;
  }

  number(call: Call): number {
    return this.#number(call, this.#scalar(call));
  }

  text(call: Call): string {
    const value = this.#scalar(call);
    return typeof value === 'string' ? value : asText(this.#mismatch(call, value, 'text'));
  }

  texts(call: Call): void {
    call.outputArray(0).assign(this.#list(call).map(asText));
  }

  numbers(call: Call): void {
    const found = this.#list(call);
    const list = this.#cabbage.legacy && !this.#cabbage.live.find(call.string(0)) ? NOT_YET_MADE : found;
    const array = call.outputArray(0);
    array.resize(list.length);
    for (let i = 0; i < list.length; i++) array.setNumber(i, this.#number(call, list[i]));
  }

  has(call: Call): boolean {
    const name = call.string(0);
    const widget = this.#cabbage.live.find(name);
    if (!widget) return false;
    const property = widget.property(call.string(1));
    widget.read(property);
    return property.exists || widget.channelAt(property, name) !== undefined;
  }

  /** Undefined for an unknown widget. */
  #read(call: Call): Json | undefined {
    const { live } = this.#cabbage;
    const name = call.string(0);
    const widget = live.find(name);
    if (!widget) return undefined;
    const property = widget.property(call.string(1));
    const channel = widget.channelAt(property, name);
    const value = channel ? live.channelValue(channel.id) : widget.read(property);
    if (value !== undefined) return value;
    const message = `the widget "${name}" has no "${property.path}"`;
    if (!this.#cabbage.legacy) throw new Error(message);
    this.#cabbage.warn(`cabbageGet: ${message}`, call);
    return undefined;
  }

  /** Of several arguments, Cabbage 2 gives the first. */
  #scalar(call: Call): Json | undefined {
    const value = this.#read(call);
    return this.#cabbage.legacy && Array.isArray(value) ? value[0] : value;
  }

  #list(call: Call): Json[] {
    const value = this.#read(call);
    if (Array.isArray(value)) return value;
    if (isObject(value)) return Object.values(value);
    const only = this.#mismatch(call, value, 'a list');
    return only === undefined ? [] : [only];
  }

  #number(call: Call, value: Json | undefined): number {
    if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
    return toNumber(this.#mismatch(call, value, 'a number')) ?? 0;
  }

  /** A value of the wrong type is an error, except in Cabbage 2, which makes what it can of it. */
  #mismatch(call: Call, value: Json | undefined, wanted: string): Json | undefined {
    if (value === undefined || this.#cabbage.legacy) return value;
    throw new Error(`"${call.string(1)}" of "${call.string(0)}" is of type ${typeName(value)}, not ${wanted}`);
  }
}

export function defineGetOpcodes(cabbage: CabbageRun): void {
  const { run, legacy } = cabbage;
  const reader = new PropertyReader(cabbage);
  const define = (name: string, outputs: string, act: (call: Call) => void, always: boolean): void =>
    run.opcodes.define({ name, outputs, inputs: 'SS', init: act, perform: always ? act : undefined });

  for (const rate of ['k', 'i']) {
    define('cabbageGet', rate, (call) => call.setNumber(0, reader.number(call)), rate === 'k');
    define('cabbageGet', `${rate}[]`, (call) => reader.numbers(call), rate === 'k');
  }
  // The first form is the one chosen inside an expression, and only an i-value can guard a `cabbageGet` at init.
  for (const rate of ['i', 'k']) {
    define('cabbageHasKey', rate, (call) => call.setNumber(0, Number(reader.has(call))), rate === 'k');
  }
  define('cabbageGet', 'S', (call) => call.setString(0, reader.text(call)), legacy);
  define('cabbageGet', 'S[]', (call) => reader.texts(call), false);

  for (const type of ['k', 'S'] as const) {
    defineTriggered(run, {
      name: 'cabbageGet',
      type,
      inputs: 'SS',
      state: () => new ByName(() => new ByName(() => new Watch())),
      look(call, watches, give) {
        const value = type === 'k' ? reader.number(call) : reader.text(call);
        give(call, value, watches.get(call.string(0)).get(call.string(1)).changedTo(value));
      },
    });
  }
}
