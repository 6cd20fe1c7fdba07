import { expect, test } from 'vitest';
import { MidiDevices, midiTime } from './midi-devices.ts';

class Port extends EventTarget {
  state = 'connected';
  sent = [];
  constructor(
    readonly id: string,
    readonly name = id,
  ) {
    super();
  }
  open = () => Promise.resolve();
  times = [];
  send(bytes, time) {
    this.sent.push(bytes);
    this.times.push(time);
  }
  play = (...data) => this.dispatchEvent(Object.assign(new Event('midimessage'), { data }));
}

async function studio() {
  const [keys, pads, synth] = [new Port('keys'), new Port('pads'), new Port('synth')];
  const ports = (...list) => new Map(list.map((port) => [port.id, port]));
  const access = Object.assign(new EventTarget(), { inputs: ports(keys, pads), outputs: ports(synth) });
  const midi = new MidiDevices({ requestMIDIAccess: async () => access });
  const heard = [];
  midi.messages.subscribe(({ status, data1, data2 }) => heard.push([status, data1, data2]));
  expect(await midi.enable()).toBe(true);
  return { midi, access, keys, pads, synth, heard };
}

test('the chosen inputs are heard, and one that goes lets go of its notes and its pedal', async () => {
  const { midi, access, keys, pads, heard } = await studio();
  pads.play(0x99, 36, 100);
  pads.play(0x99, 36, 0);
  midi.input = 'keys';
  pads.play(0x99, 38, 100);
  for (const message of [[0xfe], [0x90, 60, 90], [0xb0, 64, 127]]) keys.play(...message);
  expect(heard.splice(0).map(([, data1]) => data1)).toEqual([36, 36, 60, 64]);

  keys.state = 'disconnected';
  access.dispatchEvent(new Event('statechange'));
  expect(heard.splice(0).flat()).toEqual([0x80, 60, 0, 0xb0, 64, 0]);
  expect(midi.inputs).toEqual([{ id: 'pads', name: 'pads' }]);

  keys.state = 'connected';
  access.dispatchEvent(new Event('statechange'));
  keys.play(0xc0, 5);
  expect(heard).toEqual([[0xc0, 5, 0]]);
});

test('the output gets whole messages, and is silenced when it is left', async () => {
  const { midi, synth } = await studio();
  midi.send({ status: 0x90, data1: 1, data2: 1 });
  midi.output = 'synth';
  midi.send({ status: 0xc1, data1: 7, data2: 0 });
  expect(synth.sent.splice(0)).toEqual([[0xc1, 7]]);
  for (const [data1, data2] of [
    [60, 90],
    [64, 90],
    [60, 0],
  ])
    midi.send({ status: 0x92, data1, data2 });
  midi.output = undefined;
  expect(synth.sent.slice(3)).toEqual([[0x82, 64, 0]]);
  midi.output = 'synth';
  midi.silenceOutput(true);
  expect(synth.sent).toContainEqual([0xbf, 123, 0]);
});

test.each([
  [0.005, 1030],
  [0.2, 1000],
])('at a latency of %f s messages keep their spacing, and no release overtakes its note', async (latency, first) => {
  const { midi, synth } = await studio();
  const getOutputTimestamp = () => ({ contextTime: 2, performanceTime: 500 });
  const context = { baseLatency: 0, outputLatency: latency, getOutputTimestamp };
  midi.output = 'synth';
  for (const time of [2.5, 2.503]) midi.send({ status: 0x90, data1: 60, data2: 90 }, midiTime(context, time));
  midi.silenceOutput();
  expect(synth.times.map(Math.round)).toEqual([first, first + 3, first + 3]);
});

test('a browser without MIDI, and a refusal, are explained', async () => {
  const absent = new MidiDevices({});
  expect([await absent.enable(), absent.problem]).toEqual([false, expect.stringContaining('has no MIDI')]);
  const refused = new MidiDevices({ requestMIDIAccess: () => Promise.reject(new DOMException('', 'NotAllowedError')) });
  expect([await refused.enable(), refused.problem]).toEqual([false, expect.stringContaining('not allowed')]);
});
