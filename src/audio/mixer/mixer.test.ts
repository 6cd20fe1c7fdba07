import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { peak, pitch, sine } from '../../engine/testing/measure.ts';
import { DBAudio_Get_Functions } from './client.ts';
import * as C from './constants.ts';
import { TestDesk } from './testing/desk.ts';

const steady = (value: number, frames = 8192) => new Int16Array(frames).fill(value * 32768);
const tone = (hertz: number, seconds: number) => Int16Array.from(sine(hertz, seconds), (sample) => sample * 16000);
/** Where each output stands once the gains have settled. */
const settled = (desk) => desk.play(4).map((samples) => samples.at(-1));

describe('the sound', () => {
  it('passes one strip with no delay and no sample changed', () => {
    const block = fc.float32Array({ min: -1, max: 1, noNaN: true, minLength: 384, maxLength: 384 });
    fc.assert(
      fc.property(block, block, (left, right) => {
        const desk = new TestDesk(48000);
        desk.open('Alone');
        const output = desk.play(3, [left, right]);
        expect(desk.transparent).toBe(true);
        expect([left, right].every((input, side) => input.every((value, i) => value === output[side][i]))).toBe(true);
      }),
      { numRuns: 30 },
    );
  });

  it.each([25, 90, 110, 400])(
    'transposes a microphone to %i per cent without a click, and then leaves it alone',
    (percent) => {
      const desk = new TestDesk(48000);
      const strip = desk.open('Voice');
      const voice = sine(200, 1.28);
      strip.set({ flags: C.PITCH_ENABLED | C.MIC_ENABLED });
      desk.play(480, [voice, voice]);
      strip.set({ pitch: percent });
      const [heard] = desk.play(480, [voice, voice]);
      const steps = heard.subarray(1).map((sample, i) => sample - heard[i]);
      expect(pitch(heard.subarray(1024))).toBeCloseTo(2 * percent, 0);
      expect(peak(steps)).toBeLessThan((1.05 * peak(voice) * 2 * Math.PI * 2 * Math.max(100, percent)) / 48000);
      strip.set({ pitch: 100 });
      expect(desk.play(8, [voice, voice])[0].subarray(896)).toEqual(voice.subarray(896, 1024));
    },
  );

  it.each([
    [C.AFMT_U8, [0, 128, 255, 192], [-32768, 0, 32512, 16384]],
    [C.AFMT_S8, [128, 0, 127, 255], [-32768, 0, 32512, -256]],
    [C.AFMT_S16_LE, [1, 2, 0, 128, 255, 127, 255, 255], [513, -32768, 32767, -1]],
    [C.AFMT_S16_BE, [1, 2, 128, 0, 127, 255, 255, 255], [258, -32768, 32767, -1]],
  ])('reads format %i, in mono and stereo, even a byte at a time', (format, bytes, [a, b, c, d]) => {
    const heard = (channels) => {
      const desk = new TestDesk();
      const { DBAudio_Write } = desk.client(format, 44100, channels);
      for (const byte of bytes) expect(DBAudio_Write(Uint8Array.of(byte, 99), 1)).toBe(1);
      const [left, right] = desk.play(1);
      return [left, right].map((samples) => [...samples.subarray(0, 5)].map((sample) => sample * 32768));
    };
    expect(heard(C.MONO)).toEqual(Array(2).fill([a, b, c, d, 0]));
    expect(heard(C.STEREO).flat()).toEqual([a, c, 0, 0, 0, b, d, 0, 0, 0]);
  });

  it('interpolates linearly, however the sound was cut into writes', () => {
    fc.assert(
      fc.property(fc.integer({ min: 8000, max: 49000 }), fc.integer({ min: 1, max: 50 }), (rate, size) => {
        const desk = new TestDesk(48000);
        const client = desk.client(C.AFMT_S16_LE, rate);
        const ramp = Int16Array.from({ length: 400 }, (_, i) => 64 * i);
        for (let at = 0; at < ramp.length; at += size) client.DBAudio_Write(ramp.subarray(at, at + size));
        const errors = desk.play(2)[0].map((sample, i) => sample - (i * rate) / 48000 / 512);
        expect(peak(errors)).toBeLessThan(1e-6);
      }),
    );
  });

  it('moves speed and pitch together, unless the flag is cleared', () => {
    const desk = new TestDesk(48000);
    const client = desk.client(C.AFMT_S16_LE, 24000);
    client.strip.set({ pitch: 110 });
    client.DBAudio_Write(tone(1000, 0.11));
    const [faster] = desk.play(75);
    expect(pitch(faster.subarray(0, 9000))).toBeCloseTo(550, -1);
    client.strip.flush();
    client.DBAudio_Write(steady(0.5, 1100));
    expect(desk.play(20)[0].indexOf(0)).toBeCloseTo(2000, -0.5);
    client.DBAudio_Clear_Channel_Flag(C.PITCH_ENABLED);
    client.DBAudio_Write(steady(0.5, 1100));
    expect(desk.play(20)[0].indexOf(0)).toBe(2200);
  });

  it('keeps queued sound through a pause, and uses it up while muted', () => {
    const desk = new TestDesk();
    const client = desk.client();
    const next = () => desk.play(1)[0][0] * 32768;
    client.DBAudio_Write(Int16Array.from({ length: 4000 }, (_, i) => i + 1));
    expect(next()).toBe(1);
    client.DBAudio_Pause(1);
    expect(peak(desk.play(5)[0])).toBe(0);
    client.DBAudio_Set_Mute(true);
    client.DBAudio_Pause(0);
    client.DBAudio_Set_Mute(false);
    expect(next()).toBe(129);
    client.DBAudio_Set_Mute(true);
    expect(settled(desk)[0]).toBe(0);
    client.DBAudio_Set_Mute(false);
    client.DBAudio_Clear_Channel_Flag(C.PAUSE_ENABLED);
    client.DBAudio_Pause(1);
    settled(desk);
    expect(next()).toBe(1281);
  });

  it('applies volumes, the crossfader and the master, and clips the sum', () => {
    const desk = new TestDesk();
    const [a, b, c] = [0.5, 0.25, 0.125].map((level) => {
      const client = desk.client();
      client.DBAudio_Write(steady(level));
      return client;
    });
    a.strip.set({ side: 'left' });
    b.strip.set({ side: 'right' });
    c.DBAudio_Set_Volume(50, 0);
    const at = (crossfader) => (desk.set({ crossfader }), settled(desk).slice(0, 2));
    expect([0, 0.25, 0.5, 0.75, 1].map(at)).toEqual([0.5, 0.625, 0.75, 0.5, 0.25].map((sum) => [sum + 0.0625, sum]));
    desk.client().DBAudio_Write(steady(0.875));
    expect(desk.play(24)[0].at(-1)).toBe(1);
    expect([desk.peaks, b.strip.peaks].flat()).toEqual([1.1875, 1.125, 0.25, 0.25]);
    desk.set({ master: 50 });
    expect(settled(desk)[1]).toBe(0.5625);
  });

  it('never jumps when a fader does, or when a live source is paused', () => {
    const desk = new TestDesk();
    const strip = desk.open('Live');
    const input = Array(2).fill(new Float32Array(512).fill(1));
    const heard = [{}, { muted: true }, { muted: false }, { paused: true }, { paused: false }].map((change) => {
      strip.set(change);
      return [...desk.play(4, input)[0]];
    });
    expect(heard.map((samples) => samples.at(-1))).toEqual([1, 0, 1, 0, 1]);
    expect(peak(heard.flat().map((sample, i, all) => sample - (all[i - 1] ?? 1)))).toBeLessThan(0.003);
  });

  it('cues ahead of the faders, to a second output or to the left, and leaves the master alone', () => {
    const desk = new TestDesk();
    const [heard, cued] = [desk.client(), desk.client(C.AFMT_S8, 44100, C.STEREO)];
    heard.DBAudio_Write(steady(0.125));
    cued.DBAudio_Write(Int8Array.from({ length: 8192 }, (_, i) => (i % 2 ? 32 : 64)));
    cued.strip.set({ muted: true, left: 10, side: 'right' });
    desk.set({ crossfader: 0 });
    cued.DBAudio_Set_Cue(1);
    const using = (cueMode) => (desk.set({ cueMode }), [cued.DBAudio_Cue_Enabled(), ...settled(desk)]);
    expect(using('off')).toEqual([0, 0.125, 0.125, 0, 0]);
    expect(using('output')).toEqual([1, 0.125, 0.125, 0.5, 0.25]);
    expect(using('split')).toEqual([1, 0.375, 0.125, 0, 0]);
  });

  it('fades by itself until the crossfader is taken', () => {
    vi.useFakeTimers();
    const desk = new TestDesk();
    const after = (ms) => (vi.advanceTimersByTime(ms), desk.settings.crossfader);
    desk.fadeTo(1, 2);
    expect([after(1000), after(1100)]).toEqual([0.75, 1]);
    desk.fadeTo(0, 2);
    desk.set({ crossfader: 0.4 });
    expect(after(3000)).toBe(0.4);
    vi.useRealTimers();
  });
});

