/** The `cabbageJson…` opcodes, which read and edit JSON text. Each parses its text again only when that has changed. */

import { messageOf } from '../../../format/diagnostic.ts';
import { toNumber } from '../../../format/interface/fields.ts';
import { equal, getPath, isObject, setPath, type Json } from '../../../format/json/json.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { CabbageRun } from './context.ts';
import { asText, readJson, splitPath, typeName } from './json-arguments.ts';
import { restValue } from './set-opcodes.ts';
import { ByName, defineTriggered, Watch } from './triggers.ts';

/** What one call makes of the value at its path. Text that is not JSON has no values, and is warned of. */
class Lookup<Result> {
  readonly #cabbage: CabbageRun;
  readonly #convert: (value: Json | undefined) => Result;
  #text = '';
  #root: Json | undefined;
  #path: string | undefined;
  #result: Result | undefined;

  constructor(cabbage: CabbageRun, convert: (value: Json | undefined) => Result) {
    this.#cabbage = cabbage;
    this.#convert = convert;
  }

  read(call: Call): Result {
    const text = call.string(0);
    const path = call.string(1);
    if (text === this.#text && path === this.#path) return this.#result!;
    if (text !== this.#text) this.#root = this.#parse(text, call);
    this.#result = this.#convert(getPath(this.#root, splitPath(path)));
    this.#text = text;
    this.#path = path;
    return this.#result;
  }

  #parse(text: string, call: Call): Json | undefined {
    try {
      return text.trim() === '' ? undefined : readJson(text);
    } catch (error) {
      this.#cabbage.warn(`A cabbageJson opcode was given ${messageOf(error)}`, call);
      return undefined;
    }
  }
}

const asNumber = (value: Json | undefined): number => toNumber(value) ?? 0;
const asList = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);

function lengthOf(value: Json | undefined): number {
  return isObject(value) ? Object.keys(value).length : asList(value).length;
}

/** The JSON text with a value written at a path. Empty text is an empty object. */
export function withValueAt(text: string, path: string, value: Json): string {
  const keys = splitPath(path);
  if (keys.length === 0) return JSON.stringify(value);
  const root = text.trim() === '' ? {} : readJson(text);
  if (typeof root !== 'object' || root === null) throw new Error('the JSON must be an object or an array');
  setPath(root, keys, value);
  if (getPath(root, keys) === undefined) throw new Error(`there is no place for "${path}" in the JSON`);
  return JSON.stringify(root);
}

function defineSet({ run }: CabbageRun): void {
  const edit = (call: Call, last: { text?: string; path?: string; value?: Json; result: string }): void => {
    const text = call.string(0);
    const path = call.string(1);
    const value = restValue(call, 2);
    if (text !== last.text || path !== last.path || !equal(value, last.value)) {
      Object.assign(last, { text, path, value, result: withValueAt(text, path, value) });
    }
    call.setString(0, last.result);
  };
  const form = { name: 'cabbageJsonSet', outputs: 'S', state: () => ({ result: '' }), init: edit, perform: edit };
  for (const inputs of ['SSS', 'SSk', 'SSN']) run.opcodes.define({ ...form, inputs });
}

export function defineJsonOpcodes(cabbage: CabbageRun): void {
  const { run } = cabbage;
  const define = (
    name: string,
    outputs: string,
    convert: (value: Json | undefined) => number | string | number[] | string[],
  ): void => {
    const give = (call: Call, lookup: Lookup<ReturnType<typeof convert>>): void => {
      const result = lookup.read(call);
      if (typeof result === 'number') call.setNumber(0, result);
      else if (typeof result === 'string') call.setString(0, result);
      else call.outputArray(0).assign(result);
    };
    const state = (): Lookup<ReturnType<typeof convert>> => new Lookup(cabbage, convert);
    const perform = outputs.startsWith('i') ? undefined : give;
    run.opcodes.define({ name, outputs, inputs: 'SS', state, init: give, perform });
  };

  for (const rate of ['k', 'i']) {
    define('cabbageJsonGet', rate, asNumber);
    define('cabbageJsonGet', `${rate}[]`, (value) => asList(value).map(asNumber));
    define('cabbageJsonHas', rate, (value) => Number(value !== undefined));
    define('cabbageJsonLen', rate, lengthOf);
  }
  define('cabbageJsonGet', 'S', asText);
  define('cabbageJsonGet', 'S[]', (value) => asList(value).map(asText));
  define('cabbageJsonType', 'S', typeName);
  for (const type of ['k', 'S'] as const) {
    defineTriggered(run, {
      name: 'cabbageJsonGet',
      type,
      inputs: 'SS',
      state: () => ({
        lookup: new Lookup<number | string>(cabbage, type === 'k' ? asNumber : asText),
        watches: new ByName(() => new Watch()),
      }),
      look(call, { lookup, watches }, give) {
        const value = lookup.read(call);
        give(call, value, watches.get(call.string(1)).changedTo(value));
      },
    });
  }
  defineSet(cabbage);
}
