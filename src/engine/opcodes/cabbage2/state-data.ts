/** The JSON store that a plug-in keeps in its host's session. */

import { messageOf } from '../../../format/diagnostic.ts';
import { toNumber } from '../../../format/interface/fields.ts';
import { equal, type Json } from '../../../format/json/json.ts';
import { STATE_DATA_CHANNEL } from '../../../state/widget-set.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { FamilyHooks } from '../../opcode-api/family.ts';
import type { ChannelWrite } from '../../protocol.ts';
import type { CabbageRun } from '../cabbage/context.ts';
import { parseObject } from '../cabbage/json-arguments.ts';

const MAX_STATE_KEYS = 10_000;
const MERGE = 1;

const asNumber = (value: Json | undefined): number => toNumber(value) ?? 0;

function holds(stored: Json | undefined, call: Call): boolean {
  const array = call.array(1);
  if (!Array.isArray(stored) || stored.length !== array.length) return false;
  const isText = array.type === 'S';
  for (let i = 0; i < stored.length; i++) if (stored[i] !== (isText ? array.string(i) : array.number(i))) return false;
  return true;
}

export function defineStateData({
  run,
  dialect,
}: CabbageRun): Required<Pick<FamilyHooks, 'start' | 'command' | 'flush'>> {
  const { opcodes } = run;
  const store = new Map<string, Json>();
  let unsent = false;
  const take = (values: readonly ChannelWrite[]): void => {
    const [, text] = values.find(([name]) => name === STATE_DATA_CHANNEL) ?? [];
    if (typeof text !== 'string') return;
    store.clear();
    unsent = false;
    try {
      for (const [key, value] of Object.entries(parseObject(text || '{}', 'the kept state'))) store.set(key, value);
    } catch (error) {
      run.report('warning', messageOf(error));
    }
  };
  const asText = (value: Json | undefined): string => {
    if (value === undefined) return '';
    return typeof value === 'string' ? dialect.storedText(value) : JSON.stringify(value);
  };
  const whole = (): string => JSON.stringify(Object.fromEntries(store));
  const put = (key: string, value: Json): void => {
    if (equal(store.get(key), value)) return;
    if (store.size >= MAX_STATE_KEYS && !store.has(key)) throw new Error(`the state can hold ${MAX_STATE_KEYS} keys`);
    store.set(key, value);
    unsent = true;
  };

  for (const type of ['i', 'k', 'S', 'i[]', 'k[]', 'S[]']) {
    const isArray = type.endsWith('[]');
    const isText = type.startsWith('S');
    const set = (call: Call): void => {
      if (!isArray) put(call.string(0), isText ? call.string(1) : call.number(1));
      else if (!holds(store.get(call.string(0)), call)) put(call.string(0), call.array(1).values());
    };
    const get = (call: Call, last: { value?: Json; given: boolean }): void => {
      const value = store.get(call.string(0));
      if (!isArray && !isText)
        return call.setNumber(0, store.size === 0 ? dialect.numberOfEmptyStore : asNumber(value));
      if (last.given && last.value === value) return;
      Object.assign(last, { value, given: true });
      // An array keeps the size that the instrument gave it until there is something to read.
      if (isArray && value === undefined && call.outputArray(0).length > 0) return;
      const members = [value ?? []].flat();
      if (isArray) call.outputArray(0).assign(isText ? members.map(asText) : members.map(asNumber));
      else call.setString(0, asText(value));
    };
    const performs = !type.startsWith('i');
    opcodes.define({
      name: 'cabbageSetStateValue',
      outputs: '',
      inputs: `S${type}`,
      // A k-rate value is not there until its first k-cycle, and would wipe what was kept.
      init: type.startsWith('k') ? undefined : set,
      perform: performs ? set : undefined,
    });
    opcodes.define({
      name: 'cabbageGetStateValue',
      outputs: type,
      inputs: 'S',
      state: () => ({ given: false }),
      init: get,
      perform: performs ? get : undefined,
    });
  }

  opcodes.define({
    name: 'cabbageWriteStateData',
    outputs: '',
    inputs: 'iS',
    init(call) {
      const data = parseObject(call.string(1), 'the state');
      if (call.number(0) !== MERGE) store.clear();
      unsent = true;
      for (const [key, value] of Object.entries(data)) put(key, value);
    },
  });
  opcodes.define({
    name: 'cabbageReadStateData',
    outputs: 'S',
    inputs: '',
    init: (call) => call.setString(0, whole()),
  });
  const has = (call: Call): void => call.setNumber(0, Number(store.size > 0));
  opcodes.define({ name: 'cabbageHasStateData', outputs: 'i', inputs: '', init: has });
  opcodes.define({ name: 'cabbageHasStateData', outputs: 'k', inputs: '', init: has, perform: has });

  return {
    start: () => take(run.spec.values),
    command(command) {
      if (command.type === 'channels') take(command.values);
    },
    flush() {
      if (!unsent) return;
      const text = whole();
      run.channels.set(STATE_DATA_CHANNEL, text);
      run.emit({ type: 'values', values: [[STATE_DATA_CHANNEL, text]] });
      unsent = false;
    },
  };
}