describe('a client', () => {
  const errorOf = (client, name: string, ...args) => {
    expect(client[`DBAudio_${name}`](...args), name).toBe(C.FAILURE);
    return client.errno;
  };

  it('takes one of eight strips, and gives it back as new', () => {
    const desk = new TestDesk();
    const client = DBAudio_Get_Functions(desk);
    const init = (change) => errorOf(client, 'Init', ...Object.assign(['A', C.AFMT_U8, 8000, 1, 0, 0], change));
    const third = DBAudio_Get_Functions(desk);
    expect(third.DBAudio_Init('Third', C.AFMT_S8, 49000, C.STEREO, C.PIPE_CHANNEL, 3)).toBe(C.SUCCESS);
    const faults = [
      { 0: null },
      { 1: 1 },
      { 2: 7999 },
      { 2: 49001 },
      { 3: 3 },
      { 4: 1 },
      { 5: 9 },
      { 5: -1 },
      { 5: 3 },
    ];
    expect(faults.map(init)).toEqual([50003, 50009, 50006, 50006, 50008, 50007, 50011, 50011, 50010]);
    expect(Array.from({ length: 7 }, () => desk.client().strip.index)).toEqual([0, 1, 3, 4, 5, 6, 7]);
    expect(init({})).toBe(C.ERROR_NO_FREE_CHANNELS);

    third.DBAudio_Write(new Int8Array(1000).fill(64));
    third.DBAudio_Set_Volume(5, 5);
    expect(third.DBAudio_Close()).toBe(C.SUCCESS);
    const next = desk.client();
    expect([next.strip.index, next.DBAudio_Get_Volume(), peak(desk.play(1)[0])]).toEqual([
      2,
      { left: 100, right: 100 },
      0,
    ]);
    desk.close();
    expect([errorOf(next, 'Ready'), init({})]).toEqual([C.ERROR_BAD_CHANNEL, C.ERROR_INIT_FAILURE]);
  });

  it('is refused everything before Init', () => {
    const client = DBAudio_Get_Functions(new TestDesk());
    const names = Object.keys(client).flatMap((key) => /^DBAudio_(.*)/.exec(key)?.[1] ?? []);
    expect(names).toHaveLength(31);
    for (const name of names.filter((name) => !/^(Init|Read|perror|Get_Version|Cue_Enabled)$/.test(name))) {
      client.errno = 0;
      expect(errorOf(client, name, 1, 1), name).toBe(C.ERROR_NOT_INITIALIZED);
    }
    expect([errorOf(client, 'Read'), client.DBAudio_Get_Version()]).toEqual([C.ERROR_NOT_IMPLEMENTED, '0.9.8']);
    const printed = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    client.DBAudio_perror('Reading');
    expect(printed).toHaveBeenCalledWith('Reading: The call is not implemented');
    printed.mockRestore();
  });

  it.each([
    ['Rate', 22050, 50000, C.ERROR_BAD_SAMPLERATE],
    ['Channels', C.STEREO, 0, C.ERROR_BAD_NUMCH],
    ['Format', C.AFMT_S16_BE, 0x80, C.ERROR_BAD_FORMAT],
    ['Channel_Name', 'Déck', null, C.ERROR_BAD_PARAM],
    ['Channel_Type', C.PIPE_CHANNEL, C.SOCKET_CHANNEL, C.ERROR_BAD_CHANNELTYPE],
    ['Cue', 1, 2, C.ERROR_BAD_PARAM],
    ['Mute', 1, 'yes', C.ERROR_BAD_PARAM],
  ])('sets and gets its %s, and keeps it when refused', (name, good, bad, errno) => {
    const client = new TestDesk().client();
    expect(client[`DBAudio_Set_${name}`](good)).toBe(C.SUCCESS);
    expect([errorOf(client, `Set_${name}`, bad), client[`DBAudio_Get_${name}`]()]).toEqual([errno, good]);
  });

  it('checks volumes and flags', () => {
    const client = new TestDesk().client();
    for (const bad of [-1, 101, NaN, '5']) expect(errorOf(client, 'Set_Volume', 5, bad)).toBe(C.ERROR_BAD_PARAM);
    expect([client.DBAudio_Get_Volume(), client.DBAudio_Get_Channel_Flags()]).toEqual([{ left: 100, right: 100 }, 3]);
    client.DBAudio_Set_Channel_Flag(C.MIC_ENABLED);
    client.DBAudio_Clear_Channel_Flag(C.PAUSE_ENABLED);
    expect([errorOf(client, 'Set_Channel_Flag', 8), client.DBAudio_Get_Channel_Flags()]).toEqual([50003, 6]);
    expect(() => client.strip.set({ pitch: 0 })).toThrow('The pitch must be from 25 to 400, not 0');
  });

  it('may write 65536 bytes after conversion, and queue a minute', async () => {
    const desk = new TestDesk();
    const client = desk.client(C.AFMT_U8, 22050);
    const bytes = new Uint8Array(8193).fill(255);
    expect([5120, 8192].map(client.DBAudio_Get_Bufsize)).toEqual([40960, 65536]);
    expect([errorOf(client, 'Write', bytes), peak(desk.play(1)[0])]).toEqual([C.ERROR_TOO_MUCH_DATA, 0]);
    for (const args of [
      [null, 1],
      [bytes, -1],
      [bytes, 9000],
    ])
      expect(errorOf(client, 'Write', ...args)).toBe(50003);
    let writes = 0;
    while (client.DBAudio_Write(bytes, 2205) === 2205) writes++;
    expect([writes, client.errno]).toEqual([expect.closeTo(600, -0.5), C.ERROR_TOO_MUCH_DATA]);

    const drained = vi.fn();
    void client.strip.drain(59).then(drained);
    const isDrainedAfter = async (blocks) => (desk.play(blocks), await null, drained.mock.calls.length > 0);
    expect([await isDrainedAfter(250), await isDrainedAfter(200)]).toEqual([false, true]);
    client.strip.set({ pitch: 200 });
    expect(client.DBAudio_Get_Bufsize(5120)).toBe(20480);
  });

  it('hears the messages it asked for, in order, and only when it writes or asks', () => {
    const client = new TestDesk().client();
    const { strip } = client;
    const heard = [];
    strip.tell(C.DBMSG_PLAY);
    client.DBAudio_Set_Message_Handler((message) => heard.push(message), C.DBMSG_ALL & ~C.DBMSG_UNMUTE);
    for (const on of [true, false]) strip.set({ paused: on, muted: on });
    strip.tell(C.DBMSG_SAMPLERSAVE);
    client.DBAudio_Pause(1);
    expect(heard).toEqual([]);
    client.DBAudio_Write(new Uint8Array());
    expect(heard.splice(0).map(({ msg_type }) => msg_type)).toEqual([C.DBMSG_PAUSE, C.DBMSG_MUTE, C.DBMSG_UNPAUSE]);
    strip.tell(C.DBMSG_FFORWARD, 2.5, 'seconds');
    client.DBAudio_Handle_Message_Queue();
    expect(heard).toEqual([{ msg_type: C.DBMSG_FFORWARD, data: 2.5, datastr: 'seconds' }]);

    client.DBAudio_Set_Message_Handler(client.DBAudio_Close, C.DBMSG_EJECT);
    strip.tell(C.DBMSG_EJECT);
    expect([errorOf(client, 'Write', steady(1, 4)), strip.closed]).toEqual([C.ERROR_NOT_INITIALIZED, true]);
  });
});
